/** The fused derivatives of some states' rates, and their stencils as straight-line code. */
import { roundedKeepingMoments } from '../../../discrete/moments.js';
import { nodesOf } from '../../../language/expression.js';
import { halfWidth } from '../../../linalg/line-operator.js';
import type { Placed } from '../layout.js';
import { type ArrayPlace, AXES, type Blueprint, float } from '../wgsl.js';

/** The fused derivatives of one array along one axis, which share their loads. */
export interface Sweep {
  readonly name: string;
  readonly axis: number;
  readonly source: Placed['source'];
  /** Whether its stencils are written out. Otherwise all its rows come from the table. */
  readonly isUnrolled: boolean;
  /** Cells on each side that the widest stencil reaches. */
  readonly halo: number;
  readonly members: readonly { readonly name: string; readonly placed: Placed }[];
}

/** Between ends that are nearer than this, stencils do not repay their compiling. */
const FEWEST_NODES = 8;
/** More stencils than this in one walk take too long to compile. */
const MOST_UNROLLED = 18;

export const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, k) => from + k);

/** The name of an array's value on the cell itself. */
export const ownOf = ({ array, offset }: ArrayPlace): string => `${array}${offset}`;

/** Cells to either side of `index`. The sum wraps, and `read_…` keeps it within the array. */
export const read = ({ array, offset }: ArrayPlace, distance: number, index = 'index'): string =>
  `read_${array}(${index} ${offset + distance < 0 ? '-' : '+'} ${Math.abs(offset + distance)}u)`;

export function fusedIn({ system, layout }: Blueprint, states: readonly number[]): Placed[] {
  const used = new Set(nodesOf(states.map((state) => system.states[state].rate)));
  return layout.derivatives.filter(({ isFused, derivative }) => isFused && used.has(derivative));
}

/** In two or three dimensions, stencils are written out on a grid of at least `fewestCells`. */
export function sweepsOf(
  blueprint: Blueprint,
  states: readonly number[],
  fewestCells: number,
): Sweep[] {
  const { layout } = blueprint;
  const fused = fusedIn(blueprint, states);
  const isLine = layout.shape[1] === 1;
  const repays = isLine || (layout.stateCells >= fewestCells && fused.length <= MOST_UNROLLED);
  const sweeps = new Map<string, Sweep>();
  for (const placed of fused) {
    const { source, band } = placed;
    const { axis } = placed.derivative;
    const { head, tail, nodes } = layout.rowTables[axis]!;
    const name = `${ownOf(source)}${AXES[axis]}`;
    const { halo = 0, members = [] } = sweeps.get(name) ?? {};
    sweeps.set(name, {
      ...{ name, axis, source },
      isUnrolled: repays && 4 * (tail - head) >= FEWEST_NODES,
      halo: Math.max(halo, Math.ceil(halfWidth(band!.stencil) / nodes)),
      members: [...members, { name: `d${layout.derivatives.indexOf(placed)}`, placed }],
    });
  }
  return [...sweeps.values()];
}

/** The name of the cell k cells along a sweep's axis. */
export const neighbour = ({ name, halo }: Sweep, k: number): string => `${name}_${k + halo}`;

/** The stencils in difference form, smallest weights first, from the sweep's named neighbours. */
export function stencilCode(sweep: Sweep): string {
  const tap = (k: number): string =>
    sweep.axis > 0
      ? neighbour(sweep, k)
      : `vec4f(${range(k, k + 3).map((j) => `${neighbour(sweep, j >> 2)}.${'xyzw'[j & 3]}`)})`;
  const own = neighbour(sweep, 0);
  return sweep.members
    .map(({ name, placed: { band, derivative } }) => {
      const half = halfWidth(band!.stencil);
      const weights = roundedKeepingMoments(band!.stencil, half);
      const terms = range(1, half)
        .reverse()
        .map((k) => {
          const isOdd = derivative.operator.order % 2 === 1;
          const pair = isOdd
            ? `${tap(k)} - ${tap(-k)}`
            : `(${tap(k)} - ${own}) + (${tap(-k)} - ${own})`;
          return `${float(weights[half + k])} * (${pair})`;
        });
      return `let ${name}_stencil = ${terms.join(' + ')};`;
    })
    .join('\n');
}
