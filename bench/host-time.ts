/** The host's share of a stage, which is all that is left when no shader runs. */
import { createSimulation } from '../src/node/index.js';
import { openNullDevice } from './null-device.js';
import { FIXED_STEP } from './ours.js';
import { BRUSSELATOR, BURGERS } from './problems.js';
import { buildReference, leftOut, type Library, loadReference, REFERENCE } from './reference.js';
import { atMost, duration, type Row } from './table.js';
import { race, secondsOf, type Timed } from './timing.js';

const STEPS = 2000;
/** A stage of the first takes one dispatch, and of the second two. */
const PROBLEMS = { 'the Brusselator': BRUSSELATOR, 'the Burgers front': BURGERS };

/** The step is given, since reports of zeros would mislead the choice of one. */
async function hostTimer(library: Library, problem: string): Promise<Timed> {
  const device = await openNullDevice();
  const options = { device, points: 256, tuning: 'tiled', ...FIXED_STEP } as const;
  const simulation = await library.createSimulation(problem, options);
  return async () => {
    const before = simulation.status.evaluations;
    const seconds = await secondsOf(() => simulation.step(STEPS));
    return seconds / (simulation.status.evaluations - before);
  };
}

export async function* hostTimeRows(): AsyncGenerator<Row> {
  const measure = `Host time a stage on Dawn's null backend, against ${REFERENCE}`;
  if (!buildReference()) return yield leftOut(measure);
  for (const [name, problem] of Object.entries(PROBLEMS)) {
    const timers = [];
    for (const library of [{ createSimulation }, await loadReference()])
      timers.push(await hostTimer(library, problem));
    const [now, before] = await race(timers, 9);
    const detail = `${duration(now)} against ${duration(before)}: ${name} at 256², tiled, ${STEPS} given steps of ${FIXED_STEP.scheme}`;
    yield atMost(measure, now / before, 0.5, detail);
  }
}
