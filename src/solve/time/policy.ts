/** The one policy for choosing among the time methods. */
import { isFloating } from '../../discrete/constraints.js';
import type { Spectrum } from '../../discrete/spectrum.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import { totalOrder } from '../../language/derivative.js';
import type { Timing } from '../../model/timing.js';
import { costsOf, costsOn } from './costs.js';
import { mayGoExponential, mayIterate } from './fit.js';
import { isSolving, isStaged, STAGED_SCHEMES, type StagedName } from './staged.js';

/** What `scheme: auto` starts on, what it takes where diffusion sets the step, and what where that is very stiff. */
export const DEFAULT_SCHEME = 'ssp-rk54';
export const STABILISED_SCHEME = 'rkc2';
export const IMPLICIT_SCHEME = 'radau';
/** What it takes where the stiff terms have constant factors, and in place of a factorisation that is too large. */
export const EXPONENTIAL_SCHEME = 'etdrk4';
export const ITERATIVE_SCHEME = 'esdirk4';

/** At one tolerance, how many times longer an implicit scheme's steps are than these schemes' accurate ones. */
export const LONGER_STEPS = {
  [DEFAULT_SCHEME]: 2,
  [STABILISED_SCHEME]: 14,
  [EXPONENTIAL_SCHEME]: 2,
};

/** From this step × radius, four stages of the stabilised scheme cost less than half as much as the default. */
export const WORTHWHILE_REACH = 8;

/** The staged schemes that a run may take. It starts on the first. */
export function stagedSchemes({ scheme }: Timing): StagedName[] {
  return isStaged(scheme) ? [scheme] : [DEFAULT_SCHEME, STABILISED_SCHEME];
}

/** Typical numbers of steps where accuracy sets them: at fourth order, and at second for a tolerance. */
const ACCURATE_STEPS = 200;
const secondOrderSteps = (tolerance: number): number => 2.5 / Math.sqrt(tolerance);

/** A rough count of a whole run's evaluations. */
function likelyEvaluations(
  { start, end, step, scheme, tolerance }: Timing,
  spectrum: Spectrum,
): number {
  const [explicit, stabilised] = (
    [
      [DEFAULT_SCHEME, ACCURATE_STEPS],
      [STABILISED_SCHEME, secondOrderSteps(tolerance)],
    ] as const
  ).map(([name, accurate]) => {
    const { stabilityLimit, stages } = STAGED_SCHEMES[name];
    const steps =
      step === 'auto'
        ? Math.max(accurate, (end - start) / stabilityLimit(spectrum))
        : (end - start) / step;
    return steps * stages(((end - start) / Math.max(steps, 1)) * spectrum.radius);
  });
  if (isSolving(scheme)) return 10 * (step === 'auto' ? ACCURATE_STEPS : (end - start) / step);
  if (scheme === 'auto') return (step === 'auto' ? Math.min : Math.max)(explicit, stabilised);
  return scheme === STABILISED_SCHEME ? stabilised : explicit;
}

/** In evaluations of an explicit scheme. */
export interface ExponentialCosts {
  readonly step: number;
  readonly setup: number;
}

/** Nothing if `scheme: auto` may not take the exponential scheme. */
export function exponentialCosts(
  system: DiscreteSystem,
  hasHost: boolean,
): ExponentialCosts | undefined {
  if (!mayGoExponential(system)) return undefined;
  const [{ stage }, { step, setup }] = [costsOf(system), costsOn(system, 'exponential', hasHost)];
  return { step: step / stage, setup: setup / stage };
}

/** The steps of a typical exponential run, as on the common pattern-forming equations. */
const exponentialSteps = (tolerance: number): number => 7 / tolerance ** (1 / 4);

function exponentialRun(
  { start, end, tolerance }: Timing,
  spectrum: Spectrum,
  { step, setup }: ExponentialCosts,
): number {
  const limit = STAGED_SCHEMES[EXPONENTIAL_SCHEME].stabilityLimit(spectrum);
  return setup + step * Math.max(exponentialSteps(tolerance), (end - start) / limit);
}

/** A smaller promise is left to a trial, so that a run does not begin by compiling what it may not use. */
const SURE_GAIN = 2;

