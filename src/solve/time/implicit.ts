/** What the stepper asks of an implicit scheme, which takes its own steps on the host. */
export interface ImplicitRequest {
  /** The state at `time`, to be left as it is. */
  readonly register: number;
  readonly time: number;
  readonly target: number;
  readonly most: number;
  /** The step to try first, and the bounds on it. */
  readonly step: number;
  readonly shortest: number;
  readonly longest: number;
  /** For each state, a size below which its errors no longer count as relative. */
  readonly floors: readonly number[];
  onPause(time: number): void;
}

export interface ImplicitResult {
  readonly register: number;
  readonly time: number;
  readonly count: number;
  readonly evaluations: number;
  /** The last step taken, and the one to try next. */
  readonly step: number;
  readonly nextStep: number;
}

export interface ImplicitMethod {
  run(request: ImplicitRequest): Promise<ImplicitResult>;
}
