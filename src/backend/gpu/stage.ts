/** The stage kernel: spline stencils, the equations' terms and the update, in one pass. */
import blockedSource from '../../../shaders/banded-blocked.wgsl?raw';
import tiledSource from '../../../shaders/banded-tiled.wgsl?raw';
import roundingSource from '../../../shaders/rounding.wgsl?raw';
import stageSource from '../../../shaders/stage.wgsl?raw';
import { ratedBox } from '../../discrete/boundary.js';
import { pointCount, type Shape, stridesOf, triple } from '../../discrete/grid.js';
import { roundedKeepingMoments } from '../../discrete/moments.js';
import { type Expr, nodesOf } from '../../language/expression.js';
import { halfWidth } from '../../linalg/line-operator.js';
import type { Family, StageNeeds } from '../backend.js';
import type { Placed } from './layout.js';
import { RUN } from './runs.js';
import { AXES, type Blueprint, cellCode, float, type Program, shader } from './wgsl.js';

/** The fused derivatives of one array along one axis, which share their loads. */
interface Sweep {
  readonly name: string;
  readonly axis: number;
  readonly source: Placed['source'];
  /** Cells on each side that the widest stencil reaches. */
  readonly halo: number;
  readonly members: readonly { readonly value: string; readonly placed: Placed }[];
}

const range = (from: number, to: number): number[] =>
  Array.from({ length: to - from + 1 }, (_, k) => from + k);

const lines = (parts: readonly string[]): string => parts.join('\n');

const plus = (offset: number | string, amount: number): string =>
  `${offset} ${amount < 0 ? '-' : '+'} ${Math.abs(amount)}u`;

const read = ({ array, offset }: Placed['source'], index: string): string =>
  `read_${array}(${plus(index, offset)})`;

function sweepsOf({ layout }: Blueprint): Sweep[] {
  const sweeps = new Map<string, Sweep>();
  layout.derivatives.forEach((placed, index) => {
    if (!placed.fusion) return;
    const {
      source,
      derivative: { axis },
    } = placed;
    const name = `${source.array}${source.offset}${AXES[axis]}`;
    const reach = Math.ceil(halfWidth(placed.fusion.stencil) / (axis === 0 ? 4 : 1));
    const { halo = 0, members = [] } = sweeps.get(name) ?? {};
    const member = { value: `stencil${index}`, placed };
    sweeps.set(name, {
      name,
      axis,
      source,
      halo: Math.max(halo, reach),
      members: [...members, member],
    });
  });
  return [...sweeps.values()];
}

/** The name of the cell k cells along a sweep's axis. */
const neighbour = ({ name, halo }: Sweep, k: number): string => `${name}_${k + halo}`;

/** The stencils in difference form, smallest weights first, from the sweep's named neighbours. */
function stencilCode(sweep: Sweep): string {
  const tap = (k: number): string =>
    sweep.axis > 0
      ? neighbour(sweep, k)
      : `vec4f(${range(k, k + 3).map((j) => `${neighbour(sweep, j >> 2)}.${'xyzw'[j & 3]}`)})`;
  const own = neighbour(sweep, 0);
  return lines(
    sweep.members.map(({ value, placed: { fusion, derivative } }) => {
      const half = halfWidth(fusion!.stencil);
      const weights = roundedKeepingMoments(fusion!.stencil, half);
      const terms = range(1, half)
        .reverse()
        .map((k) => {
          const isOdd = derivative.operator.order % 2 === 1;
          const pair = isOdd
            ? `${tap(k)} - ${tap(-k)}`
            : `(${tap(k)} - ${own}) + (${tap(-k)} - ${own})`;
          return `${float(weights[half + k])} * (${pair})`;
        });
      return `let ${value} = ${terms.join(' + ')};`;
    }),
  );
}

