/** From a problem's text to its first step, cold: against an earlier commit, and with many fields. */
import { type Job, timeCold } from './cold-job.js';
import { BRUSSELATOR, reactionChain } from './problems.js';
import { buildReference, leftOut, REFERENCE } from './reference.js';
import { atMost, duration, type Row, times } from './table.js';
import { race } from './timing.js';

const [FEW, MANY, MOST_GROWTH] = [3, 30, 10];
/** Many fields are stopped at so many times the few's time, well past a miss. */
const PATIENCE = 3 * MOST_GROWTH;

export async function* firstStepRows(): AsyncGenerator<Row> {
  const measure = `Problem text to first step at 256², cold, against ${REFERENCE}`;
  if (!buildReference()) return yield leftOut(measure);
  let adapter: string | undefined;
  const timers = [false, true].map((isReference) => async () => {
    const time = timeCold({ kind: 'first step', text: BRUSSELATOR, isReference });
    adapter = time.adapter;
    return time.seconds;
  });
  const [now, before] = await race(timers, 5);
  const detail = `${duration(now)} against ${duration(before)}: Brusselator, on ${adapter}`;
  yield atMost(measure, now / before, 0.5, detail);
}

export function* manyFieldRows(): Generator<Row> {
  const measure = `Set-up with ${MANY} coupled fields, cold, against ${FEW}`;
  const jobOf = (fields: number): Job => ({ kind: 'first step', text: reactionChain(fields) });
  let [few, many] = [Infinity, Infinity];
  let adapter: string | undefined;
  for (let round = 0; round < 3; round++) {
    const time = timeCold(jobOf(FEW));
    [few, adapter] = [Math.min(few, time.seconds), time.adapter];
    many = Math.min(many, timeCold(jobOf(MANY), PATIENCE * few).seconds);
    if (many === Infinity) break;
  }
  const against = `against ${duration(few)}: a reaction-diffusion chain at 128², on ${adapter}`;
  yield many < Infinity
    ? atMost(measure, many / few, MOST_GROWTH, `${duration(many)} ${against}`)
    : {
        ...atMost(measure, Infinity, MOST_GROWTH, `${duration(PATIENCE * few)} ${against}`),
        result: `stopped at ${times(PATIENCE)}`,
      };
}
