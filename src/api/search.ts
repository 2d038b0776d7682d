/** Runs a problem in time, checks the result, and tries better grids and steps until it is accurate. */
import { HIDDEN } from '../analysis/cautions.js';
import { verdictWarnings } from '../analysis/doubts.js';
import type { RunEstimate } from '../analysis/estimate.js';
import { scaleOf, type Snapshot } from '../analysis/history.js';
import { countsOf, nextGrid, UNRESOLVED, WIDENING } from '../analysis/next-grid.js';
import { noRoughness, peakOf, roughnessOf } from '../analysis/roughness.js';
import { isRandom } from '../analysis/second-run.js';
import { unresolved } from '../discrete/features.js';
import { pointCount, volume } from '../discrete/grid.js';
import { InputError, NumericalError } from '../errors.js';
import { type Axis, type GridPlan, planOf } from '../model/grid.js';
import { readEvolution } from '../model/read-evolution.js';
import { openSource } from '../model/source.js';
import type { ProblemSpec } from '../model/spec.js';
import { agree, blamed, diagnosed, type Failure, isExplained, remedyOf } from './blame.js';
import { type Check, Checker, type Watching } from './checker.js';
import { startSimulation } from './checkpoint.js';
import type { PlannedOptions, Platform, SimulationOptions } from './options.js';
import type { RunningSimulation } from './simulation.js';
import { OutOfWork, Trial } from './trial.js';

/** What the search has chosen for a run. */
type Choices = Pick<PlannedOptions, 'plan' | 'backend'> & { readonly tolerance?: number };

export interface Seconds {
  readonly setup: number;
  readonly stepping: number;
}

export interface Outcome {
  /** At its end. The caller disposes of it. */
  readonly simulation: RunningSimulation;
  /** The options that make the same run again. */
  readonly options: PlannedOptions;
  readonly isFirst: boolean;
  readonly seconds: Seconds;
  readonly estimate?: RunEstimate;
  /** What there is to say of its accuracy. */
  readonly warnings: readonly string[];
}

export interface SearchSetting extends Watching {
  /** Times of the clock before the end at which the user is given results. */
  readonly reported?: readonly number[];
  /** Makes the first run in place of a plain one, and gives the seconds of stepping. The snapshots grow as it goes. */
  driveFirst?(simulation: RunningSimulation, snapshots?: readonly Snapshot[]): Promise<number>;
  /** The snapshots of a resumed run, from before its checkpoint. */
  readonly earlier?: readonly Snapshot[];
  /** Opens a run that is under way. Its grid and its steps then stay. */
  resume?(): Promise<RunningSimulation>;
}

interface Run {
  readonly trial: Trial;
  readonly choices: Choices;
  readonly seconds: Seconds;
  readonly failure?: Failure;
}
type Checked = Run & Check;

const MOST_RUNS = 12;
/** However long the first run was, the others may take so many times that. */
const AFTER_FIRST = 6;
const MOST_FAILURES = 3;
/** A later run is kept only if its error is at most this share of the best so far. */
const BETTER = 0.8;
/** The first run has no bound on its work, so its grid has one on its points. */
const MOST_UNTRIED = 2 ** 17;
/** Each grid aims at this share of the accuracy, so that one more is seldom needed. */
const AIM = 0.3;
/** The tolerance of the steps is at most this share of the accuracy. It is of a field's size, and not its variation. */
const FOR_STEPS = 1 / 15;
/** An error that falls by less than this has stalled. After so many stalls in a row the aim is out of reach. */
const [PROGRESS, MOST_STALLS] = [0.5, 3];
/** The grid's error is at most about so many times the roughness, as after a wave has run a thousand radians. */
const OF_ROUGHNESS = 100;
/** Roundings gather to about so many over a run. */
const ROUNDINGS = 30;

const errorOf = ({ comparison, blindSpots }: Check): number =>
  blindSpots.length > 0 || !comparison ? Infinity : comparison.estimate.relative;

const shortest = ({ nodes }: Pick<Axis, 'nodes'>): number =>
  nodes.reduce((least, x, k) => (k > 0 ? Math.min(least, x - nodes[k - 1]) : least), Infinity);

