/** One call that solves any problem, and says how accurate the result is. */
import type { RunEstimate } from '../analysis/estimate.js';
import type { ErrorNorms } from '../analysis/observe.js';
import { verdictOf } from '../analysis/verdict.js';
import { checkInside } from '../discrete/shape/region.js';
import { brief } from '../errors.js';
import type { Complex } from '../linalg/complex.js';
import { parameterValues } from '../model/constants.js';
import type { Evolution } from '../model/model.js';
import { readEvolution } from '../model/read-evolution.js';
import { Figure } from '../model/shape/figure.js';
import { Lattice } from '../model/shape/lattice.js';
import { openSource } from '../model/source.js';
import type { ProblemSpec } from '../model/spec.js';
import type { SteadyOptions } from '../model/steady-spec.js';
import type { Fields, Probe, SteadyResult } from '../solve/steady/result.js';
import type { SteadySpec } from '../structures/spec.js';
import type { Watching } from './checker.js';
import { startSimulation } from './checkpoint.js';
import type { Platform, SimulationOptions } from './options.js';
import { readProbes } from './requests.js';
import { type Outcome, searchRun, type SearchSetting } from './search.js';
import type { RunningSimulation } from './simulation.js';
import { solveEquilibrium } from './steady.js';
import type { DiagnosticValue, Simulation, SimulationInfo, Status } from './types.js';

export interface SolveOptions extends SimulationOptions, Omit<SteadyOptions, 'onGrid'>, Watching {}

const FROM_INFO = [
  'title',
  'description',
  'backend',
  'backendReason',
  'adapter',
  'precision',
  'kernel',
  'tuning',
  'axes',
  'coordinates',
  'depth',
] as const;
type FromInfo = Pick<SimulationInfo, (typeof FROM_INFO)[number]>;

/** A problem in time, at its end. It is plain data. */
export interface RunResult
  extends FromInfo, Pick<Status, 'steps' | 'evaluations' | 'scheme' | 'stopped'> {
  readonly analysis: 'time';
  readonly t: number;
  readonly points: readonly number[];
  /** With the outputs. In each array the first axis runs fastest. */
  readonly fields: Fields;
  readonly probes: readonly Probe[];
  /** The outputs that are one number, such as integrals. */
  readonly values?: Readonly<Record<string, number | Complex>>;
  /** Against the key `exact`, at the nodes. */
  readonly errors?: Readonly<Record<string, ErrorNorms>>;
  readonly diagnostics?: Readonly<Record<string, DiagnosticValue>>;
  /** Missing if it was not asked for, or, with a warning, if no second solution could be had. */
  readonly estimate?: RunEstimate;
  readonly warnings: readonly string[];
  /** `setup` and `stepping` are those of the run that is reported, and `checking` is all the rest. */
  readonly seconds: {
    readonly setup: number;
    readonly stepping: number;
    readonly checking: number;
  };
}

export type SolveResult = (RunResult | SteadyResult) & {
  /** The estimate in plain words. */
  readonly verdict: string;
};

/** One run, as the problem states it. `warnings` then has only what a look at the result can tell. */
export async function uncheckedRun(
  problem: string | ProblemSpec,
  options: SimulationOptions,
  platform: Platform,
  { signal, onProgress, driveFirst, resume }: SearchSetting,
): Promise<Outcome> {
  const began = performance.now();
  const simulation = await (resume?.() ?? startSimulation(problem, options, platform));
  const ready = performance.now();
  const points = simulation.info.axes.map(({ nodes }) => nodes.length);
  try {
    const stepping = await (driveFirst?.(simulation) ??
      simulation
        .advance(undefined, {
          signal,
          onProgress: (own) => onProgress?.({ ...own, stage: 'solving', points }),
        })
        .then(() => (performance.now() - ready) / 1000));
    const seconds = { setup: (ready - began) / 1000, stepping };
    return {
      simulation,
      options,
      isFirst: true,
      seconds,
      warnings: await simulation.checkResolution(),
    };
  } catch (error) {
    simulation.dispose();
    throw error;
  }
}

function stopWarnings({ system: { problem }, status, info }: RunningSimulation): string[] {
  if (!problem.stop) return [];
  if (status.stopped)
    return status.time === info.start ? ['The stop holds at the start, so no step was taken.'] : [];
  return [
    `The ${problem.stop.margin ? 'stop did not hold' : 'fields had not become steady'} by the end, t = ${brief(status.time, 6)}.`,
  ];
}

