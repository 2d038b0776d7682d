/** A whole run takes a software adapter most of a minute, so these stop at its first row. */
import { expect, test } from 'vitest';
import { useSite } from '../playground/harness.js';

const site = useSite();

async function open(address, options) {
  const visitor = await site.visitor(options);
  await visitor.page.goto(visitor.url + address);
  return visitor;
}

test('without WebGPU the benchmark page says so', async () => {
  const { page } = await open('bench.html', { before: () => delete Navigator.prototype.gpu });
  expect(await page.getByRole('alert').textContent()).toMatch(/no WebGPU/);
  expect(await page.getByRole('button', { name: 'Run' }).isDisabled()).toBe(true);
});

test('it takes the groups of the full suite from its address', async () => {
  const visitor = await open('bench.html?only=cold,warm');
  await visitor.press('Run');
  await visitor.page.getByText(/no group "warm".*cold, stage/).waitFor();
});

test('it names the adapter, stops, and copies what it has', async () => {
  const visitor = await open('bench.html', { permissions: ['clipboard-read', 'clipboard-write'] });
  const { page } = visitor;
  await visitor.press('Run');
  await page.getByText('Adapter', { exact: true }).waitFor();
  await visitor.press('Stop');
  await visitor.press('Copy results');
  await page.getByRole('button', { name: 'Copied' }).waitFor();
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  expect(copied).toMatch(/- Adapter: .*swiftshader.*\n {2}Software[^]*Stopped before the end/i);

  await page.evaluate(() => {
    navigator.clipboard.writeText = () => Promise.reject(new Error('refused'));
  });
  await page.locator('#copy').click();
  expect(await page.getByRole('textbox').inputValue()).toBe(copied);
});
