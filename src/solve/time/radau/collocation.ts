/** One Radau step: its stages by simplified Newton iterations, and its error estimate. */
import { lagrangeValues } from '../../../weights/lagrange.js';
import type { NewtonMatrix, ShiftedSolver } from './newton-matrix.js';
import { A_INVERSE, ALPHA, BETA, ESTIMATE, GAMMA, NODES, T, T_INVERSE } from './tableau.js';

export interface Ode {
  /** The rates at y + z. */
  rates(y: Float64Array, z: Float64Array, time: number): Float64Array;
  /** The largest entry as a multiple of what the tolerance allows, for a step to y + z. */
  norm(error: Float64Array, y: Float64Array, z: Float64Array): number;
}

export interface Solvers {
  readonly step: number;
  readonly real: ShiftedSolver;
  readonly complex: ShiftedSolver;
}

export interface Stages {
  readonly step: number;
  /** Each stage less the step's start. The last is the step's own increment. */
  readonly increments: Float64Array[];
  /** How fast the iterations contracted. */
  readonly contraction: number;
}

const MOST_ITERATIONS = 8;
/** The iterations' remaining error, as a share of the tolerance. */
const CONVERGED = 0.01;

export const solversFor = (matrix: NewtonMatrix, step: number): Solvers => ({
  step,
  real: matrix.factor(GAMMA / step, 0),
  complex: matrix.factor(ALPHA / step, BETA / step),
});

function mix(
  weights: ArrayLike<number>,
  [a, b, c]: readonly Float64Array[],
  scale = 1,
): Float64Array {
  const [p, q, r] = [scale * weights[0], scale * weights[1], scale * weights[2]];
  const out = new Float64Array(a.length);
  for (let k = 0; k < out.length; k++) out[k] = p * a[k] + q * b[k] + r * c[k];
  return out;
}

function addInto(total: Float64Array, values: Float64Array): Float64Array {
  for (let k = 0; k < total.length; k++) total[k] += values[k];
  return total;
}

/** Carries the last step's polynomial on, as the first guess for this one. */
function extrapolated({ step, increments }: Stages, next: number): Float64Array[] {
  const known = Float64Array.of(0, ...NODES);
  return NODES.map((node) => {
    const [, a, b, c] = lagrangeValues(known, 1 + (node * next) / step);
    return mix([a, b, c - 1], increments);
  });
}

/** Gives undefined if the iterations do not converge. */
export function solveStages(
  ode: Ode,
  y: Float64Array,
  time: number,
  solvers: Solvers,
  previous?: Stages,
): Stages | undefined {
  const { step } = solvers;
  const increments = previous
    ? extrapolated(previous, step)
    : NODES.map(() => new Float64Array(y.length));
  let [lastSize, contraction] = [Infinity, 0];
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    const residuals = NODES.map((node, i) =>
      addInto(
        ode.rates(y, increments[i], time + node * step),
        mix(A_INVERSE[i], increments, -1 / step),
      ),
    );
    const split = T_INVERSE.map((row) => mix(row, residuals));
    solvers.real(split[0], new Float64Array(y.length));
    solvers.complex(split[1], split[2]);
    const changes = T.map((row) => mix(row, split));
    changes.forEach((change, i) => addInto(increments[i], change));
    const size = Math.max(...changes.map((change) => ode.norm(change, y, increments[2])));
    const ratio = size / lastSize;
    if (!Number.isFinite(size)) return undefined;
    // Changes that stop shrinking below the tolerance are the rounding of the rates.
    if (ratio > 0.7) return size < 1 ? { step, increments, contraction } : undefined;
    contraction = ratio;
    const remaining = iteration === 0 ? size : (size * ratio) / (1 - ratio);
    if (remaining < CONVERGED) return { step, increments, contraction };
    lastSize = size;
  }
  return undefined;
}

export function estimateError(
  ode: Ode,
  y: Float64Array,
  time: number,
  solvers: Solvers,
  { increments }: Stages,
): Float64Array {
  const filtered = (shift: Float64Array): Float64Array => {
    const error = addInto(ode.rates(y, shift, time), mix(ESTIMATE, increments, 1 / solvers.step));
    solvers.real(error, new Float64Array(y.length));
    return error;
  };
  const first = filtered(new Float64Array(y.length));
  // The first estimate does not vanish for very stiff modes, which the step has in fact damped.
  return ode.norm(first, y, increments[2]) > 1 ? filtered(first) : first;
}