class Search {
  private readonly checker: Checker;
  private readonly isGridFree: boolean;
  private readonly isToleranceFree: boolean;
  private readonly open: RunningSimulation[] = [];
  private stalls = 0;
  private widening: number;

  constructor(
    private readonly problem: string | ProblemSpec,
    private readonly options: SimulationOptions,
    private readonly platform: Platform,
    private readonly setting: SearchSetting,
  ) {
    const source = openSource(problem, options);
    const model = readEvolution(source);
    this.checker = new Checker(model, { ...options, ...setting }, platform);
    this.widening = WIDENING[model.domain.length - 1];
    this.isGridFree = !setting.resume && model.grids.isFree;
    this.isToleranceFree =
      !setting.resume &&
      model.timing.step === 'auto' &&
      !source.overrides.tolerance &&
      !source.root.get('time')!.get('tolerance');
  }

  private optionsFor({ plan, tolerance, backend }: Choices): PlannedOptions {
    const { options } = this;
    return {
      ...options,
      plan,
      tolerance: tolerance ?? options.tolerance,
      backend: backend ?? options.backend,
    };
  }

  private async run(choices: Choices): Promise<Run> {
    const { checker, setting } = this;
    const [isFirst, began] = [this.open.length === 0, performance.now()];
    const simulation = await (setting.resume?.() ??
      startSimulation(this.problem, this.optionsFor(choices), this.platform));
    this.open.push(simulation);
    const ready = performance.now();
    const { axes, timing } = simulation.system.problem;
    const trial = new Trial(simulation, [...(setting.reported ?? []), timing.end], setting.earlier);
    if (!isFirst) trial.allowance = checker.budget;
    let [stepping, failure]: [number?, Failure?] = [];
    try {
      if (isFirst && setting.driveFirst)
        await trial.watch(
          async () => void (stepping = await setting.driveFirst!(simulation, trial.snapshots)),
        );
      else await trial.run(checker.advanceOptions('solving', axes));
    } catch (error) {
      if (!(error instanceof NumericalError) || (isFirst && isExplained(error, trial))) throw error;
      failure = { error, history: await trial.history() };
    } finally {
      checker.budget = isFirst
        ? Math.max(checker.budget, AFTER_FIRST * trial.work)
        : checker.budget - trial.work;
    }
    const seconds = {
      setup: (ready - began) / 1000,
      stepping: stepping ?? (performance.now() - ready) / 1000,
    };
    return { trial, choices, seconds, failure };
  }

  /** More points cost their own number, and shorter steps. A stabilised or implicit scheme pays less than the square. */
  private isAffordable({ trial }: Run, plan: GridPlan): boolean {
    const { shape, problem } = trial.simulation.system;
    const ratios = plan.map((own, k) =>
      typeof own === 'number'
        ? own / shape[k]
        : shortest(problem.axes[k]) / shortest({ nodes: own }),
    );
    const steps = Math.min(Math.max(1, ...ratios), plan.length === 1 ? 4 : 30);
    return (trial.work * steps * volume(countsOf(plan))) / pointCount(shape) <= this.checker.budget;
  }

  private betterGrid(
    run: Run,
    { history, standard }: Pick<Check, 'history' | 'standard'>,
    share: number,
    roughness = roughnessOf(history, standard),
  ): GridPlan | undefined {
    const { model, features } = this.checker;
    const axes = run.choices.plan ? model.grids.planned(run.choices.plan) : model.grids.axes;
    // Once the layers are found, the error that is left comes as much from the cells between them and the rest.
    if (peakOf(roughness) < UNRESOLVED && axes.some(({ isGraded }) => isGraded))
      this.widening *= Math.max(share ** 0.25, 0.5);
    const aim = {
      roughness,
      share,
      features,
      widening: this.widening,
      isEverywhere: this.stalls > 0,
      hasJumps: standard.norm === 'mean',
    };
    return this.isGridFree
      ? nextGrid(model, axes, aim, (plan) => this.isAffordable(run, plan))
      : undefined;
  }

