/** A whole run takes a software adapter most of a minute, so these stop at its first row. */
import { beforeAll, expect, test } from 'vitest';
import { useSite } from '../playground/harness.js';

const site = useSite();
let visitor, page;
const open = (address) => page.goto(visitor.url + address);

beforeAll(async () => {
  visitor = await site.visitor({ permissions: ['clipboard-read', 'clipboard-write'] });
  page = visitor.page;
});

test('the benchmark page takes the groups of the full suite from its address', async () => {
  await open('bench.html?only=cold,warm');
  await visitor.press('Run');
  await page.getByText(/no group "warm".*cold, stage/).waitFor();
});

test('it names the adapter, stops, and copies what it has', async () => {
  await open('bench.html');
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

test('without WebGPU it says so', async () => {
  await page.addInitScript(() => delete Navigator.prototype.gpu);
  await open('bench.html');
  expect(await page.getByRole('alert').textContent()).toMatch(/no WebGPU/);
  expect(await page.getByRole('button', { name: 'Run' }).isDisabled()).toBe(true);
});