/** A derivative on `cell`: the product pass's, or the stencil's away from the ends. */
function derivativeCode(
  { fusion, offset, cells, derivative: { axis } }: Placed,
  index: number,
): string {
  if (!fusion) return `let d${index} = derived[${offset} + index];`;
  const [head, tail] = [fusion.head, fusion.tail].map((row) => (axis === 0 ? row / 4 : row));
  const along = `cell.${AXES[axis]}`;
  const row = `select(${along}, ${along} - ${tail - head}, ${along} >= ${tail})`;
  const position = stridesOf(cells).map(
    (stride, k) => `${k === axis ? row : `cell.${AXES[k]}`} * ${stride}`,
  );
  return `var d${index} = stencil${index};
    if (${along} - ${head} >= ${tail - head}) { d${index} = derived[${offset} + ${position.join(' + ')}]; }`;
}

function equationsCode(blueprint: Blueprint): string {
  const { system, layout } = blueprint;
  const rates = system.states.map(({ rate }) => rate);
  const used = nodesOf(rates);
  const derivativeIn = (node: Expr): string | undefined => {
    const index = layout.derivatives.findIndex(({ derivative }) => derivative === node);
    return index < 0 ? undefined : `d${index}`;
  };
  const { statements, results } = cellCode(
    blueprint,
    rates,
    derivativeIn,
    rates.map((_, k) => `u${k}`),
  );
  return lines([
    ...layout.derivatives.flatMap((placed, index) =>
      used.includes(placed.derivative) ? derivativeCode(placed, index) : [],
    ),
    statements,
    ...results.map((rate, k) => {
      const { from, to } = ratedBox(system.states[k].evolved, system.shape, system.closures, k);
      const isEvolved = `is_within(cell, vec3u(${from}), vec3u(${triple((axis) => to[axis] - from[axis])}))`;
      return `update(index + ${k * layout.stateCells}, u${k}, ${rate}, isPoint, ${isEvolved});`;
    }),
  ]);
}

interface Walk {
  readonly template: string;
  readonly workgroups: number;
  readonly fillings: Parameters<typeof shader>[2];
  /** Code for a state's value on the cell, where the walk has it already. */
  own(state: number): string | undefined;
}

const LONGEST_MARCH = 128;

function blockedWalk(
  { layout, system, runs }: Blueprint,
  sweeps: readonly Sweep[],
  threadsWanted: number,
): Walk {
  const { cells, stateCells } = layout;
  const axis = system.problem.axes.length - 1;
  const windows = sweeps.filter((sweep) => sweep.axis === axis);
  // A march starts by loading its whole window, so long ones are cheaper, if enough threads remain.
  const longest = Math.min(Math.max(Math.floor(stateCells / threadsWanted), 1), LONGEST_MARCH);
  const marches = Math.ceil(cells[axis] / (windows.length > 0 ? longest : 1));
  const threads = triple((k) => (k === axis ? marches : cells[k]));
  const load = (sweep: Sweep, k: number): string =>
    read(sweep.source, plus('index', k * stridesOf(cells)[sweep.axis]));
  const centreOf = ({ array, offset }: Placed['source']): string | undefined => {
    const sweep = [...windows, ...sweeps].find(
      (s) => s.source.array === array && s.source.offset === offset,
    );
    return sweep && neighbour(sweep, 0);
  };
  const loads = (sweep: Sweep): string[] =>
    range(windows.includes(sweep) ? sweep.halo : -sweep.halo, sweep.halo).map((k) => {
      const centre = k === 0 ? centreOf(sweep.source) : undefined;
      return `let ${neighbour(sweep, k)} = ${centre && centre !== neighbour(sweep, 0) ? centre : load(sweep, k)};`;
    });
  const overWindows = (code: (sweep: Sweep, k: number) => string): string =>
    lines(
      windows.flatMap((sweep) => range(-sweep.halo, sweep.halo - 1).map((k) => code(sweep, k))),
    );
  const listed = windows.length === 0 ? runs : undefined;
  const workgroups = listed?.length ?? Math.ceil(pointCount(threads) / RUN);
  return {
    template: blockedSource,
    workgroups,
    own: (state) => centreOf({ array: 'source', offset: state * stateCells }),
    fillings: {
      axis,
      march: Math.ceil(cells[axis] / marches),
      threads,
      workgroups,
      workgroupSize: RUN,
      run: listed ? `u32(tables[${layout.runsOffset} + group / 4][group % 4])` : 'group',
      fillWindows: overWindows((sweep, k) => `var ${neighbour(sweep, k)} = ${load(sweep, k)};`),
      stencils: lines(sweeps.flatMap((sweep) => [...loads(sweep), stencilCode(sweep)])),
      slideWindows: overWindows(
        (sweep, k) => `${neighbour(sweep, k)} = ${neighbour(sweep, k + 1)};`,
      ),
    },
  };
}

