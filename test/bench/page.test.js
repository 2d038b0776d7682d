import { expect, test } from 'vitest';
import { useSite } from '../playground/harness.js';

const site = useSite();

test('the benchmark page measures the adapter, stops, and copies what it has', async () => {
  const visitor = await site.visitor({ permissions: ['clipboard-read', 'clipboard-write'] });
  const { page, url } = visitor;
  await page.goto(`${url}bench.html`);
  await visitor.press('Run');
  await page.getByText('Time to the first step').waitFor();
  await visitor.press('Stop');
  await visitor.press('Copy results');
  await page.getByRole('button', { name: 'Copied' }).waitFor();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  expect(copied).toMatch(/- Adapter: .*swiftshader.*\n {2}Software/i);
  expect(copied).toMatch(/- Time to the first step: [\d.]+ m?s\n[^]*Stopped before the end/);

  await page.evaluate(() => (navigator.clipboard.writeText = () => Promise.reject(new Error())));
  await page.locator('#copy').click();
  expect(await page.getByRole('textbox').inputValue()).toBe(copied);

  await page.addInitScript(() => delete Navigator.prototype.gpu);
  await page.reload();
  expect(await page.getByRole('alert').textContent()).toMatch(/no WebGPU/);
  expect(await page.getByRole('button', { name: 'Run' }).isDisabled()).toBe(true);
});
