import { expect, test } from 'vitest';
import { cases } from './multidimensional.js';

test.each(cases.filter(({ slow }) => !slow))('$id meets its criterion', async ({ rows }) => {
  expect((await rows()).filter(({ pass }) => !pass)).toEqual([]);
});