/** 16 KiB of workgroup memory, which every device has. */
const SHARED_CELLS = 1024;
const TILES: readonly Shape[] = [
  [128, 1, 1],
  [8, 16, 1],
  [4, 4, 8],
];

function tiledWalk({ layout, system }: Blueprint, sweeps: readonly Sweep[]): Walk {
  const withHalo = (tile: Shape, { axis, halo }: Sweep): Shape =>
    triple((k) => tile[k] + (k === axis ? 2 * halo : 0));
  const sharedCells = (tile: Shape): number =>
    Math.max(1, ...sweeps.map((sweep) => pointCount(withHalo(tile, sweep))));
  let tile = TILES[system.problem.axes.length - 1];
  while (sharedCells(tile) > SHARED_CELLS) tile = [tile[0] / 2, tile[1], tile[2]];

  const stencils = sweeps.map((sweep) => {
    const { axis, halo, name, source } = sweep;
    const strides = stridesOf(withHalo(tile, sweep));
    const [step, stride] = [strides[axis], stridesOf(layout.cells)[axis]];
    const taps = range(-halo, halo).map(
      (k) => `let ${neighbour(sweep, k)} = shared_cells[${name} + ${(k + halo) * step}];`,
    );
    return `let ${name} = dot(local, vec3u(${strides}));
      for (var k = 0u; local.${AXES[axis]} + k < ${tile[axis] + 2 * halo}; k += ${tile[axis]}) {
        shared_cells[${name} + k * ${step}] = ${read(source, `index + (k - ${halo}) * ${stride}`)};
      }
      workgroupBarrier();
      ${lines(taps)}
      ${stencilCode(sweep)}
      workgroupBarrier();`;
  });
  return {
    template: tiledSource,
    workgroups: pointCount(triple((k) => Math.ceil(layout.cells[k] / tile[k]))),
    own: () => undefined,
    fillings: { tile, sharedCells: sharedCells(tile), stencils: lines(stencils) },
  };
}

export interface StageOptions {
  readonly family: Family;
  /** How many threads keep the device busy. */
  readonly threads: number;
  readonly needs: StageNeeds;
}

export function stageProgram(
  blueprint: Blueprint,
  { family, threads, needs }: StageOptions,
): Program {
  const { system, layout } = blueprint;
  const sweeps = sweepsOf(blueprint);
  const walk =
    family === 'tiled' ? tiledWalk(blueprint, sweeps) : blockedWalk(blueprint, sweeps, threads);
  const stencils = sweeps.flatMap(({ members }) => members.map(({ value }) => value));
  const owns = system.states.map(
    (_, k) => walk.own(k) ?? `source[index + ${k * layout.stateCells}]`,
  );
  const code = shader(blueprint, [roundingSource, stageSource, walk.template], {
    ...walk.fillings,
    ...needs,
    derivedCells: layout.derivedCells,
    parameters: [...owns.map((_, k) => `u${k}`), ...stencils].map((name) => `${name}: vec4f`),
    values: [...owns, ...stencils],
    equations: equationsCode(blueprint),
  });
  return { code, workgroups: walk.workgroups };
}
