/** The one warning that a run in time gets when it is not as accurate as it should be. */
import { brief, type NumericalError } from '../errors.js';
import { quantityName } from '../language/parts.js';
import { largest } from '../linalg/rows.js';
import { isDiffusive } from '../model/orders.js';
import { contradictedFaces } from '../solve/time/initial.js';
import type { Comparison, RunEstimate } from './estimate.js';
import type { History } from './history.js';
import { isUntrusted, percent, placeText, UNTRUSTED } from './verdict.js';

export interface Circumstances {
  readonly accuracy: number;
  readonly worst?: Comparison['worst'];
  /** Whether the solver was free to choose the grid. */
  readonly isSearched: boolean;
  readonly remedy?: string;
  /** The failure of a run on a finer grid. */
  readonly setback?: NumericalError;
}

/** An error is put down to a face if it lies within this share of the axis from it. */
const NEAR_FACE = 0.1;

function contradictionAt(
  { system, snapshots }: History,
  { field, at }: Comparison['worst'],
): string | undefined {
  const faces = contradictedFaces(system, snapshots[0].states.map(largest)).get(field);
  const face = faces?.find(({ axis, side }) => {
    const { from, to } = system.problem.axes[axis];
    return Math.abs((at[axis] - from) / (to - from) - side) < NEAR_FACE;
  });
  return face && isDiffusive(system.problem, field)
    ? `The initial data contradict the condition at ${face.name}, which starts a thin layer there.`
    : undefined;
}

export function verdictWarnings(
  history: History,
  estimate: RunEstimate | undefined,
  { accuracy, worst, isSearched, remedy, setback }: Circumstances,
): string[] {
  if (!estimate || !worst) {
    const start =
      'There is no error estimate, since no second solution could be had, so the result is not to be trusted.';
    return [[start, remedy].filter(Boolean).join(' ')];
  }
  const { relative, lostAt, resolution } = estimate;
  if (lostAt !== undefined) {
    const use =
      resolution! <= UNTRUSTED
        ? 'Patterns and averages may still be right.'
        : 'The grid is too coarse for the pattern too: use more points.';
    return [
      `The solution is sensitive to small changes, as in chaos: its pointwise values are not to be trusted from about t = ${brief(lostAt, 2)} on. ${use}`,
    ];
  }
  if (relative <= accuracy) return [];
  const name = quantityName(worst.field);
  if (estimate.noise) {
    return [
      `The path is not converged in time: its mean error is about ${percent(relative)} of the variation of ${name}. ` +
        `Give a step below ${brief(estimate.noise.interval)}, which is the time over which the noise keeps its values.`,
    ];
  }
  const { axes, timing } = history.system.problem;
  const orStep = timing.step === 'auto' ? '' : ', or a smaller step';
  const sentences = [
    `${isUntrusted(estimate) ? 'The result is not to be trusted' : 'The result is not converged'}: the error of ${name} is about ` +
      `${percent(relative)} of its variation, and largest near ${placeText(
        worst.at,
        axes.map(({ name }) => name),
      )}.`,
    contradictionAt(history, worst),
    isSearched &&
      `An accuracy of ${brief(accuracy)} is out of reach of the choice of grid, and this is its best.`,
    setback && `On another grid ${setback.message}.`,
    isSearched ? `Give points by hand${orStep}.` : `Use more points or points: auto${orStep}.`,
    remedy,
  ];
  return [sentences.filter(Boolean).join(' ')];
}
