/** The manual in Chromium, as a reader uses it. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { eventually, useSite } from './harness.js';

const REFERENCE = 'manual/docs/problem-file.html';
const [DESKTOP, PHONE] = [
  { width: 1360, height: 820 },
  { width: 390, height: 844 },
];

const site = useSite();
let user, page;
beforeAll(async () => {
  user = await site.visitor({ permissions: ['clipboard-read', 'clipboard-write'] });
  ({ page } = user);
});

async function open(path, viewport = DESKTOP) {
  await page.setViewportSize(viewport);
  await page.goto(user.url + path);
}

test("every page has the playground's policy, and names only files that the site has", () => {
  const { folder } = site.site;
  const policyOf = (html) => /content="(default-src[^"]*)"/.exec(html)[1];
  const policy = policyOf(readFileSync(join(folder, 'index.html'), 'utf8'));
  const names = readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.html'));
  expect(names).toContain(REFERENCE);
  for (const name of names) {
    const html = readFileSync(join(folder, name), 'utf8');
    expect(policyOf(html), name).toBe(policy);
    const missing = [...html.matchAll(/ (?:href|src)="(?!https?:|data:)([^"]*)"/g)]
      .map(([, href]) => fileURLToPath(new URL(href, pathToFileURL(join(folder, name)))))
      .filter((file) => !file.startsWith(folder) || !existsSync(file));
    expect(missing, name).toEqual([]);
  }
});

test('the search is loaded on demand, and works by the keyboard alone', async () => {
  await open('manual/index.html');
  const loads = () => performance.getEntriesByType('resource').map(({ name }) => name);
  expect((await page.evaluate(loads)).join()).not.toContain('search.json');
  await page.keyboard.press('/');
  await page.keyboard.insertText('boundry conditoins');
  const chosen = page.getByRole('option', { selected: true });
  const first = await chosen.getAttribute('href');
  expect(await chosen.locator('b').textContent()).toMatch(/boundary conditions/i);
  await page.keyboard.press('ArrowDown');
  expect(await chosen.getAttribute('href')).not.toBe(first);
  await page.keyboard.press('ArrowUp');
  await page.keyboard.press('Enter');
  await page.waitForURL(first);
  await eventually(() => user.text('aside [aria-current=true]')).toMatch(/boundary conditions/i);
});

test('on a phone the contents unfold, and only tables and code scroll sideways', async () => {
  await open('manual/index.html', PHONE);
  const link = page.locator('#Contents a[href$="problem-file.html"]');
  expect(await link.isVisible()).toBe(false);
  await user.press('Contents');
  await link.click();
  await page.waitForURL(user.url + REFERENCE);
  const overflow = ({ scrollWidth, clientWidth }) => scrollWidth - clientWidth;
  expect(await page.locator('html').evaluate(overflow)).toBe(0);
  const widths = await page.locator('.table').evaluateAll((all) => all.map((e) => e.scrollWidth));
  expect(Math.max(...widths)).toBeGreaterThan(PHONE.width);
});

test('an example is copied, and opens in the playground in the chosen theme', async () => {
  await open(REFERENCE, { width: 360, height: 420 });
  await user.press('Light or dark');
  const block = page.locator('.code', { hasText: 'Open in the playground' }).first();
  const code = await block.locator('code').textContent();
  await block.getByRole('button', { name: 'Copy' }).click();
  await eventually(() => page.evaluate(() => navigator.clipboard.readText())).toBe(code);
  await block.getByRole('link', { name: 'Open in the playground' }).click();
  await eventually(() => user.text('#title')).toBe(/^title: (.*)/m.exec(code)[1]);
  expect(await page.locator('html').getAttribute('data-theme')).toBe('dark');
});
