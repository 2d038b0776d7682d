/** A run of equal steps that needs no answer from the backend until its end. */
import type { Backend, StageCommand } from '../../backend/backend.js';
import type { NoiseDraw } from '../../backend/noise.js';
import type { Dynamics } from './dynamics.js';
import type { SolvingScheme } from './solving.js';
import { STAGED_SCHEMES, type StagedName } from './staged.js';

/** What sets the size of the step. */
export type StepReason = 'given' | 'stability' | 'accuracy' | 'landing' | 'noise';

export interface Batch {
  readonly scheme: StagedName;
  /** Evaluations in each step. */
  readonly stages: number;
  readonly step: number;
  readonly reason: StepReason;
  readonly count: number;
  /** Step k starts at origin + (first + k) × step, so the clock gathers no rounding error. */
  readonly origin: number;
  readonly first: number;
  readonly end: number;
  /** Whether to measure the error. `count` is then a multiple of the scheme's `stepsTogether`. */
  readonly estimate: boolean;
  /** With noise, what it is during the step round a time. */
  noiseAt?(time: number): NoiseDraw;
}

export interface BatchSetting {
  readonly stepsTaken: number;
  readonly imposesEachStage: boolean;
  /** Whether the rates jump with the states. */
  readonly hasSwitches: boolean;
  /** A register to leave as it is, besides the batch's start. */
  readonly spared?: number;
}

/**
 * Gives the backend a batch's commands as it is asked for them. It yields the time reached after each
 * stage, and any promise that it must wait for. It returns the register of the result.
 */
export type Stages = Generator<number | Promise<void>, number, void>;

/** Whether each step's end is evaluated too, for a switch that the stages would not see. */
export const checksEnds = (batch: Batch, hasSwitches: boolean): boolean =>
  hasSwitches && batch.estimate && STAGED_SCHEMES[batch.scheme].blindShare(batch.stages) > 0;

const startOfStep = ({ count, end, origin, first, step }: Batch, k: number): number =>
  k === count ? end : origin + (first + k) * step;

function drawNoise(backend: Backend, batch: Batch, k: number): void {
  if (batch.noiseAt) backend.drawNoise(batch.noiseAt(startOfStep(batch, k) + batch.step / 2));
}

/** The lowest numbers that are not taken, so that a backend allocates no more than it must. */
function freeRegisters(taken: readonly number[], count: number): number[] {
  const free: number[] = [];
  for (let register = 0; free.length < count; register++) {
    if (!taken.includes(register)) free.push(register);
  }
  return free;
}

/**
 * Fills (−½, ½) evenly over the steps, and depends on nothing else, so runs repeat. Each stage has
 * its own irrational stride: stages that moved together would round together, and so with a bias.
 */
export const ditherFor = (step: number, stage: number): number =>
  0.999 * (((step * Math.sqrt(stage + 1.5 - Math.sqrt(1.25)) + stage * Math.SQRT2) % 1) - 0.5);

