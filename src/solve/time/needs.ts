/** What a run's time methods need of a backend. */
import { needsOf, type StageNeeds } from '../../backend/backend.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import type { Timing } from '../../model/timing.js';
import { hasSwitch } from './fit.js';
import { stagedSchemes } from './policy.js';
import { isStaged, STAGED_SCHEMES } from './staged.js';

/** Whether the problem names a method that works on the host's own arrays. */
export const needsHost = ({ scheme }: Timing): boolean => scheme !== 'auto' && !isStaged(scheme);

/** The most registers in use at once: u, the batch's start, the stages, and the estimate's. */
export function registersNeeded(system: DiscreteSystem): number {
  const { timing } = system.problem;
  const forSwitches = Number(hasSwitch(system));
  const counts = stagedSchemes(timing).map((name) => {
    const { registers, estimateRegisters } = STAGED_SCHEMES[name];
    return registers + (timing.step === 'auto' ? estimateRegisters + forSwitches : 0);
  });
  return 2 + (needsHost(timing) ? 0 : Math.max(...counts));
}

export function stageNeeds(timing: Timing): StageNeeds {
  const setting = { time: 0, step: 1, state: 0, free: [1, 2, 3, 4] };
  const estimate = timing.step === 'auto' ? 5 : undefined;
  const needs = stagedSchemes(timing).flatMap(
    (name) => STAGED_SCHEMES[name].step?.(3)(setting, estimate).map(needsOf) ?? [],
  );
  const any = (part: keyof StageNeeds): boolean => needs.some((own) => own[part]);
  return {
    usesSecond: any('usesSecond'),
    usesResult: any('usesResult'),
    usesAccumulator: any('usesAccumulator'),
  };
}
