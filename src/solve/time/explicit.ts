/** One step of an explicit scheme, as backend commands. */
import type { StageCommand } from '../../backend/backend.js';
import type { Scheme } from './tableaux.js';

export interface StepSetting {
  readonly time: number;
  readonly step: number;
  /** The register of u, and those that may be overwritten. */
  readonly state: number;
  readonly free: readonly number[];
  readonly hasSwitches?: boolean;
}

/** The times of Y_0, Y_1, ... as shares of the step. */
export function stageTimes({ stages }: Scheme): number[] {
  const times = [0];
  for (const { earlier, rate } of stages) {
    times.push(earlier.reduce((total, share, j) => total + share * times[j + 1], rate));
  }
  return times;
}

/** Gives each of Y_1, Y_2, ... a slot, reusing those that no later stage reads. */
export function stageSlots({ stages }: Scheme): number[] {
  const slots: number[] = [];
  stages.forEach((_, made) => {
    const isNeeded = (j: number): boolean =>
      j === made - 1 || stages.slice(made + 1).some(({ earlier }) => earlier[j]);
    const taken = slots.filter((_, j) => isNeeded(j));
    slots.push([...stages.keys()].find((slot) => !taken.includes(slot))!);
  });
  return slots;
}

/** With `estimate`, that register gathers the error estimate, which the last stage measures. */
export function explicitStep(
  scheme: Scheme,
): (setting: StepSetting, estimate?: number) => StageCommand[] {
  const [times, slots] = [stageTimes(scheme), stageSlots(scheme)];
  const differences = scheme.stages.map(({ earlier }, i) =>
    [earlier.reduce((rest, share) => rest - share, 1), ...earlier]
      .map((weight, stage) => ({ stage, weight }))
      .filter(({ stage, weight }) => stage < i && weight !== 0),
  );
  return ({ time, step, state, free, hasSwitches }, estimate) => {
    const weights = (hasSwitches && scheme.estimateAtSwitch) || scheme.estimate;
    const registerOf = (stage: number): number => (stage === 0 ? state : free[slots[stage - 1]]);
    return scheme.stages.map(({ rate }, i) => ({
      time: time + times[i] * step,
      source: registerOf(i),
      target: registerOf(i + 1),
      rate: rate * step,
      differences: differences[i].map(({ stage, weight }) => ({
        register: registerOf(stage),
        weight,
      })),
      accumulator:
        estimate === undefined
          ? undefined
          : {
              register: estimate,
              feed: 0,
              keep: Math.min(i, 1),
              ofIncrement: 0,
              ofRate: step * weights[i],
              isMeasured: i === slots.length - 1,
            },
    }));
  };
}