  /** What to try after a result that is not accurate. */
  private improved(last: Checked, before?: Checked): Choices | undefined {
    const { accuracy } = this.checker;
    const { history, standard, comparison, choices } = last;
    const error = comparison?.parting?.resolution ?? comparison?.estimate.relative ?? 1;
    const share = Math.min((AIM * accuracy) / error, comparison?.parting ? 0.1 : 1);
    const roughness = roughnessOf(history, standard);
    const peak = peakOf(roughness);
    const hasStalled =
      before &&
      error > PROGRESS * errorOf(before) &&
      (peak < UNRESOLVED || standard.norm === 'mean');
    this.stalls = hasStalled && error > accuracy ? this.stalls + 1 : 0;
    if (this.stalls >= MOST_STALLS) return undefined;

    const levels = history.system.states
      .map((_, state) => scaleOf(history, state))
      .flatMap(({ size, variation }) =>
        variation < Infinity ? Math.max(1, size / variation) : [],
      );
    // The state with the lowest level sets the steps, and the others mostly change on its scale of time.
    const [level, highest] =
      levels.length > 0 ? [Math.min(...levels), Math.max(...levels)] : [1, 1];
    const isOfSteps =
      comparison !== undefined &&
      error > accuracy &&
      (OF_ROUGHNESS * peak < error || this.stalls > 0 || Boolean(comparison?.parting));
    const present = history.system.problem.timing.tolerance;
    const wanted = Math.min(
      (FOR_STEPS * accuracy) / level,
      present * (isOfSteps ? Math.min(Math.max(share, 0.01), 0.2) : 1),
    );
    // Where waves alone limit the step, the system takes a looser tolerance than it was given.
    const isToleranceFree =
      this.isToleranceFree && present <= (choices.tolerance ?? this.checker.model.timing.tolerance);
    // On a grid that stays, only steps that were the likely cause are worth another run.
    const tightens =
      isToleranceFree &&
      wanted < present / 2 &&
      (this.isGridFree || isOfSteps || wanted < present / 10);
    const isAuto =
      (this.options.backend ?? 'auto') === 'auto' && !this.options.device && !this.setting.resume;
    const rounding = ROUNDINGS * 2 ** -24 * highest;
    const needsFloat64 = isAuto && rounding > AIM * accuracy;
    const isRounded = needsFloat64 && history.epsilon > 1e-10;
    const others: Choices = {
      ...choices,
      tolerance: tightens ? Math.max(wanted, 1e-13) : choices.tolerance,
      backend: needsFloat64 ? 'cpu' : choices.backend,
    };
    const changes = others.tolerance !== choices.tolerance || isRounded;
    const isOfGrid = !comparison || OF_ROUGHNESS * peak >= error;
    // One grid has shown that more points do not help, and the steps are given.
    if (!isOfGrid && this.stalls > 0 && !isToleranceFree) return undefined;
    const needsPoints = isOfGrid || this.stalls > 0 || this.missesData(history.system.problem.axes);
    const plan =
      (needsPoints && !(isRounded && error < 3 * rounding)) || !changes
        ? this.betterGrid(last, last, share, roughness)
        : undefined;
    // In more dimensions, steps far more exact than the grid are most of the cost.
    const loosens = plan && plan.length > 1 && isToleranceFree && !isOfSteps && !choices.tolerance;
    if (plan)
      return { ...others, plan, ...(loosens && { tolerance: (FOR_STEPS * accuracy) / level }) };
    return changes && this.stalls < 2 && 2 * last.trial.work <= this.checker.budget
      ? others
      : undefined;
  }

  private missesData(axes: readonly Axis[]): boolean {
    return this.isGridFree && unresolved(this.checker.features, axes, HIDDEN).length > 0;
  }

  /** The default grid, unless the data alone show that it cannot serve. */
  private firstChoices(): Choices {
    const { model, accuracy, features } = this.checker;
    const [{ axes }, tolerance] = [model.grids, Math.max(FOR_STEPS * accuracy, 1e-13)];
    const roughness = noRoughness(axes);
    const aim = {
      roughness,
      share: 1,
      features,
      widening: this.widening,
      isEverywhere: false,
      hasJumps: false,
    };
    return {
      tolerance: this.isToleranceFree && tolerance < model.timing.tolerance ? tolerance : undefined,
      plan: this.missesData(axes)
        ? nextGrid(model, axes, aim, (plan) => volume(countsOf(plan)) <= MOST_UNTRIED)
        : undefined,
    };
  }

