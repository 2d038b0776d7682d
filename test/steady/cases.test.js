import { expect, test } from 'vitest';
import { cases as structures } from '../structures/cases.js';
import { cases } from './cases.js';

test.each([...cases, ...structures].filter(({ slow }) => !slow))('$id', async ({ rows }) => {
  const results = await rows();
  expect(results.length).toBeGreaterThan(0);
  expect(results.filter(({ pass }) => !pass)).toEqual([]);
});
