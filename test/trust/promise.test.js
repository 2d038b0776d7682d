/** A result is within ten times its stated error, or it says plainly that it is not to be trusted. */
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { slowTest } from '../support/slow.js';
import { DRAWS, outcomeOf } from './families.js';
import { expectRight, QUICK } from './faults.js';
import { MANUFACTURED, ratiosOf } from './gallery.js';

test.each(Object.entries(QUICK))('%s has its right value as it stands', expectRight);

slowTest('the promise holds at random scales, widths and offsets', () =>
  fc.assert(
    fc.asyncProperty(DRAWS, async (draw) => {
      const { ratio, isDisowned } = await outcomeOf(draw);
      return isDisowned || ratio <= 10;
    }),
    { seed: 3, numRuns: 16, endOnFailure: true },
  ),
);

slowTest('the estimate is never under a third of the error of a manufactured solution', () =>
  fc.assert(
    fc.asyncProperty(MANUFACTURED, async (problem) => {
      const [{ ratio }] = await ratiosOf(problem);
      expect(ratio).toBeGreaterThan(1 / 3);
    }),
    { seed: 2, numRuns: 10, endOnFailure: true },
  ),
);
