/** An eigenvalue problem on one grid: one matrix for each power of the eigenvalue. */
import { NumericalError } from '../../../errors.js';
import { isJump, partial } from '../../../language/derivative.js';
import {
  divide,
  type Expr,
  nodesOf,
  number,
  parameter,
  ZERO,
} from '../../../language/expression.js';
import { modulus } from '../../../linalg/complex.js';
import { nearestEigenvalues, type Pencil, type Spectrum } from '../../../linalg/eigen.js';
import {
  eigenvaluesAround,
  extremeEigenvalues,
  isEven,
  type Side,
  type Wanted,
} from '../../../linalg/extremes.js';
import { mix } from '../../../linalg/rows.js';
import { multiply } from '../../../linalg/sparse.js';
import type { Solution } from '../solver.js';
import { isLinear, statementsOf } from './boundary-value.js';
import { complexModes } from './complex-modes.js';
import { FrozenSymbol } from './symbol.js';
import type { Collocation } from './system.js';

const MAX_DEGREE = 4;

/** Checks the form of the problem, and gives the system that multiplies each power. */
export function powersOf(system: Collocation): Collocation[] {
  const name = system.problem.eigenvalue!;
  const symbol = parameter(name);
  const uses = (expression: Expr): boolean => nodesOf([expression]).includes(symbol);
  for (const statement of statementsOf(system)) {
    if (!isLinear(statement))
      statement.entry.fail('an eigenvalue problem must be linear in its fields');
  }
  const powers = [system];
  for (let degree = 1; ; degree++) {
    const user = powers[degree - 1].statements.find(({ residual }) => uses(residual));
    if (!user) break;
    if (degree > MAX_DEGREE || nodesOf([user.residual]).some((n) => isJump(n) && uses(n))) {
      user.entry.fail(`${name} must enter as a polynomial, of degree at most ${MAX_DEGREE}`);
    }
    powers.push(
      powers[degree - 1].map((residual) => divide(partial(residual, symbol), number(degree))),
    );
  }
  if (powers.length === 1 || powers[1].statements.every(({ residual }) => residual === ZERO)) {
    system.problem.entries.equations.fail(
      `the eigenvalue ${name} appears in no equation or condition`,
    );
  }
  const zero = new Float64Array(system.size);
  for (const power of powers) {
    power.requireFinite(zero);
    const loaded = power.rows[power.residual(zero).findIndex((value) => value !== 0)];
    loaded?.[0].statement.entry.fail(
      'an eigenvalue problem must be homogeneous, but this has a term without a field',
    );
  }
  return powers;
}

/** The median of the ratios that have a value. On elements each counts by the size of its own. */
function median({ mesh, rows }: Collocation, ratios: Float64Array): number {
  const sizeAt = (node: number): number =>
    mesh.spans.reduce((product, { elements, points }, axis) => {
      const { from, to } = elements[Math.floor(mesh.index(node, axis) / points)];
      return product * (to - from);
    }, 1);
  const sorted = Array.from(ratios, (ratio, i) => ({ ratio, size: sizeAt(rows[i][0].node) }))
    .filter(({ ratio }) => ratio > 0 && ratio < Infinity)
    .sort((a, b) => a.ratio - b.ratio);
  let left = sorted.reduce((total, { size }) => total + size, 0) / 2;
  return sorted.find(({ size }) => (left -= size) < 0)?.ratio ?? 1;
}

/** How far from `centre` the eigenvalue's powers balance the rest, on a smooth function. */
function typicalDistance(system: Collocation, { matrices }: Pencil, centre: number): number {
  const { mesh, size } = system;
  const smooth = Float64Array.from({ length: size }, (_, index) =>
    mesh.spans.reduce((product, { nodes, from, to, periodic, wraps }, axis) => {
      const s = (nodes[mesh.index(index % mesh.size, axis)] - from) / (to - from);
      const wave = periodic || wraps ? 2 * Math.PI : 2.9;
      return product * Math.cos(wave * s + 0.4 + Math.floor(index / mesh.size));
    }, 1),
  );
  const images = matrices.map((rows) => multiply(rows, smooth));
  const value = mix(
    images,
    images.map((_, k) => centre ** k),
  );
  const balance = (term: Float64Array, power: number): number =>
    median(
      system,
      value.map((own, i) => Math.abs(own / term[i])),
    ) **
    (1 / power);
  const highest = balance(images.at(-1)!, images.length - 1);
  if (centre === 0) return highest;
  const slope = mix(
    images,
    images.map((_, k) => k * centre ** (k - 1)),
  );
  // The centre is meant to be close, so the shift stays closer to it than to 0.
  return Math.max(0.1 * Math.min(highest, balance(slope, 1)), 1e-6 * Math.abs(centre));
}

