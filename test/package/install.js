/** Installs the package as a user would, from a copy of the working tree that has never been built. */
import { execFile } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { afterAll, expect } from 'vitest';
import { ROOT } from '../../demos/tools/build.js';

/** Two installations and builds, on a slow machine. */
export const PATIENCE = 900_000;

const env = {
  ...process.env,
  NODE_ENV: undefined,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

export async function run(cwd, program, ...args) {
  const { stdout } = await promisify(execFile)(program, args, { cwd, env }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
  return stdout;
}

/** `source` turns the copy's path into what npm is to install. Gives the folder of the new project. */
export function useInstallation(source) {
  const base = mkdtempSync(join(tmpdir(), 'dqgpu-package-'));
  const [copy, app] = ['copy', 'app'].map((name) => join(base, name));
  afterAll(() => rmSync(base, { recursive: true, force: true }), PATIENCE);
  const install = async () => {
    const names = await run(
      ROOT,
      'git',
      'ls-files',
      '-z',
      '--cached',
      '--others',
      '--exclude-standard',
    );
    for (const name of names.split('\0').filter((name) => name && existsSync(join(ROOT, name)))) {
      cpSync(join(ROOT, name), join(copy, name));
    }
    mkdirSync(app);
    writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
    await run(app, 'npm', 'install', await source(copy));
  };
  return { app, install };
}

const TYPED = `
import { createSimulation, type ProblemSpec, resumeSimulation, saveCheckpoint, solveSteady } from 'dqgpu';
import { requestDevice } from 'dqgpu/node';

const heat: ProblemSpec = {
  domain: { x: [0, 'pi'] },
  equations: 'u_t = u_xx',
  initial: 'u = sin(x)',
  boundary: { all: 'u = 0' },
  grid: { points: 33 },
  time: { end: 1 },
};
// @ts-expect-error The types are real ones: there is no such basis.
export const wrong: ProblemSpec['grid'] = { basis: 'qubic' };

const first = await createSimulation(heat, { backend: 'gpu' });
await first.advance(0.5);
const device: GPUDevice = await requestDevice();
const second = await resumeSimulation(await saveCheckpoint(first), { device });
await second.advance();
const { u } = await second.probe([1]);
const frequency: number = solveSteady({ beam: { ends: 'SS', modes: 1 } }).frequencies![0];
console.log(JSON.stringify({ backend: second.info.backend, u, frequency }));
`;

export async function expectWorkingPackage(app) {
  const words = 'run heat-2d-sine --backend gpu --end 0.1 --out heat.png --json'.split(' ');
  const result = JSON.parse(await run(app, 'node_modules/.bin/dqgpu', ...words));
  expect(result).toMatchObject({ backend: 'gpu', t: 0.1 });
  expect(result.errors.u.max).toBeLessThan(1e-3);
  for (const name of ['heat.png', 'node_modules/dqgpu/site/index.html']) {
    expect(existsSync(join(app, name)), name).toBe(true);
  }

  writeFileSync(join(app, 'typed.ts'), TYPED);
  const options = '--strict --skipLibCheck --module nodenext --target es2023'.split(' ');
  await run(app, join(ROOT, 'node_modules/.bin/tsc'), ...options, 'typed.ts');
  expect(JSON.parse(await run(app, process.execPath, 'typed.js'))).toEqual({
    backend: 'gpu',
    u: expect.closeTo(Math.sin(1) / Math.E, 4),
    frequency: expect.closeTo(Math.PI ** 2, 8),
  });
}