export async function resultOf(
  { simulation, seconds, estimate, warnings }: Outcome,
  probes: readonly (readonly number[])[],
  checking: number,
): Promise<RunResult> {
  const { info } = simulation;
  const { time: t, scheme, steps, evaluations, stopped } = simulation.status;
  const fields = await Promise.all(
    [...info.fields, ...info.outputs].map(async (name) => [name, await simulation.read(name)]),
  );
  return {
    analysis: 'time',
    ...(Object.fromEntries(FROM_INFO.map((key) => [key, info[key]])) as FromInfo),
    ...{ scheme, points: info.axes.map(({ nodes }) => nodes.length), t, steps, evaluations },
    seconds: { ...seconds, checking },
    fields: Object.fromEntries(fields),
    ...(stopped && { stopped }),
    ...(info.scalars && { values: await simulation.values() }),
    estimate,
    errors: info.exactFields.length > 0 ? await simulation.errors() : undefined,
    probes: await Promise.all(
      probes.map(async (at) => ({ at, values: await simulation.probe(at) })),
    ),
    diagnostics: info.diagnostics.length > 0 ? await simulation.diagnostics() : undefined,
    warnings: [...new Set([...simulation.warnings, ...warnings, ...stopWarnings(simulation)])],
  };
}

/** The seconds since `began` that did not go into the reported run. */
export const secondsBeside = ({ seconds }: Outcome, began: number): number =>
  Math.max(0, (performance.now() - began) / 1000 - seconds.setup - seconds.stepping);

async function solveInTime(
  problem: string | ProblemSpec,
  options: SolveOptions,
  platform: Platform,
): Promise<RunResult> {
  const { signal, onProgress, estimate = true } = options;
  // A bad point is refused before the run, not after it.
  const { domain, outline, grids, parameters } = readEvolution(openSource(problem, options));
  const probes = readProbes(options.probes, domain);
  if (outline && probes.length > 0) {
    const figure = new Figure(
      outline,
      domain,
      new Lattice(grids.axes),
      parameterValues(parameters),
    );
    probes.forEach((at, k) => checkInside(figure, at, `probes[${k}]`));
  }
  const began = performance.now();
  const outcome = await (estimate ? searchRun : uncheckedRun)(problem, options, platform, {
    signal,
    onProgress,
  });
  try {
    return await resultOf(outcome, probes, estimate ? secondsBeside(outcome, began) : 0);
  } finally {
    outcome.simulation.dispose();
  }
}

export async function solveProblem(
  problem: string | ProblemSpec | SteadySpec,
  options: SolveOptions,
  platform: Platform,
): Promise<SolveResult> {
  const { signal, onProgress } = options;
  const onGrid = (points: readonly number[]): void => {
    signal?.throwIfAborted();
    onProgress?.({ stage: 'solving', points, fraction: 0 });
  };
  const isSteady = !openSource(problem, options).root.get('time');
  const result = isSteady
    ? await solveEquilibrium(problem as string | SteadySpec, { ...options, onGrid }, platform)
    : await solveInTime(problem as string | ProblemSpec, options, platform);
  return {
    ...result,
    verdict: verdictOf(
      result.estimate,
      result.axes.map(({ name }) => name),
      result.warnings,
    ),
  };
}

/** Whether the problem asks by name for its grid to be chosen. Another grid would have other noise. */
export const asksForSearch = ({ grids, accuracy, noise }: Evolution): boolean =>
  !noise && grids.isFree && (grids.isAuto || Boolean(accuracy));

/** A simulation at its start. If the problem asks for it, a search first finds its grid, by solving it. */
export async function createOnItsGrid(
  problem: string | ProblemSpec,
  options: SimulationOptions,
  platform: Platform,
): Promise<Simulation> {
  if (!asksForSearch(readEvolution(openSource(problem, options))))
    return startSimulation(problem, options, platform);
  const found = await searchRun(problem, options, platform);
  found.simulation.dispose();
  const simulation = await startSimulation(problem, found.options, platform);
  simulation.stepper.tally.warnings.push(...found.warnings);
  return simulation;
}
