/** Whether float32 on the GPU can serve a problem. */
import { constantPartOf } from '../discrete/constant-terms.js';
import { outerPart } from '../discrete/derivatives.js';
import { canSplit } from '../discrete/split.js';
import type { DiscreteSystem } from '../discrete/system.js';
import { totalOrder } from '../language/derivative.js';
import { fieldsOf } from '../language/expression.js';
import { stateIndex } from '../model/model.js';
import type { Observation } from '../solve/time/control.js';
import { startsExponential } from '../solve/time/policy.js';
import { spanOf } from '../solve/time/span.js';
import { spacing } from '../weights/nodes.js';

/** Below this tolerance the rounding of float32 is the larger error. */
const FLOAT32_TOLERANCE = 1e-7;
/** A likely error from rounding, as a share of the solution, that swamps a high derivative. */
const SWAMPED = 1e-3;

export function toleranceObjection({ problem: { timing } }: DiscreteSystem): string | undefined {
  const isTooFine = timing.step === 'auto' && timing.tolerance < FLOAT32_TOLERANCE;
  return isTooFine ? `float32 cannot meet a tolerance of ${timing.tolerance}` : undefined;
}

/**
 * Rounded weights of order k no longer cancel the lower derivatives. On a wave of θ radians a node
 * the leftover is about ε × radius × θ² (θ for odd k), where the true derivative is (θ/h)^k.
 */
function highOrderObjection(
  system: DiscreteSystem,
  { report, spectrum }: Observation,
): string | undefined {
  const { problem, monitors, states, shape } = system;
  const isSplit = startsExponential(system, spectrum) && canSplit(system);
  const { rests } = constantPartOf(system);
  for (const [index, { kind, term, state, radius }] of monitors.entries()) {
    const order = totalOrder(term);
    if (kind !== 'factor' || order < 3) continue;
    // A term that acts on the modes has no weights to round. A velocity would still hold the rounding of its field.
    if (isSplit && states[state].term.time === 0 && !fieldsOf(...rests[state]).includes(term))
      continue;
    const { axis } = outerPart(term);
    // The longest wave that fits suffers most.
    const angle = ((problem.axes[axis].periodic ? 2 : 1) * Math.PI) / shape[axis];
    const leftover = 2 ** -24 * radius * angle ** (2 - (order % 2));
    const relative = leftover / (angle / spacing(problem.axes[axis])) ** order;
    const gathered =
      leftover * report.monitored[index] * spanOf(problem.timing) ** (states[state].term.time + 1);
    if (Math.min(relative, gathered) > SWAMPED) {
      return `float32 rounding would swamp the derivative of order ${order} on this grid`;
    }
  }
  return undefined;
}

/** Float32 ends at about these sizes, with some room below for the digits of a difference. */
const [SMALLEST, LARGEST] = [1e-32, 1e38];

function rangeObjection(
  { problem, states, monitors }: DiscreteSystem,
  { report: { sizes } }: Observation,
): string | undefined {
  const small = states.find((_, state) => sizes[state] > 0 && sizes[state] < SMALLEST);
  if (small) return `${small.name} is too small for float32, unless it is rescaled`;
  const large = monitors.find(
    ({ term, radius }) => sizes[stateIndex(problem, term)] * radius > LARGEST,
  );
  return large && `a derivative of ${large.term.name} may overflow float32, unless it is rescaled`;
}

/** Why float32 cannot serve a problem from its present state, if it cannot. */
export const precisionObjection = (
  system: DiscreteSystem,
  observation: Observation,
): string | undefined =>
  toleranceObjection(system) ??
  rangeObjection(system, observation) ??
  highOrderObjection(system, observation);
