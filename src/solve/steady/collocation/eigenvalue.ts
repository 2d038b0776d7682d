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
import { smallestEigenvalues, type Spectrum } from '../../../linalg/eigen.js';
import { multiply, type Rows } from '../../../linalg/rows.js';
import { isLinear, statementsOf } from './boundary-value.js';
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

/** The eigenvalue at which the lowest and the highest power balance, on a smooth function. */
function typicalSize({ mesh, size }: Collocation, matrices: readonly Rows[]): number {
  const smooth = Float64Array.from({ length: size }, (_, index) =>
    mesh.spans.reduce((product, { nodes, from, to, periodic }, axis) => {
      const s = (nodes[mesh.index(index % mesh.size, axis)] - from) / (to - from);
      return (
        product * Math.cos((periodic ? 2 * Math.PI : 2.9) * s + 0.4 + Math.floor(index / mesh.size))
      );
    }, 1),
  );
  const [low, high] = [matrices[0], matrices.at(-1)!].map((rows) => multiply(rows, smooth));
  const ratios = low
    .map((value, i) => Math.abs(value / high[i]))
    .filter((ratio) => ratio > 0 && ratio < Infinity)
    .sort();
  return (ratios[ratios.length >> 1] ?? 1) ** (1 / (matrices.length - 1));
}

export function solveEigenvalues(system: Collocation, count: number): Spectrum {
  const zero = new Float64Array(system.size);
  const matrices = powersOf(system).map((power) => power.jacobian(zero));
  const spectrum = smallestEigenvalues(matrices, typicalSize(system, matrices), count);
  if (spectrum.pairs.length > 0) return spectrum;
  throw new NumericalError(
    `there is no finite eigenvalue: the factor on ${system.problem.eigenvalue} is zero at every node`,
  );
}
