/** The long runs behind the counts in docs/accuracy.md. Each test prints its own. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { galleryProblem } from '../support/solve.js';
import { DRAWS, outcomeOf } from '../trust/families.js';
import { expectRight, SLOW } from '../trust/faults.js';
import { EXACT_IDS, MANUFACTURED, ratiosOf } from '../trust/gallery.js';
import { ANSWERS, practiceOutcome } from '../trust/practice.js';

const count = (list, holds) => list.filter(holds).length;

async function each(list, work) {
  const results = [];
  for (const item of list) results.push(await work(item));
  return results;
}

test.each(Object.entries(SLOW))('%s has its right value as it stands', expectRight);

test('problems from practice are within their stated errors', async () => {
  const outcomes = await each(Object.keys(ANSWERS), async (name) => ({
    name,
    ...(await practiceOutcome(name)),
  }));
  const missed = outcomes
    .filter(({ result }) => !result.estimate.converged)
    .map(({ name }) => name);
  console.log('practice', {
    problems: outcomes.length,
    missed,
    largestError: Math.max(...outcomes.map(({ error }) => error)),
    largestRatio: Math.max(...outcomes.map(({ ratio }) => ratio)),
  });
  expect(
    outcomes
      .filter(({ error, ratio }) => !(error < 2e-3 && ratio < 3))
      .map(({ name, error, ratio }) => [name, error, ratio]),
  ).toEqual([]);
});

test('the promise holds at random scales, widths and offsets', async () => {
  const outcomes = await each(fc.sample(DRAWS, { seed: 11, numRuns: 300 }), async (draw) => ({
    draw,
    ...(await outcomeOf(draw)),
  }));
  for (const isChosen of [true, false]) {
    const own = outcomes.filter(({ draw }) => !draw.points === isChosen);
    const trusted = own.filter(({ isDisowned }) => !isDisowned);
    console.log(isChosen ? 'chosen grids' : 'given grids', {
      runs: own.length,
      good: count(trusted, ({ result }) => result.estimate.converged),
      rough: count(trusted, ({ result }) => !result.estimate.converged),
      disowned: own.length - trusted.length,
      largestRatio: Math.max(...trusted.map(({ ratio }) => ratio)),
    });
  }
  expect(
    outcomes
      .filter(({ isDisowned, ratio }) => !isDisowned && !(ratio <= 10))
      .map(({ draw }) => draw),
  ).toEqual([]);
});

const onGrids = (id) =>
  [1, 0.8, 0.6].map((share) => {
    const problem = galleryProblem(id);
    return [
      problem,
      {
        points:
          share === 1
            ? undefined
            : [problem.grid.points].flat().map((n) => Math.round(share * n) | 1),
      },
    ];
  });

test.each([
  ['the gallery', EXACT_IDS.flatMap(onGrids)],
  [
    'manufactured solutions',
    fc.sample(MANUFACTURED, { seed: 1, numRuns: 120 }).map((problem) => [problem]),
  ],
])('the estimate is never under a third of the error on %s', async (name, runs) => {
  const outcomes = (
    await each(runs, async ([problem, options]) =>
      (await ratiosOf(problem, options)).map((own) => ({ ...own, problem, options })),
    )
  ).flat();
  const near = count(outcomes, ({ ratio }) => ratio <= 10);
  console.log(name, {
    runs: runs.length,
    fields: outcomes.length,
    near,
    least: Math.min(...outcomes.map(({ ratio }) => ratio)),
  });
  expect(outcomes.filter(({ ratio }) => !(ratio >= 1 / 3))).toEqual([]);
  expect(near).toBeGreaterThan(0.8 * outcomes.length);
});
