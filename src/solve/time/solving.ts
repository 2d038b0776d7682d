/** Schemes whose stages are transforms or solves, and not single commands of a backend. */
import type { Outcome } from '../linear/newton-krylov.js';

export type SolvingName = 'etdrk4' | 'esdirk4';

export interface SolvedStep {
  readonly time: number;
  readonly step: number;
  readonly end: number;
  /** The register of u, which was settled last, and those that may be overwritten. */
  readonly state: number;
  readonly free: readonly number[];
  /** Whether to give the backend the error estimate to measure. */
  readonly estimate: boolean;
  /** To be called on each stage, and on the result. */
  settle(register: number, time: number): Promise<void>;
  /** To be called at each evaluation. It counts that, and lets the run be interrupted. */
  evaluated(): Promise<void> | undefined;
}

export interface SolvingScheme {
  /** Prepares for a batch of steps of one length from a register. */
  begin(register: number, time: number, step: number): Promise<void>;
  /** Gives the register of the result. */
  step(setting: SolvedStep): Promise<number>;
  /** Each state's largest change in the last step, if the scheme's error is to be judged against that too. */
  changes?(): Promise<number[]>;
}

/** A stage's equations were not solved. A shorter step may cure that. */
export class UnsolvedStage extends Error {
  constructor(
    readonly state: number,
    readonly outcome: Outcome,
  ) {
    super('A stage was not solved');
  }
}