/** A batch from the register `start`, which it leaves as it is. */
export function* stagesOf(
  { backend, dynamics }: { readonly backend: Backend; readonly dynamics: Dynamics },
  batch: Batch,
  start: number,
  { stepsTaken, imposesEachStage, hasSwitches, spared = start }: BatchSetting,
  afterStage?: (register: number, time: number) => Promise<void> | void,
): Stages {
  const { step, count, estimate } = batch;
  const scheme = STAGED_SCHEMES[batch.scheme];
  const [commandsFor, slots] = [scheme.step!(batch.stages), scheme.registers];
  const spansBatch = estimate && scheme.stepsTogether > 1;
  const timeAt = (k: number): number => startOfStep(batch, k);
  // rkc2 carries its increment apart from its stages, so those cannot be clipped.
  const clip = batch.scheme === 'rkc2' ? 'faces' : 'pushed';
  const kept = [start];
  let state = start;
  backend.impose(state, timeAt(0));
  function* halfStep(k: number, taken: readonly number[]): Stages {
    const [target] = freeRegisters([spared, ...kept, state, ...taken], 1);
    const staging = dynamics.stage(
      { time: timeAt(k), source: state, target, rate: step / 2, differences: [] },
      0,
    );
    if (staging) yield staging;
    return target;
  }
  let ahead = checksEnds(batch, hasSwitches) ? [yield* halfStep(0, [])] : [];
  for (let k = 0; k < count; k++) {
    drawNoise(backend, batch, k);
    const free = freeRegisters([spared, ...kept, state, ...ahead], slots + 1);
    const errors = estimate && !spansBatch ? free[slots] : undefined;
    const commands: StageCommand[] = commandsFor(
      { time: timeAt(k), step, state, free, hasSwitches },
      errors,
    );
    for (let index = 0; index < commands.length; index++) {
      const command = commands[index];
      const staging = dynamics.stage(command, ditherFor(stepsTaken + k, index));
      if (staging) yield staging;
      const next = commands.at(index + 1);
      const settling =
        (imposesEachStage || !next) &&
        dynamics.settle(command.target, next?.time ?? timeAt(k + 1), clip);
      if (settling) yield settling;
      const looking = afterStage?.(command.target, next?.time ?? timeAt(k + 1));
      if (looking) yield looking;
      yield timeAt(k) + (step * index) / commands.length;
    }
    state = commands[commands.length - 1].target;
    if (ahead.length > 0) {
      // Half an Euler step from each end gives the defect of the trapezoid rule, which sees any jump.
      const next = yield* halfStep(k + 1, ahead);
      const weight = scheme.blindShare(batch.stages) * scheme.shareOfJump(count);
      backend.measure(
        [...ahead, next].map((register) => ({ register, weight })),
        state,
      );
      ahead = [next];
    }
    if (spansBatch && (k + 1) % (count / 3) === 0) kept.push(state);
  }
  if (spansBatch) {
    // The published estimate holds dt L(u), whose float32 noise grows with the square of the stage
    // count. The third difference of the solution measures the same dt³ u''' without it.
    const scale = 1 / (6 * (count / 3) ** 3);
    const terms = [3, -3, 1].map((weight, k) => ({
      register: kept[k + 1],
      weight: weight * scale,
    }));
    backend.measure(terms, start);
  }
  return state;
}

/** Runs the stages that are left, and gives the register of the result. `onPause` hears the time reached whenever the backend has caught up. */
export async function runBatch(
  backend: Backend,
  stages: Stages,
  onPause: (time: number) => void,
): Promise<number> {
  for (;;) {
    const { done, value } = stages.next();
    if (done) return value;
    const wait = typeof value === 'number' ? backend.pause()?.then(() => onPause(value)) : value;
    if (wait) await wait;
  }
}

/** The same for a scheme that makes its own stages. `onEvaluation` hears of each, also in a batch that fails. */
export async function runSolvedBatch(
  { backend, dynamics }: { readonly backend: Backend; readonly dynamics: Dynamics },
  batch: Batch,
  start: number,
  { scheme, onEvaluation }: { scheme: SolvingScheme; onEvaluation(): void },
  onPause: (time: number) => void,
  afterStage?: (register: number, time: number) => Promise<void> | void,
): Promise<number> {
  const { step, count, estimate } = batch;
  const settle = async (register: number, time: number): Promise<void> => {
    await dynamics.settle(register, time);
    await afterStage?.(register, time);
  };
  let state = start;
  backend.impose(state, startOfStep(batch, 0));
  await scheme.begin(state, startOfStep(batch, 0), step);
  for (let k = 0; k < count; k++) {
    drawNoise(backend, batch, k);
    const [time, end] = [k, k + 1].map((own) => startOfStep(batch, own));
    const free = freeRegisters([start, state], STAGED_SCHEMES[batch.scheme].registers);
    const evaluated = (): Promise<void> | undefined => {
      onEvaluation();
      return backend.pause()?.then(() => onPause(time));
    };
    state = await scheme.step({ time, step, end, state, free, estimate, settle, evaluated });
  }
  return state;
}
