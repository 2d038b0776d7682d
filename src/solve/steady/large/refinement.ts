/**
 * Iterative refinement: the device finds each correction in float32, for a residual that the host
 * takes in float64. The residual is magnified, so that the correction keeps its digits beside the state.
 */
import type { Backend } from '../../../backend/backend.js';
import { pointCount } from '../../../discrete/grid.js';
import { addScaled, difference, largest } from '../../../linalg/rows.js';
import { FastInverse } from '../../linear/inverse.js';
import { NewtonKrylov, type Outcome } from '../../linear/newton-krylov.js';
import type { Vector } from '../../linear/vectors.js';
import type { Setting } from './boundary-value.js';
import type { Residuals, State } from './residuals.js';

const MOST_ROUNDS = 12;
const MOST_ITERATIONS = 200;
const DEVICE_TOLERANCE = 1e-6;
/** A correction is magnified to this share of the state. Its square is what a nonlinear term then spoils. */
const MAGNIFIED = { linear: 1, nonlinear: 2e-3 };

/** Improves the state in place, for as long as each round at least halves the correction. */
export async function refineOn(
  device: Backend,
  residuals: Residuals,
  state: State,
  { isLinear, tolerance }: Setting,
): Promise<Outcome> {
  const { system, parameters } = residuals;
  const { algebra } = device;
  device.setParameters(parameters);
  const inverses = system.problem.states.map(
    ({ expanded }, f) => new FastInverse(algebra, system, f, expanded, 'exact'),
  );
  const [rates, wanted] = [device.reserve(), device.reserve()];
  const [unknowns, found, goals] = [0, rates, wanted].map((register) =>
    state.map((_, f) => algebra.at(register, f)),
  );
  const evaluate = (): void => {
    device.impose(0, 0);
    device.rates(0, 0, rates);
  };
  const less = (f: number): { array: object; weight: number }[] => [
    { array: found[f], weight: 1 },
    { array: goals[f], weight: -1 },
  ];
  const invert = async (target: Vector, terms: typeof less): Promise<void> => {
    for (const [f, own] of target.entries()) {
      algebra.combine(own, terms(f));
      await inverses[f].apply(own, own);
    }
  };
  const residual = async (target: Vector): Promise<void> => {
    await residuals.pause();
    evaluate();
    await invert(target, less);
  };
  const read = (arrays: Vector): Promise<Float64Array[]> =>
    Promise.all(arrays.map((own) => algebra.read(own)));
  const newton = new NewtonKrylov(device, state.length, pointCount(system.shape));
  const exact = residuals.create();
  let [iterations, steps, last] = [0, 0, Infinity];
  while (steps < MOST_ROUNDS) {
    residuals.evaluate(state, exact);
    if (steps === 0 || (!isLinear && last > MAGNIFIED.nonlinear)) {
      for (const inverse of inverses)
        inverse.prepare({ environment: { parameters, time: 0 }, values: state });
    }
    const levels = state.map(largest);
    // The last correction bounds this one, and keeps its residual within the range of float32.
    const rough = Math.max(1, 1 / last);
    exact.forEach((own, f) =>
      algebra.write(
        goals[f],
        own.map((value) => rough * value),
      ),
    );
    await invert(found, (f) => [{ array: goals[f], weight: 1 }]);
    const sizes = await algebra.largest(found);
    const share = Math.max(...sizes.map((size, f) => size / rough / levels[f] || 0));
    if (share <= tolerance)
      return { isConverged: true, residual: share, tolerance, iterations, steps };
    if (steps > 0 && !(share < last / 2)) break;
    last = Math.min(share, 1e30);

    const gain = Math.max(1, MAGNIFIED[isLinear ? 'linear' : 'nonlinear'] / share);
    state.forEach((own, f) => algebra.write(unknowns[f], own));
    evaluate();
    const before = await read(unknowns);
    goals.forEach((goal, f) =>
      algebra.combine(goal, [
        { array: goal, weight: -gain / rough },
        { array: found[f], weight: 1 },
      ]),
    );
    const outcome = await newton.solve(
      { unknowns, isLinear, residual },
      { tolerance: DEVICE_TOLERANCE, mostIterations: MOST_ITERATIONS },
    );
    iterations += outcome.iterations + 1;
    if (!(outcome.residual < Math.min(1, gain * share) / 2)) break;
    steps++;
    (await read(unknowns)).forEach((own, f) =>
      addScaled(state[f], 1 / gain, difference(own, before[f])),
    );
  }
  return { isConverged: false, residual: last, tolerance, iterations, steps };
}
