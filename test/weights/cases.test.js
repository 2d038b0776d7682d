import { expect, test } from 'vitest';
import { cases } from './cases.js';

test.each(cases)('$id meets its criteria', async ({ rows }) => {
  const results = await rows();
  expect(results.length).toBeGreaterThan(0);
  expect(results.filter(({ pass }) => !pass)).toEqual([]);
});
