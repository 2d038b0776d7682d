/** Problems from engineering practice, against closed forms and SciPy. `answers.py` beside them makes the answers. */
import { readFileSync } from 'node:fs';
import { solve } from '../../src/node/index.js';

const read = (name) => readFileSync(new URL(`../practice/${name}`, import.meta.url), 'utf8');
export const ANSWERS = JSON.parse(read('answers.json'));

/** The true error as a share of the variation or of the eigenvalue, and over the stated one. */
export async function practiceOutcome(name) {
  const { probes = [], eigenvalues = [], variation } = ANSWERS[name];
  const result = await solve(read(`problems/${name}.yaml`), { probes: probes.map(({ at }) => at) });
  // The answers themselves are good to this share.
  const own = 1e-7;
  const errors = [
    ...probes.map(({ field, value }, k) => [
      result.probes[k].values[field] - value,
      variation[field],
      result.estimate.fields[field],
    ]),
    ...eigenvalues.map((value, k) => [
      result.eigenvalues[k].re - value,
      Math.abs(value),
      result.estimate.eigenvalues[k],
    ]),
  ];
  return {
    result,
    error: Math.max(...errors.map(([error, scale]) => Math.abs(error) / scale)),
    ratio: Math.max(
      ...errors.map(([error, scale, stated]) => Math.abs(error) / (stated + own * scale)),
    ),
  };
}
