/**
 * Under `scheme: auto`, whether the staged schemes or the implicit one take the next batch. Work is
 * counted and never timed, so runs repeat. The implicit scheme is tried once the others have spent what
 * a trial costs, and each lost trial doubles that wait, so a wrong guess wastes a bounded share.
 */
import { isPointPass } from '../../discrete/passes.js';
import { estimateSpectrum } from '../../discrete/spectrum.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import { totalOrder } from '../../language/derivative.js';
import type { Observation } from './control.js';
import { BATCH_COST, costsOf, costsOn } from './costs.js';
import { mayGoExponential } from './fit.js';
import type { Advance, Race, Tally } from './method.js';
import { needsHost } from './needs.js';
import {
  DEFAULT_SCHEME,
  EXPONENTIAL_SCHEME,
  hasIdleModes,
  IMPLICIT_SCHEME,
  implicitScheme,
  isStiff,
  ITERATIVE_SCHEME,
  likelyWork,
  LONGER_STEPS,
  NARROW_EVALUATIONS,
  STABILISED_SCHEME,
} from './policy.js';
import { spanOf } from './span.js';
import { isSolving, STAGED_SCHEMES, type StagedName } from './staged.js';

/** A pace is judged over so many steps. A trial of the implicit scheme takes about twice as many. */
const WINDOW = 24;
/** The implicit scheme must promise to be this much cheaper to get a trial, and be this much dearer to lose. */
const [PROMISE, MARGIN] = [2, 1.3];

const newRace = (): Race => ({ work: 0, time: 0, steps: 0, step: 0, spent: 0, losses: 0 });

/** At the start, the iterative scheme must promise to be this much cheaper, on a run of so many steps. */
const [SURE, TYPICAL_STEPS] = [3, 100];

/** Gives the run to the iterative scheme at once, if the spectrum alone shows that the others would take far longer. */
export function startIterative(
  system: DiscreteSystem,
  tally: Tally,
  now: Observation,
  hasHost: boolean,
): void {
  if (
    tally.evaluations > 0 ||
    tally.implicit ||
    implicitScheme(system, hasHost) !== ITERATIVE_SCHEME
  )
    return;
  const { step, setup } = costsOn(system, 'iterative', hasHost);
  const { spectrum, time } = now;
  const others = costsOf(system).stage * likelyWork(system, spectrum, time);
  if (others < SURE * TYPICAL_STEPS * step + setup || !mayGain(system, now)) return;
  tally.implicit = {
    isIterative: true,
    step: Math.min(spanOf(system.problem.timing) / 100, 100 / spectrum.radius),
    peaks: [],
  };
}

/** Whether the scheme that factors its matrices takes the next batch. */
export function goesImplicit(system: DiscreteSystem, tally: Tally, now: Observation): boolean {
  if (tally.implicit) return !tally.implicit.isIterative;
  if (needsHost(system.problem.timing)) return true;
  const isNarrow = system.passes.length > 0 && system.passes.every(isPointPass);
  // Once it has lost, only a trial brings it back.
  const hasLost = (tally.race?.losses ?? 0) > 0;
  // Later on, a wide spectrum may be that of a blow-up, and wide factors are too dear to guess with.
  const isGuess = system.problem.axes.length > 1 && tally.steps > 0;
  return (
    !hasLost &&
    !isGuess &&
    isStiff(system, now.spectrum, now.time, isNarrow ? NARROW_EVALUATIONS : undefined)
  );
}

/** The work for each unit of time of the better staged scheme, where the implicit one could take this step. */
function stagedPace(
  system: DiscreteSystem,
  { spectrum }: Observation,
  step: number,
  hasHost: boolean,
): number {
  const paces = ([DEFAULT_SCHEME, STABILISED_SCHEME] as const).map((name) => {
    const { stabilityLimit, stages } = STAGED_SCHEMES[name];
    const own = Math.min(step / LONGER_STEPS[name], stabilityLimit(spectrum));
    return stages(own * spectrum.radius) / own;
  });
  const [{ stage }, exponential] = [costsOf(system), costsOn(system, 'exponential', hasHost)];
  const own = Math.min(
    step / LONGER_STEPS[EXPONENTIAL_SCHEME],
    STAGED_SCHEMES[EXPONENTIAL_SCHEME].stabilityLimit(spectrum),
  );
  return Math.min(
    stage * Math.min(...paces),
    mayGoExponential(system) ? exponential.step / own : Infinity,
  );
}

