/** The sources as an editor or Git on Windows may leave them. */
import { readdirSync, readFileSync } from 'node:fs';
import { spawnSync } from 'node:child_process';
import { expect, test, vi } from 'vitest';
import { ROOT } from '../../demos/tools/build.js';

const HEAT = 'demos/problems/heat-2d-sine.yaml';
const textOf = (path) => readFileSync(ROOT + path, 'utf8');

for (const path of [...readdirSync(`${ROOT}shaders`).map((name) => `shaders/${name}`), HEAT]) {
  vi.doMock(`${ROOT}${path}?raw`, () => ({ default: textOf(path).replace(/\r?\n/g, '\r\n') }));
}

test('shaders with CRLF solve a problem', async () => {
  expect((await import('../../shaders/product-blocked.wgsl?raw')).default).toContain('\r\n');
  const { solve, withSolution } = await import('../support/solve.js');
  const problem = withSolution('x', 'u_t = u_xx/100', 'u = exp(-t/100) sin(x)');
  expect((await solve(problem, { on: 'llvmpipe', points: 17 })).error).toBeLessThan(1e-5);
});

test('a gallery problem has the same text with CRLF', async () => {
  const { GALLERY } = await import('../../src/cli/gallery.js');
  expect(GALLERY.get('heat-2d-sine')).toBe(textOf(HEAT));
});

test('Git checks out LF everywhere', () => {
  const { stdout } = spawnSync('git', ['check-attr', 'eol', '.ci/run', HEAT], { cwd: ROOT });
  expect(String(stdout).match(/eol: lf/g)).toHaveLength(2);
});
