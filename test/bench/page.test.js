import { expect, test } from 'vitest';
import { useSite } from '../playground/harness.js';

const site = useSite();

test("the benchmark page measures the visitor's adapter", async () => {
  const { page, url } = await site.visitor();
  await page.goto(`${url}bench.html?only=cold`);
  await page.getByRole('button', { name: 'Run' }).click();
  await page.getByText(/Finished on .*swiftshader/i).waitFor();
  const [measure, result] = await page.locator('tbody td').allTextContents();
  expect(measure).toMatch(/first step at 256²/);
  expect(result).toMatch(/^[\d.]+ m?s$/);
});
