import { writeFileSync } from 'node:fs';
import { validationPage } from './page.js';
import { CASES, storedRows } from './results.js';

/** Writes the page once every case has rows, from this run or an earlier part. */
export function teardown() {
  const results = CASES.map((one) => ({ ...one, rows: storedRows(one.name) }));
  const missing = results.filter(({ rows }) => !rows).length;
  if (missing > 0) {
    console.log(`docs/validation.md is unchanged: ${missing} cases have not been run yet.`);
    return;
  }
  writeFileSync(new URL('../../docs/validation.md', import.meta.url), validationPage(results));
  console.log('Wrote docs/validation.md.');
  if (results.some(({ rows }) => rows.some(({ pass }) => !pass))) process.exitCode = 1;
}