/** Whether the spectrum alone shows that the exponential scheme does better than the explicit ones. */
export const favoursExponential = (
  timing: Timing,
  spectrum: Spectrum,
  costs: ExponentialCosts,
): boolean =>
  SURE_GAIN * exponentialRun(timing, spectrum, costs) < likelyEvaluations(timing, spectrum);

/** Whether a run on a device would take the exponential scheme from its first step. */
export function startsExponential(system: DiscreteSystem, spectrum: Spectrum): boolean {
  const [{ timing }, costs] = [system.problem, exponentialCosts(system, false)];
  return costs ? favoursExponential(timing, spectrum, costs) : timing.scheme === EXPONENTIAL_SCHEME;
}

/** The worth in explicit evaluations of a whole run without an implicit scheme. */
export function likelyWork(system: DiscreteSystem, spectrum: Spectrum, time: number): number {
  const [timing, costs] = [
    { ...system.problem.timing, start: time },
    exponentialCosts(system, true),
  ];
  return Math.min(
    likelyEvaluations(timing, spectrum),
    costs ? exponentialRun(timing, spectrum, costs) : Infinity,
  );
}

/** An implicit run in one dimension costs about as much as this many explicit evaluations. */
const IMPLICIT_EVALUATIONS = 1e5;
/** The same where every derivative is in cells, whose band is about a tenth as wide as a spline's. */
export const NARROW_EVALUATIONS = 1e4;

/** The shortest waves are idle if they decay by so many e-folds over the run, however fast they drift. */
const LONG_DEAD = 1e4;

/** Whether the implicit scheme's matrix is singular: a pressure, or a field whose level is free, makes it so. */
export const lacksInverse = (system: DiscreteSystem): boolean =>
  Boolean(system.problem.flow) || system.states.some((_, state) => isFloating(system, state));

/** In steps of the iterative scheme. It is three times a typical run, since a poor preconditioner costs that. */
const ITERATIVE_RUN = 450;

/** Whether `scheme: auto` may take the implicit scheme that factors its matrices. */
function mayGoImplicit(system: DiscreteSystem): boolean {
  const { timing, axes } = system.problem;
  if (
    timing.scheme !== 'auto' ||
    timing.step !== 'auto' ||
    system.problem.noise ||
    lacksInverse(system)
  )
    return false;
  if (axes.length === 1) return true;
  if (system.region) return false;
  const { isAffordable, implicitRun, iterative } = costsOf(system);
  return isAffordable && (!mayIterate(system) || implicitRun < ITERATIVE_RUN * iterative.step);
}

/** The implicit scheme that `scheme: auto` may take on a backend, if there is one. */
export function implicitScheme(
  system: DiscreteSystem,
  hasHost: boolean,
): typeof IMPLICIT_SCHEME | typeof ITERATIVE_SCHEME | undefined {
  if (system.problem.noise) return undefined;
  if (hasHost && mayGoImplicit(system)) return IMPLICIT_SCHEME;
  return system.problem.axes.length > 1 && mayIterate(system) ? ITERATIVE_SCHEME : undefined;
}

/** Plain waves on an even grid are as fast as their limit, so longer steps would only blur them. */
export function hasIdleModes(
  { problem, monitors }: DiscreteSystem,
  spectrum: Spectrum,
  time: number,
): boolean {
  const { timing, axes } = problem;
  return (
    Math.max(...spectrum.damping) > 2 * spectrum.oscillation ||
    Math.max(...spectrum.damping) * (timing.end - time) > LONG_DEAD ||
    axes.some(({ uniform }) => !uniform) ||
    monitors.some(({ term }) => totalOrder(term) > 2) ||
    // A complex field's short waves are faster than its long ones by far more than a plain wave's are.
    spectrum.oscillation * (timing.end - time) >
      (problem.complex.length > 0 ? 1 : 100) * IMPLICIT_EVALUATIONS
  );
}

/** Whether the spectrum alone shows that `scheme: auto` does better with the implicit scheme from `time` on. */
export function isStiff(
  system: DiscreteSystem,
  spectrum: Spectrum,
  time: number,
  evaluations = IMPLICIT_EVALUATIONS,
): boolean {
  if (!mayGoImplicit(system) || !hasIdleModes(system, spectrum, time)) return false;
  const { implicitRun, stage } = costsOf(system);
  const reckoned = implicitRun / stage;
  return likelyWork(system, spectrum, time) > Math.max(evaluations, reckoned);
}
