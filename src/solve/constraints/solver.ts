/** What the solvers of constraints and of the pressure have in common. */
import type { Backend } from '../../backend/backend.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import type { ParameterValues } from '../../language/evaluate.js';
import { describeFailure, type Outcome } from '../linear/newton-krylov.js';
import type { Level } from './level.js';

/** A solve has no answer, or did not find it. */
export interface Fault {
  readonly state: number;
  message(name: string, when: string): string;
}

/** There is none if the iteration converged. */
export function faultOf(state: number, outcome: Outcome, advice = ''): Fault | undefined {
  const message: Fault['message'] = (name, when) =>
    `the solve for ${name} did not converge at ${when}: ${describeFailure(outcome)}${advice}`;
  return outcome.isConverged ? undefined : { state, message };
}

export interface SolverSetting {
  readonly system: DiscreteSystem;
  readonly backend: Backend;
  /** Two registers that a solver may overwrite during a call. */
  readonly work: readonly [number, number];
  /** Of an iteration, as a share of its unknowns' sizes. */
  readonly tolerance: number;
  /** That of one connected part of a shape, or of the box. */
  level(part?: number): Level;
  parameters(): ParameterValues;
  /** Only the first warning on each `subject` is kept. */
  warn(subject: string, rest: string): void;
}

export interface Solver {
  /** Tells it that the state is a new batch's, or was edited. */
  expire(): void;
  /** It imposes the conditions that it needs, but leaves the backend's own to be imposed again. */
  solve(register: number, time: number, isEdited?: boolean): Promise<Fault | undefined>;
  /** Does what only a state that may be shown needs. */
  complete(register: number, time: number): Promise<Fault | undefined>;
}

export function copyStates(
  { system, backend: { algebra } }: SolverSetting,
  source: number,
  target: number,
): void {
  for (const state of system.states.keys())
    algebra.combine(algebra.at(target, state), [{ array: algebra.at(source, state), weight: 1 }]);
}

/** What a preparation must be repeated for. */
export const keyOf = ({ system, parameters }: SolverSetting): string => {
  const values = parameters();
  return `${system.problem.parameters.map(({ name }) => values.get(name))}`;
};
