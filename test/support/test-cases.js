import { expect, test } from 'vitest';

export function expectToPass(rows) {
  expect(rows.length).toBeGreaterThan(0);
  expect(rows.filter(({ pass }) => !pass)).toEqual([]);
}

/** One test for each case, but for the slow ones, which `npm run verify` runs. */
export const testCases = (cases) =>
  test.each(cases.filter(({ slow }) => !slow))('$id meets its criteria', async ({ rows }) =>
    expectToPass(await rows()),
  );