/** The bounds count reactions between states as waves, but fast ones are usually near their balance. */
function mayGain(system: DiscreteSystem, { spectrum, report, time }: Observation): boolean {
  const reactions = report.monitored.map((size, k) =>
    totalOrder(system.monitors[k].term) === 0 ? size : 0,
  );
  return (
    hasIdleModes(system, spectrum, time) ||
    2 * estimateSpectrum(system, reactions).oscillation > spectrum.oscillation
  );
}

/** How many times cheaper the implicit scheme may be than a staged one at this pace. */
function likelyGain(implicitStep: number, { last, after }: Advance, race: Race): number {
  const { damping, oscillation } = after.spectrum;
  const step = race.time / race.steps;
  let longer = LONGER_STEPS[last.scheme === STABILISED_SCHEME ? STABILISED_SCHEME : DEFAULT_SCHEME];
  if (last.reason === 'stability') {
    // With damping the stabilised scheme was tried, and accuracy held it to about two of these steps.
    const isDamped = last.scheme === DEFAULT_SCHEME && Math.max(...damping) > 2 * oscillation;
    longer = LONGER_STEPS[STABILISED_SCHEME] * (isDamped ? 2 : 10);
  }
  return race.work / race.time / (implicitStep / (longer * step));
}

/** An attempt at a batch from `start`. It has no `scheme` if the matrices were factored, and no `advance` if it was dropped. */
export interface Attempt {
  readonly start: Observation;
  readonly scheme?: StagedName;
  readonly evaluations: number;
  readonly advance?: Advance;
}

/** Counts an attempt, and hands the run over if the other side would be faster. */
export function judgeRace(
  system: DiscreteSystem,
  tally: Tally,
  { start, scheme, evaluations, advance }: Attempt,
  hasHost: boolean,
): void {
  const { timing } = system.problem;
  const costs = costsOf(system);
  const each =
    scheme && isSolving(scheme)
      ? costsOn(system, scheme === EXPONENTIAL_SCHEME ? 'exponential' : 'iterative', hasHost)
          .evaluation
      : costs.stage;
  const work = BATCH_COST + (advance?.work ?? evaluations * each);
  tally.work = (tally.work ?? 0) + work;
  const implicit = implicitScheme(system, hasHost);
  if (!implicit || tally.isPushed) return;
  const [isIterative, iterative] = [
    implicit === ITERATIVE_SCHEME,
    costsOn(system, 'iterative', hasHost),
  ];
  const race = (tally.race ??= newRace());
  race.work += work;
  race.spent += work;
  if (!advance) return;
  const { after, count, last } = advance;
  race.time += after.time - start.time;
  race.steps += count;
  // A step of the iterative scheme may cost far more than was reckoned, so its work closes a window too.
  const isDear = last.scheme === ITERATIVE_SCHEME && race.work > WINDOW * iterative.step;
  if (race.steps < WINDOW && !isDear) return;
  const pace = race.work / race.time;

  if (last.scheme === IMPLICIT_SCHEME || last.scheme === ITERATIVE_SCHEME) {
    const { step } = last.scheme === IMPLICIT_SCHEME ? tally.implicit! : (tally.last ?? last);
    const isGrowing = step > 3 * race.step;
    const rival = Math.min(stagedPace(system, after, step, hasHost), race.stagedPace ?? Infinity);
    if (!isGrowing && pace > MARGIN * rival) {
      tally.implicit = undefined;
      Object.assign(race, { spent: 0, losses: race.losses + 1 });
    } else if (!isGrowing) {
      // The pace that was measured belongs to a time that is now past.
      race.stagedPace = undefined;
    }
    race.step = step;
  } else if (last.reason !== 'landing') {
    const [step, setup] = isIterative
      ? [iterative.step, iterative.setup]
      : [costs.implicitStep, costs.factors + costs.setup];
    const gain = likelyGain(step, advance, race);
    const trial = 2 * WINDOW * step + setup;
    const wait = trial * 2 ** race.losses;
    if (
      gain > PROMISE &&
      race.spent > wait &&
      pace * (timing.end - after.time) > 2 * trial &&
      mayGain(system, after)
    ) {
      tally.implicit = {
        step: 4 * last.step,
        peaks: after.report.sizes.slice(),
        ...(isIterative && { isIterative }),
      };
      Object.assign(race, { step: 16 * last.step, stagedPace: pace });
    }
  }
  Object.assign(race, { work: 0, time: 0, steps: 0 });
}
