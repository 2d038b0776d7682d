/** The staged schemes as a time method: a control plans each batch, the backend runs it, and the control judges it. */
import { AdaptiveControl } from './adaptive.js';
import { runBatch } from './batch.js';
import type { Control, Observation } from './control.js';
import { FixedControl } from './fixed.js';
import { type Advance, blowUp, type Run, type StepRequest, type TimeMethod } from './method.js';

export class StagedMethod implements TimeMethod {
  readonly control: Control;

  constructor(private readonly run: Run) {
    const { system, backend, events } = run;
    const { timing } = system.problem;
    const stateNames = system.states.map(({ name }) => name);
    this.control =
      timing.step === 'auto'
        ? new AdaptiveControl({ timing, epsilon: backend.epsilon, stateNames, events })
        : new FixedControl(timing, timing.step);
  }

  async attempt({
    register: start,
    before,
    tally,
    target,
    most,
    onPause,
  }: StepRequest): Promise<Advance | undefined> {
    const {
      control,
      run: { system, backend, observe },
    } = this;
    const memory = structuredClone(control.memory);
    const batch = control.plan(before, target, most);
    const setting = {
      stepsTaken: tally.steps,
      imposesEachStage: system.problem.timing.boundary === 'stage',
    };
    let register: number, after: Observation;
    try {
      register = await runBatch(backend, batch, start, setting, onPause);
      after = await observe(register, batch.end);
    } catch (error) {
      // An interrupted batch leaves no trace, so that going on gives what an unbroken run gives.
      control.memory = memory;
      throw error;
    }
    const { scheme, step, reason, count } = batch;
    tally.evaluations += count * batch.stages;
    const verdict = control.judge(batch, before, after);
    if (verdict === 'retry') return undefined;
    if (verdict !== 'accept') throw blowUp(system, verdict.failed, batch.end, verdict.cause);
    return { register, after, count, last: { scheme, step, reason } };
  }
}
