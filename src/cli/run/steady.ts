/** Runs a job without `time`: a boundary-value or eigenvalue problem, a beam or a plate. */
import { checkEquilibrium, solveEquilibrium } from '../../api/steady.js';
import { brief } from '../../errors.js';
import type { Grid } from '../../io/write/grid.js';
import { isPicture } from '../../io/write/index.js';
import type { Frame } from '../../io/write/writer.js';
import { NODE } from '../../node/platform.js';
import type { Fields, GridData, SteadyResult } from '../../solve/steady/result.js';
import { ProgressBar } from '../progress.js';
import type { Job, Solved } from './job.js';
import { aboutOf, chosenFields, Outputs } from './outputs.js';
import { complexText, type Summary } from './summary.js';

/** Points along each axis of a picture, by the number of axes. The nodes are too few to look smooth. */
const PICTURE_SAMPLES = [801, 121, 33];

function whereOf({
  iterative,
  depth,
}: SteadyResult): Pick<Summary, 'backend' | 'adapter' | 'precision' | 'kernel'> {
  const direct = depth ? 'sparse' : 'dense';
  const { backend = 'cpu', adapter, preconditioner: kernel = direct } = iterative ?? {};
  return { backend, ...(adapter && { adapter }), precision: 'f64', kernel };
}

function captionOf({ eigenvalues, frequencies, bucklingLoads }: SteadyResult, k: number): string {
  if (frequencies) return `mode ${k + 1}, ω = ${brief(frequencies[k], 6)}`;
  if (bucklingLoads) return `mode ${k + 1}, load ${brief(bucklingLoads[k], 6)}`;
  return `mode ${k + 1}, eigenvalue ${complexText(eigenvalues[k], 6)}`;
}

/** If any mode is complex, each gets its imaginary parts as further fields. */
function framesOf(result: SteadyResult, { fields, modes }: GridData): Frame[] {
  if (modes.length === 0) return [{ index: 0, fields }];
  const names = modes.some(({ imaginary }) => imaginary) ? Object.keys(fields) : [];
  return modes.map(({ fields, imaginary }, k) => {
    const parts = names.map((name) => [
      `${name}_imaginary`,
      imaginary?.[name] ?? fields[name].map(() => 0),
    ]);
    return {
      index: k + 1,
      caption: captionOf(result, k),
      fields: { ...fields, ...Object.fromEntries(parts) },
    };
  });
}

function listsOf({ eigenvalues, frequencies, bucklingLoads }: SteadyResult): Fields {
  const lists = {
    eigenvalues: eigenvalues.map(({ re }) => re),
    eigenvalues_imaginary: eigenvalues.some(({ im }) => im) ? eigenvalues.map(({ im }) => im) : [],
    frequencies,
    buckling_loads: bucklingLoads,
  };
  return Object.fromEntries(
    Object.entries(lists).flatMap(([name, list]) =>
      list?.length ? [[name, Float64Array.from(list)]] : [],
    ),
  );
}

const gridOf = ({ domain, coordinates }: SteadyResult, { axes, depth }: GridData): Grid => ({
  axes: axes.map((axis, k) => ({ ...axis, to: domain[k].to })),
  ...{ coordinates, depth },
});

async function write(
  paths: readonly string[],
  job: Job,
  result: SteadyResult,
  data: GridData,
): Promise<string[]> {
  if (paths.length === 0) return [];
  const frames = framesOf(result, data);
  const known = Object.keys(frames[0].fields);
  const { scalars = [] } = result;
  const usual = isPicture(paths[0]) ? known.filter((name) => !scalars.includes(name)) : known;
  const outputs = new Outputs(
    paths,
    {
      ...gridOf(result, data),
      ...{ title: result.title, precision: 'f64', scalars },
      series: data.modes.length > 0 ? 'mode' : undefined,
      lists: listsOf(result),
      about: aboutOf(job, whereOf(result)),
    },
    chosenFields(job, known) ?? usual,
  );
  try {
    for (const frame of frames) await outputs.add(frame);
    return await outputs.finish();
  } finally {
    outputs.discard();
  }
}

export async function solveSteadyJob(job: Job): Promise<Solved> {
  const {
    problem: { text, file, data },
    probes,
    outputs = [],
  } = job;
  const options = { ...job.options, file, data, probes };
  const pictures = outputs.filter(isPicture);
  const samples =
    pictures.length > 0
      ? PICTURE_SAMPLES[checkEquilibrium(text, options, '--').domain.length - 1]
      : job.samples;
  const bar = new ProgressBar(job.label);
  const onGrid = (points: readonly number[]): void =>
    bar.draw(0, undefined, `solving on ${points.join('×')} points`);
  let result: SteadyResult;
  try {
    result = await solveEquilibrium(
      text,
      { ...options, samples, estimate: job.estimate, onGrid },
      NODE,
      '--',
    );
  } finally {
    bar.clear();
  }
  result.warnings.forEach((warning) => job.onWarning?.(warning));
  const written = [
    ...(await write(
      outputs.filter((path) => !isPicture(path)),
      job,
      result,
      result,
    )),
    ...(await write(pictures, job, result, result.plot!)),
  ];
  const { points, unknowns, seconds, errors, frequencies, bucklingLoads, estimate } = result;
  const summary: Summary = {
    ...{ ...whereOf(result), axes: result.domain.map(({ name }) => name) },
    ...{
      coordinates: result.coordinates,
      points,
      elements: result.elements,
      unknowns,
      iterations: result.iterations || undefined,
      evaluations: result.iterative?.evaluations,
      residual: result.iterative?.residual,
      seconds,
      errors,
    },
    diagnostics: result.diagnostics,
    values: result.values,
    probes: probes?.length ? result.probes : undefined,
    eigenvalues: result.analysis === 'static' ? undefined : result.eigenvalues,
    ...{ frequencies, bucklingLoads, estimate, warnings: result.warnings },
  };
  const given = job.samples ? result.plot! : result;
  const { title } = result;
  return { summary, written, fields: given.fields, grid: gridOf(result, given), title };
}