const SIDES = { lowest: -1, highest: 1 } as const;

const wantedIn = ({ problem, fieldCount }: Collocation, pencil: Pencil, count: number): Wanted => ({
  count,
  spare: Math.max(0, count - (problem.lift === undefined ? 1 : 2) * (problem.count ?? count)),
  mayBeComplex: fieldCount > 1 || (pencil.matrices.length > 2 && !isEven(pencil)),
});

function atEnd(
  system: Collocation,
  pencil: Pencil,
  side: Side,
  scale: number,
  count: number,
): Spectrum {
  const reach = Math.max(new FrozenSymbol(system).reach(), 100 * scale);
  return extremeEigenvalues(pencil, side, reach, scale, wantedIn(system, pencil, count));
}

/** The end that the spectrum has, if short waves are known to leave it at the other. */
function closedSide(system: Collocation, pencil: Pencil): Side | undefined {
  const open = new FrozenSymbol(system).openSide();
  if (pencil.matrices.length === 2) return open && (-open as Side);
  return isEven(pencil) && open === -1 ? 1 : undefined;
}

function spectrumOf(system: Collocation, pencil: Pencil, scale: number, count: number): Spectrum {
  const { near, eigenvalue } = system.problem;
  if (typeof near?.value !== 'string') {
    const centre = near?.value ?? 0;
    if (centre === 0) return nearestEigenvalues(pencil, 0, scale, count);
    const [distance, size] = [
      typicalDistance(system, pencil, centre),
      Math.min(scale, Math.abs(centre)),
    ];
    return eigenvaluesAround(pencil, centre, distance, size, wantedIn(system, pencil, count));
  }
  const open = new FrozenSymbol(system).openSide();
  const isLinearPencil = pencil.matrices.length === 2;
  if (isLinearPencil ? open === SIDES[near.value] : isEven(pencil) && open === 1) {
    const other = isLinearPencil ? `${near.value === 'lowest' ? 'highest' : 'lowest'} or ` : '';
    near.entry.fail(
      `there is no ${near.value} ${eigenvalue}: shorter waves carry it on without end. Give ${other}a number`,
    );
  }
  return atEnd(system, pencil, SIDES[near.value], scale, count);
}

/** Bound states and guided modes lie at the end of the spectrum, which may be far from 0. */
function passedOver(
  system: Collocation,
  pencil: Pencil,
  { pairs, scale }: Spectrum,
  count: number,
): ReturnType<NonNullable<Solution['passedOver']>> {
  const side = closedSide(system, pencil);
  if (!side) return undefined;
  // All that lie within this radius are reported.
  const radius = Math.max(...pairs.slice(0, count).map(({ value }) => modulus(value)));
  const bound = side * radius ** (pencil.matrices.length - 1);
  if (!new FrozenSymbol(system).mayExceed(bound, side)) return undefined;
  try {
    const re = atEnd(system, pencil, side, scale, 1).pairs[0]?.value.re;
    const isBeyond = side * re > radius + 1e-6 * Math.max(radius, scale);
    return isBeyond ? { value: re, near: side < 0 ? 'lowest' : 'highest' } : undefined;
  } catch (error) {
    if (error instanceof NumericalError) return undefined;
    throw error;
  }
}

export function solveEigenvalues(
  system: Collocation,
  count: number,
): Spectrum & Pick<Solution, 'passedOver'> {
  const zero = new Float64Array(system.size);
  const matrices = powersOf(system).map((power) => power.jacobian(zero));
  const pencil = { matrices, factoring: system.factoring, onWork: () => void system.spend() };
  const { lift, onShape } = system.problem;
  const found = spectrumOf(
    system,
    pencil,
    typicalDistance(system, pencil, 0),
    lift === undefined ? count : 2 * count,
  );
  const spectrum =
    lift === undefined
      ? found
      : {
          ...found,
          pairs: complexModes(
            found,
            system.mesh.size,
            lift,
            (node) => onShape?.evolved[node] !== 0,
          ).slice(0, count),
        };
  if (spectrum.pairs.length === 0) {
    if (system.problem.near)
      throw new NumericalError('no eigenvalue was found there. Give another number under "near"');
    throw new NumericalError(
      `there is no finite eigenvalue: the factor on ${system.problem.eigenvalue} is zero at every node`,
    );
  }
  if (system.problem.near || lift !== undefined) return spectrum;
  return { ...spectrum, passedOver: (shown) => passedOver(system, pencil, spectrum, shown) };
}
