/** The site as `dqgpu view` serves it. */
import { once } from 'node:events';
import { cpSync, symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { PACKAGE, ROOT } from '../cli/built.js';
import { Folder, until } from '../cli/folder.js';
import { eventually, useSite } from './harness.js';
import { LINE } from './problems.js';

const site = useSite();

/** Serves a problem from a copy of the package, laid out as it is installed. */
async function serve(problem, files) {
  const folder = new Folder(files);
  cpSync(PACKAGE, folder.path('package'), { recursive: true });
  cpSync(site.site.folder, folder.path('package/site'), { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), folder.path('package/node_modules'));
  const view = (...flags) =>
    folder.start(process.execPath, ['package/dist/cli.js', 'view', problem, ...flags]);
  const { output } = view();
  await until(() => output.stdout);
  const page = await site.site.browser.newPage();
  onTestFinished(() => page.close());
  return { folder, view, page, address: new URL(output.stdout.trim()) };
}

test('view opens a file in the playground, and serves nothing else', async () => {
  const { folder, view, page, address } = await serve('mine.yaml', {
    'mine.yaml': Buffer.from(`\ufeff${LINE}`, 'utf16le'),
    'dot.png': 'dot',
  });
  expect(address.hostname).toBe('127.0.0.1');
  await page.goto(address.href);
  await eventually(() => page.locator('#title').textContent()).toBe('Line');

  const served = async () => (await fetch(new URL('problem.yaml', address))).text();
  folder.write('mine.yaml', 'title: Edited');
  expect(await served()).toBe('title: Edited');
  folder.write('mine.yaml', 'data: { a: dot.png }');
  expect(await served()).toContain(`data:image/png;base64,${btoa('dot')}`);
  const status = async (options) =>
    (await once(get(address, options), 'response'))[0].resume().statusCode;
  for (const path of ['/mine.yaml', '/../package.json']) expect(await status({ path })).toBe(404);
  expect(await status({ headers: { host: 'other.invalid' } })).toBe(403);
  expect(await view('--port', address.port).done).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('--port: address already in use'),
  });
});

test('view serves the manual too', async () => {
  const { page, address } = await serve('heat');
  await page.goto(new URL('manual/', address).href);
  await page.getByRole('combobox').fill('boundary conditions');
  await page.locator('[role=option][href*=problem-file]').first().click();
  await page.waitForURL(/problem-file\.html#/);
  expect(await page.locator('h1').textContent()).toBe('The problem file');
});
