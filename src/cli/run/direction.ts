import type { SimulationInfo } from '../../api/types.js';
import type { Timing } from '../../model/timing.js';

type Span = Pick<SimulationInfo, 'start' | 'end'>;

/** What `oriented` needs to turn a run's t into a clock that rises. */
export const courseOf = ({ start, end }: Span): Pick<Timing, 'direction'> => ({
  direction: end < start ? -1 : 1,
});
