/** What a scheme asks of a system. Constraints make each part wait for a solve; without them none gives a promise. */
import type { Backend, StageCommand } from '../../backend/backend.js';
import type { Clip } from '../../discrete/bounds.js';

export interface Dynamics {
  /** Applies the conditions and the bounds, and solves for the fields that have no time derivative. */
  settle(register: number, time: number, clip?: Clip): Promise<void> | void;
  /** The time derivatives at the register last settled. They are 0 wherever `settle` sets the value. */
  rates(source: number, time: number, target: number): Promise<void> | void;
  stage(command: StageCommand, dither: number): Promise<void> | void;
}

export const explicitDynamics = (backend: Backend): Dynamics => ({
  settle: (register, time, clip) => backend.impose(register, time, clip),
  rates: (source, time, target) => backend.rates(source, time, target),
  stage: (command, dither) => backend.stage(command, dither),
});