  /** Chaos is taken for certain once a better run parts from its check too. */
  private isChaotic({ comparison }: Checked, before?: Checked): boolean {
    const parting = comparison?.parting;
    if (!parting) return false;
    if (isRandom(this.checker.model) || before?.comparison?.parting)
      return !this.isGridFree || parting.resolution <= 10 * this.checker.accuracy;
    return parting.isSudden && !this.isGridFree;
  }

  private outcomeOf(best: Checked, isChaotic: boolean, setback?: NumericalError): Outcome {
    const { trial, choices, seconds, comparison, history, blindSpots } = best;
    const { simulation } = trial;
    const { lostAt, resolution } = (isChaotic && comparison?.parting) || {};
    const estimate = comparison && {
      ...comparison.estimate,
      converged: comparison.estimate.converged && blindSpots.length === 0,
      ...(lostAt !== undefined && { lostAt, resolution }),
    };
    const { axes } = simulation.system.problem;
    const warnings = verdictWarnings(history, estimate, {
      accuracy: this.checker.accuracy,
      worst: comparison?.worst,
      isSearched: this.isGridFree,
      remedy:
        estimate?.converged || isChaotic || blindSpots.length > 0 ? undefined : remedyOf(history),
      setback,
    });
    const options = this.optionsFor({ ...choices, plan: choices.plan && planOf(axes) });
    return {
      simulation,
      options,
      isFirst: simulation === this.open[0],
      seconds,
      estimate,
      warnings: [...blindSpots, ...warnings],
    };
  }

  private async find(): Promise<Outcome> {
    const { accuracy } = this.checker;
    let choices: Choices | undefined = this.firstChoices();
    let [best, before]: Checked[] = [];
    const failed: Run[] = [];
    for (let count = 0; choices && count < MOST_RUNS; count++) {
      const run: Run | undefined = await this.run(choices).catch((error: unknown) => {
        // A grid of our own choosing may be too large, or not suit the basis.
        if (count > 0 && (error instanceof OutOfWork || error instanceof InputError))
          return undefined;
        throw error;
      });
      if (!run) break;
      const { failure } = run;
      if (failure) {
        const other = failed.at(-1)?.failure;
        if (!this.isGridFree && !best) throw await diagnosed(failure, run.trial, this.checker);
        if (other && agree(other, failure.error)) throw blamed(other, pointsOf(run), failure.error);
        if (failed.push(run) === MOST_FAILURES || isExplained(failure.error, run.trial)) break;
        this.stalls = 1;
        const plan = this.betterGrid(
          run,
          { history: failure.history, standard: this.checker.standardFor(failure.history) },
          0.05,
        );
        choices = plan && { ...choices, plan };
        continue;
      }
      const last: Checked = { ...run, ...(await this.checker.check(run.trial, !this.isGridFree)) };

      if (this.isChaotic(last, before)) return this.outcomeOf(last, true);
      if (
        !best ||
        errorOf(last) <= Math.max(BETTER * errorOf(best), accuracy) ||
        errorOf(best) > UNRESOLVED
      )
        best = last;
      if (errorOf(last) <= accuracy && !this.missesData(last.history.system.problem.axes))
        return this.outcomeOf(last, false);
      [choices, before] = [this.improved(last, before), last];
      for (const simulation of this.open)
        if (simulation !== best.trial.simulation) simulation.dispose();
    }
    const [first, latest] = [failed[0], failed.at(-1)];
    if (best)
      return this.outcomeOf(
        best,
        Boolean(best.comparison?.parting?.isSudden),
        latest?.failure!.error,
      );
    throw blamed(
      first.failure!,
      pointsOf(latest!),
      latest === first ? undefined : latest!.failure!.error,
    );
  }

  async outcome(): Promise<Outcome> {
    let found: Outcome | undefined;
    try {
      return (found = await this.find());
    } finally {
      for (const simulation of this.open)
        if (simulation !== found?.simulation) simulation.dispose();
    }
  }
}

const pointsOf = ({ trial }: Run): number[] =>
  trial.simulation.info.axes.map(({ nodes }) => nodes.length);

export const searchRun = (
  problem: string | ProblemSpec,
  options: SimulationOptions,
  platform: Platform,
  setting: SearchSetting = {},
): Promise<Outcome> => new Search(problem, options, platform, setting).outcome();
