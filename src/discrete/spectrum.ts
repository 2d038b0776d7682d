/** Bounds on the eigenvalues of the linearised system, from operator radii and the current state. */
import { partial } from '../language/derivative.js';
import { type Environment, evaluator, lookUp } from '../language/evaluate.js';
import { fieldsOf } from '../language/expression.js';
import { type Matrix, tabulate, zeros } from '../linalg/matrix.js';
import { stateIndex } from './closure.js';
import { faceSamples } from './grid.js';
import { rowAt } from './operator.js';
import type { Derivative } from './derivatives.js';
import type { DiscreteSystem } from './system.js';
import { totalOrder } from './monitors.js';

export interface Spectrum {
  /** For each state, its own damping: diffusion and reaction, along the real axis. */
  readonly damping: readonly number[];
  /** The reach of the rest (advection, waves, coupling), taken to lie along the imaginary axis. */
  readonly oscillation: number;
  /** A bound on every eigenvalue's modulus. */
  readonly radius: number;
  /** `coupling[f][g]` bounds how much the rate of f changes with g. */
  readonly coupling: Matrix;
}

/** The largest eigenvalue of a matrix without negative entries, as the limit of |Aⁿ|^(1/n). */
function perronRoot(matrix: Matrix): number {
  let [power, logRoot] = [matrix, 0];
  for (let squarings = 0; squarings < 24; squarings++) {
    const size = Math.max(...power.map((row) => Math.max(...row)));
    if (size === 0) return 0;
    logRoot += Math.log(size) / 2 ** squarings;
    const scaled = power.map((row) => row.map((entry) => entry / size));
    power = tabulate(matrix.length, (i, j) =>
      scaled[i].reduce((total, entry, k) => total + entry * scaled[k][j], 0),
    );
  }
  return Math.exp(logRoot);
}

/** How strongly a derivative depends on each state through the slopes that clamp it. */
function slopeGains(
  { problem, boundary }: DiscreteSystem,
  { slopes, operator }: Derivative,
): { state: number; gain: (environment: Environment) => number }[] {
  const gains = slopes.flatMap((index, side) => {
    if (index < 0) return [];
    const { value, face } = boundary.slopes[index];
    const weight = Math.abs(rowAt(operator, side * (operator.points - 1)).slopes[side]);
    const points = faceSamples(problem.axes, face);
    return fieldsOf(value).map((term) => {
      const factor = evaluator([partial(value, term)]);
      const gain = (environment: Environment): number =>
        weight *
        Math.max(...points.map((at) => Math.abs(factor(lookUp({ ...environment, at }))[0])));
      return { state: stateIndex(problem, term), gain };
    });
  });
  // The two ends are far apart, so their effects do not add.
  return [...new Set(gains.map(({ state }) => state))].map((state) => ({
    state,
    gain: (environment) =>
      Math.max(...gains.filter((g) => g.state === state).map(({ gain }) => gain(environment))),
  }));
}

/** Makes the function from a backend's monitored sizes to the bounds. */
export function spectrumEstimator(
  system: DiscreteSystem,
): (monitored: readonly number[], environment: Environment) => Spectrum {
  const count = system.states.length;
  const sources = system.monitors.map(({ term, state }) => {
    const massMatrix = system.massMatrices.find((candidate) => candidate.state === state);
    const derivative = system.derivatives.find((candidate) => candidate.term === term);
    return {
      of: stateIndex(system.problem, term),
      radius: massMatrix?.radiusAfter(derivative?.operator) ?? derivative?.radius ?? 1,
      gains: derivative && !massMatrix ? slopeGains(system, derivative) : [],
    };
  });
  return (monitored, environment) => {
    const damping = new Array<number>(count).fill(0);
    const rest = zeros(count);
    system.monitors.forEach(({ state, term, kind }, index) => {
      if (kind !== 'factor') return;
      const include = (of: number, size: number): void => {
        if (of === state && totalOrder(term) % 2 === 0) damping[state] += monitored[index] * size;
        else rest[state][of] += monitored[index] * size;
      };
      const { of, radius, gains } = sources[index];
      include(of, radius);
      for (const { state: other, gain } of gains) include(other, gain(environment));
    });
    const coupling = tabulate(count, (i, j) => rest[i][j] + (i === j ? damping[i] : 0));
    return { damping, oscillation: perronRoot(rest), radius: perronRoot(coupling), coupling };
  };
}
