/** Checks that a device's compiler has kept the arithmetic that float32 runs rely on. */
import habitsSource from '../../shaders/habits.wgsl?raw';
import mathSource from '../../shaders/math.wgsl?raw';
import type { Simulation } from '../api/types.js';
import { kernelFor } from '../backend/gpu/kernel.js';
import { Queue } from '../backend/gpu/queue.js';
import { fill, float } from '../backend/gpu/wgsl.js';
import { brief, NumericalError } from '../errors.js';
import type { ProblemSpec } from '../model/spec.js';
import { createSimulation } from '../node/index.js';

export interface Habit {
  readonly name: 'rounding' | 'functions' | 'NaN';
  readonly passed: boolean;
  /** What was seen, and for a failure what it means for a run. */
  readonly report: string;
}

type Verdict = Omit<Habit, 'name'>;

const verdict = (passed: boolean, seen: string, harm: string): Verdict => ({
  passed,
  report: passed ? seen : `${seen}; ${harm}`,
});

const [LEVEL, INCREMENT, STEPS] = [1.5, 4e-8, 250];

/**
 * Each step adds a third of a unit in the last place, until `edge` is raised and makes a NaN. It
 * goes through the solver, since what a compiler does to a function depends on the code around it.
 * The root is of place and time, since the solver would catch a field that left its domain.
 */
const CREEP: ProblemSpec = {
  parameters: { edge: LEVEL - 1 },
  domain: { x: [0, 1] },
  equations: `u_t = ${INCREMENT}*max(sqrt(${LEVEL} - edge + 1e-9*x*t), 0)`,
  initial: `u = ${LEVEL}`,
  grid: { points: 9 },
  time: { end: STEPS + 1, step: 1, scheme: 'ssp-rk43' },
};

async function rounding(simulation: Simulation): Promise<Verdict> {
  await simulation.advance(STEPS);
  const [value] = await simulation.read('u');
  const share = (value - LEVEL) / (STEPS * INCREMENT);
  return verdict(
    Math.abs(share - 1) < 0.2,
    `increments below the last place add up to ${Math.round(100 * share)}% of their sum`,
    'slow changes will freeze or drift under short steps',
  );
}

async function nanDetection(simulation: Simulation): Promise<Verdict> {
  simulation.setParameter('edge', LEVEL + 1);
  try {
    await simulation.advance();
  } catch (error) {
    if (!(error instanceof NumericalError)) throw error;
    return { passed: true, report: 'the root of a negative number stops a run' };
  }
  return verdict(false, 'the root of a negative number went unseen', 'a failed run may look sound');
}

const SAMPLES = 64;
const EXPONENT = Math.fround(3.3);
/** The functions are good to 4e-7, and WGSL allows a division a little more than rounding. */
const LARGEST_ERROR = 1e-6;

/** In the order of habits.wgsl, on ranges where a merged reduction loses most. */
const FUNCTIONS = [
  { name: 'sin', exact: Math.sin, from: 1, to: 5e4, isAbsolute: true },
  { name: 'exp', exact: Math.exp, from: -80, to: 80 },
  { name: 'power', exact: (x: number) => x ** EXPONENT, from: 1, to: 1e8 },
  { name: 'acos', exact: Math.acos, from: 0.999, to: 0.99999 },
];

async function evaluate(
  device: GPUDevice,
  operands: Float32Array<ArrayBuffer>,
): Promise<Float32Array> {
  const code = mathSource + fill(habitsSource, { exponent: float(EXPONENT) });
  const kernel = await kernelFor(device, { code, workgroups: SAMPLES });
  const queue = new Queue(device, 1);
  try {
    const samples = queue.bufferWith(operands);
    const copy = queue.buffer(samples.size, GPUBufferUsage.MAP_READ);
    queue.setUniforms([], []);
    queue.dispatch(kernel, [samples]);
    queue.copy(samples, copy);
    return await queue.readBack(copy);
  } finally {
    queue.dispose();
  }
}

async function functions(device: GPUDevice): Promise<Verdict> {
  const operands = Float32Array.from({ length: 4 * SAMPLES }, (_, k) => {
    const { from, to } = FUNCTIONS[k % 4];
    return from + ((to - from) * (k >> 2)) / (SAMPLES - 1);
  });
  const errors = Array.from(await evaluate(device, operands), (value, k) => {
    const { name, exact, isAbsolute } = FUNCTIONS[k % 4];
    const wanted = exact(operands[k]);
    const error = Math.abs(value - wanted) / (isAbsolute ? 1 : wanted);
    return { name, error: Number.isNaN(error) ? Infinity : error };
  });
  const { name, error } = errors.reduce((a, b) => (b.error > a.error ? b : a));
  return verdict(
    error < LARGEST_ERROR,
    `the largest error is ${brief(error, 2)}, in ${name}`,
    'equations with elementary functions will lose digits',
  );
}

const judged = async (name: Habit['name'], check: Promise<Verdict>): Promise<Habit> => ({
  name,
  ...(await check.catch((error: Error) => ({ passed: false, report: error.message }))),
});

/** A check that cannot run counts as failed, and reports why. */
export async function checkHabits(device: GPUDevice): Promise<Habit[]> {
  const creep = createSimulation(CREEP, { device });
  const habits = [
    await judged('rounding', creep.then(rounding)),
    await judged('NaN', creep.then(nanDetection)),
    await judged('functions', functions(device)),
  ];
  (await creep.catch(() => undefined))?.dispose();
  return habits;
}
