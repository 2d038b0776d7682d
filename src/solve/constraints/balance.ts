/** What is said of a flow between closed faces whose inflow and outflow differ. */
import { flowStates } from '../../discrete/pressure.js';
import { brief } from '../../errors.js';
import { partial } from '../../language/derivative.js';
import { evaluate } from '../../language/evaluate.js';
import { field, NO_ORDERS, raise } from '../../language/expression.js';
import { typicalPoint } from '../../model/domain.js';
import type { Fault, SolverSetting } from './solver.js';

/** A net inflow that no grid can account for. */
const IMPOSSIBLE = 0.2;

/** The net inflow that leaves a mean divergence, as a share of the speed times the cross-section. */
export function netInflow(
  { system, parameters }: SolverSetting,
  divergence: number,
  speeds: readonly number[],
): number {
  const { axes, flow } = system.problem;
  const environment = { parameters: parameters(), at: typicalPoint(axes) };
  const terms = axes.map(({ from, to }, axis) => {
    const slope = field(flow!.velocities[axis], raise(NO_ORDERS, axis));
    return (
      Math.abs(evaluate(partial(flow!.continuity, slope), environment) * speeds[axis]) / (to - from)
    );
  });
  return Math.abs(divergence) / Math.max(...terms);
}

/** Warns of a net inflow, or gives a fault if it is too large for that. */
export function reportInflow({ system, warn }: SolverSetting, share: number): Fault | undefined {
  const size = share < 10 ? `by ${brief(100 * share, 2)}% of the flow` : 'altogether';
  if (share > IMPOSSIBLE) {
    const message = (name: string, when: string): string =>
      `continuity cannot hold at ${when}: what flows in and what flows out differ ${size}. Balance them, or open a face by giving it a value of ${name}`;
    return { state: flowStates(system).pressure, message };
  }
  const cause = system.region ? ' If the conditions balance, take more points.' : '';
  warn(
    'What flows in and what flows out',
    `differ ${size}. That much is spread evenly over the domain, as a divergence.${cause}`,
  );
  return undefined;
}
