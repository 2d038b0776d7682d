/** `scheme: auto` beside every scheme by name, in CPU time on the float64 backend. */
import { readdirSync, readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { createSimulation, InputError, NumericalError, readData } from '../src/node/index.js';
import { atMost, duration, type Row } from './table.js';

const FOLDERS = ['demos/problems', 'test/faults', 'bench/stiff'];
const NAMED = [
  'rkc2',
  'radau',
  'etdrk4',
  'esdirk4',
  'ssp-rk54',
  'rk4',
  'ssp-rk43',
  'pike-roe',
] as const;
const BOUND = 3;
/** Seconds. A run that takes longer is judged by the part that it covered. */
const LONGEST = Number(process.env.BENCH_SECONDS ?? 3);
/** Runs shorter than this are repeated, since compiling takes much of the first. */
const BRIEF = LONGEST / 6;
/** Ratios are taken against no less than this, which is noise beside setting a problem up. */
const LEAST = 0.03;

interface Timing {
  /** For the whole run, at the pace that it kept. */
  readonly seconds: number;
  readonly scheme?: string;
}

function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

async function timed(text: string, scheme: string, limit: number): Promise<Timing> {
  const options = { backend: 'cpu', step: 'auto', scheme, data: readData(text) } as Parameters<
    typeof createSimulation
  >[1];
  let simulation;
  try {
    simulation = await createSimulation(text, options);
    const { axes, states } = simulation.info;
    const size = axes.reduce((total, { nodes }) => total * nodes.length, states.length);
    // A factorisation cannot be cut short, and on a spline's wide band it outlasts the whole race.
    const isWide = axes.length > 1 && size > 1500 && !/\bd[xy]\(/.test(text);
    if (scheme === 'radau' && (isWide || size > 10000)) return { seconds: Infinity };
    const [began, stop] = [cpuSeconds(), new AbortController()];
    let covered = 0;
    const onProgress = ({ fraction }: { fraction: number }): void => {
      covered = fraction;
      if (cpuSeconds() - began > limit) stop.abort();
    };
    await simulation
      .advance(undefined, { signal: stop.signal, onProgress })
      .catch((error: unknown) => {
        if (!stop.signal.aborted) throw error;
      });
    return { seconds: (cpuSeconds() - began) / covered, scheme: simulation.status.scheme };
  } catch (error) {
    if (error instanceof InputError || error instanceof NumericalError)
      return { seconds: Infinity };
    throw error;
  } finally {
    simulation?.dispose();
  }
}

async function bestOf(text: string, scheme: string, limit: number): Promise<Timing> {
  const first = await timed(text, scheme, limit);
  if (!(first.seconds < Math.min(BRIEF, 3 * limit))) return first;
  const second = await timed(text, scheme, limit);
  return second.seconds < first.seconds ? second : first;
}

async function race(name: string, text: string): Promise<Row> {
  let auto = await bestOf(text, 'auto', LONGEST);
  let best = { ...auto, scheme: 'none' };
  for (const scheme of NAMED) {
    const { seconds } = await bestOf(text, scheme, Math.min(best.seconds, LONGEST));
    if (seconds < best.seconds) best = { seconds, scheme };
  }
  // The first run of a problem also pays for compiling.
  if (auto.seconds > 1.5 * Math.max(best.seconds, LEAST)) {
    const again = await timed(text, 'auto', 5 * LONGEST);
    if (again.seconds < auto.seconds) auto = again;
    if (auto.seconds < best.seconds) best = { ...auto, scheme: 'none' };
  }
  const other =
    best.scheme === 'none' ? 'no scheme is faster' : `${best.scheme} ${duration(best.seconds)}`;
  return atMost(
    `scheme: auto on ${name}, against the best by name`,
    Math.max(auto.seconds, LEAST) / Math.max(best.seconds, LEAST),
    BOUND,
    `auto (${auto.scheme}) ${duration(auto.seconds)}; ${other}`,
  );
}

/** Every problem in time whose name matches `only`. */
export async function* schemeRows(only = ''): AsyncGenerator<Row> {
  for (const folder of FOLDERS) {
    for (const file of readdirSync(folder).filter((own) => own.endsWith('.yaml'))) {
      const [name, text] = [file.replace('.yaml', ''), readFileSync(`${folder}/${file}`, 'utf8')];
      const { time } = parse(text);
      // The papers' way of setting the boundary after a step takes a given step only.
      if (new RegExp(only).test(name) && time && time.boundary !== 'step')
        yield await race(name, text);
    }
  }
}
