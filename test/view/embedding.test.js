import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { distance, eventually, rgb, useSite } from '../playground/harness.js';
import { RAMP, VIRIDIS } from '../playground/problems.js';

const [, EXAMPLE] = /```js\n([^]*?)```/.exec(readFileSync('docs/playground.md', 'utf8'));

/** A user's own page: the manual's example, with the names that it leaves to the user. */
const PAGE = `
import { PerspectiveCamera, Scene } from 'three/webgpu';
const text = ${JSON.stringify(RAMP)};
const canvas = document.querySelector('canvas');
const [scene, camera] = [new Scene(), new PerspectiveCamera(30, 2)];
camera.position.z = 1.2;
${EXAMPLE.replace("'surface' });", "'map' }); Object.assign(window, { simulation, plot, camera });")}`;

const site = useSite((folder) => {
  writeFileSync(join(folder, 'page.js'), PAGE);
  const html =
    '<link rel="icon" href="data:,"><canvas></canvas><script type="module" src="out/page.js"></script>';
  writeFileSync(join(folder, 'index.html'), html);
  const three = createRequire(import.meta.url).resolve('three/webgpu');
  const alias = {
    'dqgpu/view': resolve('src/view/index.ts'),
    dqgpu: resolve('src/index.ts'),
    'three/webgpu': three,
  };
  const lib = { entry: join(folder, 'page.js'), formats: ['es'], fileName: () => 'page.js' };
  const options = { lib, outDir: join(folder, 'out'), minify: false, target: 'es2023' };
  return build({ configFile: false, logLevel: 'error', resolve: { alias }, build: options });
});

test("the manual's example draws a field in a user's own scene, in its true colours", async () => {
  const user = await site.visitor({ viewport: { width: 340, height: 200 } });
  await user.page.goto(user.url);
  await eventually(() => user.page.evaluate('window.plot?.range')).toEqual([0, 4]);
  const middle = async () => (await user.picture(user.page.locator('canvas'))).at(0.5, 0.5);
  await eventually(async () => distance(await middle(), rgb(VIRIDIS[2]))).toBeLessThan(6);
  expect(await user.page.evaluate('plot.pick(camera, 0, 0)')).toEqual([
    expect.closeTo(1, 6),
    expect.closeTo(0.5, 6),
  ]);
  await user.page.evaluate('simulation.setParameter("rate", 1)');
  await eventually(() => user.page.evaluate('plot.range[0]')).toBeGreaterThan(1);
  await user.page.close();
});
