import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { openSite } from '../../demos/tools/browser.js';
import { ROOT } from '../../demos/tools/build.js';
import { PROBLEM_SCHEMA } from '../../src/io/schema.js';
import { expectWorkingPackage, PATIENCE, run, useInstallation } from '../package/install.js';
import { isColourful, pictureOf } from '../support/picture.js';

const PROBLEM = `domain: { x: [0, 1], y: [0, 1] }
equations: u_t = 1
initial: u = x + y
grid: { points: 9 }
time: { end: 1 }`;

const PAGE = `<div id="plot" style="width: 500px; height: 400px"></div>
<script type="module">
  import { createSimulation } from 'dqgpu';
  import { deviceField, FieldView } from 'dqgpu/view';

  const simulation = await createSimulation(${JSON.stringify(PROBLEM)}, { backend: 'gpu' });
  const view = await FieldView.create(document.getElementById('plot'), simulation.device);
  view.show([await deviceField(simulation, 'u')]);
  await simulation.advance();
  await view.update();
  document.title = (await simulation.probe([0.5, 0.25])).u.toFixed(3);
</script>`;

const { app, install } = useInstallation(async (copy) => {
  await run(copy, 'npm', 'pack');
  return join(
    copy,
    readdirSync(copy).find((name) => name.endsWith('.tgz')),
  );
});

let site;
beforeAll(async () => {
  await install();
  writeFileSync(join(app, 'index.html'), PAGE);
  const vite = join(ROOT, 'node_modules/.bin/vite');
  site = await openSite((folder) =>
    run(app, vite, 'build', '--base', './', '--sourcemap', '--outDir', folder),
  );
}, PATIENCE);
afterAll(() => site?.close());

test('installed from npm pack, the command and the typed API work, and the schema is there', async () => {
  await expectWorkingPackage(app);
  expect(createRequire(join(app, 'a.js'))('dqgpu/schema.json')).toEqual(PROBLEM_SCHEMA);
});

test('a Vite app embeds a view, without Dawn or anything else for Node', async () => {
  const assets = join(site.folder, 'assets');
  const sources = readdirSync(assets)
    .filter((name) => name.endsWith('.map'))
    .flatMap((name) => JSON.parse(readFileSync(join(assets, name))).sources);
  expect(sources.join()).toContain('node_modules/three/');
  expect(
    sources.filter((path) => /node_modules\/(webgpu|koffi|pngjs)\/|browser-external/.test(path)),
  ).toEqual([]);

  const page = await site.browser.newPage();
  onTestFinished(() => page.close());
  await page.goto(site.url);
  await expect.poll(() => page.title(), { timeout: 90_000 }).toBe('1.750');
  const colourful = async () =>
    pictureOf(await page.locator('#plot').screenshot()).share(isColourful);
  await expect.poll(colourful, { timeout: 90_000 }).toBeGreaterThan(0.05);
});
