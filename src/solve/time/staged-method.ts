/** The staged schemes as a time method: a control plans each batch, the backend runs it, and the control judges it. */
import type { Guard } from '../../discrete/guards.js';
import { AdaptiveControl } from './adaptive.js';
import { checksEnds, runBatch } from './batch.js';
import type { Control, Observation } from './control.js';
import { FixedControl } from './fixed.js';
import { refusal } from './guards/refusal.js';
import { type Runner, runWatched } from './guards/watch.js';
import { type Advance, blowUp, type Run, type StepRequest, type TimeMethod } from './method.js';
import { shortestStep } from './span.js';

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
      run: { system, backend, guards, observe },
    } = this;
    const memory = structuredClone(control.memory);
    const batch = control.plan(before, target, most);
    const setting = {
      stepsTaken: tally.steps,
      imposesEachStage: system.problem.timing.boundary === 'stage',
      hasSwitches: guards.hasSwitches,
    };
    const from = { register: start, seen: before };
    const run: Runner = (afterStage) =>
      runBatch(this.run, batch, start, setting, onPause, afterStage);
    let register: number, after: Observation, broken: Guard | undefined;
    try {
      if (system.problem.timing.step === 'auto') register = await run();
      else ({ register, broken } = await runWatched(guards, backend, from, batch.end, run));
      after = await observe(register, batch.end);
      broken ??= (await guards.breachOf(from, { register, seen: after }))?.guard;
    } catch (error) {
      // An interrupted batch leaves no trace, so that going on gives what an unbroken run gives.
      control.memory = memory;
      throw error;
    }
    const { scheme, step, reason, count } = batch;
    tally.evaluations +=
      count * batch.stages + (checksEnds(batch, setting.hasSwitches) ? count + 1 : 0);
    if (after.blown !== undefined || broken?.kind === 'edge') guards.relax(before);
    const { timing } = system.problem;
    const isForced = reason === 'accuracy' && step <= 1.01 * shortestStep(timing, before.time);
    if (isForced && (await guards.rescue(from))) return undefined;
    // A batch that breaks a guard is retried as one that blew up is.
    const judged = { ...after, blown: broken?.state ?? after.blown };
    const verdict = control.judge(batch, before, judged, guards.excused(step, before, after));
    if (verdict === 'accept') return { register, after, count, last: { scheme, step, reason } };
    if (verdict === 'retry' || (await guards.rescue(from))) return undefined;
    if (timing.step === 'auto') broken ??= guards.reached(before);
    if (broken && !verdict.isUnstable) throw refusal(system, broken, batch.end);
    throw blowUp(system, verdict.failed, batch.end, verdict.cause);
  }
}
