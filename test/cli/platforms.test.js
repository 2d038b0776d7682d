/** Other machines, as far as this one can pretend to be them. */
import { chmodSync, cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scripts } from '../../package.json';
import { LINUX_GPU_FILES } from '../../src/node/adapters.js';
import { createSimulation } from '../../src/node/index.js';
import { galleryText } from '../support/solve.js';
import { PACKAGE, ROOT } from './built.js';
import { Folder, HEAT, until } from './folder.js';

const HOOKED = { NODE_OPTIONS: '--import=./hook.mjs' };
const START = scripts.start.split('cli.js ')[1];

/** Runs the set-up as a user who is not root, where only the file `device` exists. */
function setUp(purpose, device) {
  const folder = new Folder({
    'package-lock.json': '',
    'node_modules/.package-lock.json': '',
    'hook.mjs': `
      import fs from 'node:fs';
      import { syncBuiltinESMExports } from 'node:module';
      fs.existsSync = (path) => path === '${device}' || path.startsWith('node_modules');
      process.getuid = () => 1000;
      syncBuiltinESMExports();`,
  });
  return folder.start(process.execPath, [join(ROOT, '.ci/setup.js'), purpose], HOOKED).done;
}

test.each(LINUX_GPU_FILES)('with %s, the set-up asks for nothing', async (device) => {
  expect(await setUp('adapter', device)).toMatchObject({ code: 0, stderr: '' });
});

test('without a GPU or Mesa, the set-up gives advice and goes on', async () => {
  expect(await setUp('adapter')).toMatchObject({
    code: 0,
    stderr: expect.stringMatching(/libegl1/),
  });
});

test('where Dawn does not load, npm start says why at once, and solves on the CPU', async () => {
  const folder = new Folder({
    'hook.mjs': `
      const { dlopen } = process;
      process.dlopen = (module, file, ...rest) => {
        if (file.endsWith('dawn.node')) throw new Error('version GLIBC_2.34 not found\\nmore');
        return dlopen(module, file, ...rest);
      };`,
  });
  const child = folder.launch(START, HOOKED);
  await until(() => child.output.stderr.endsWith('\n'));
  expect(child.output.stderr).toMatch(
    /^warning: Solving on the CPU, since Dawn.*GLIBC_2.34 not found. It needs .*glibc 2.34.*\n$/,
  );
});

test('where it loads, npm start solves on WebGPU', async () => {
  const simulation = await createSimulation(galleryText(START.split(' ')[1]), {
    tuning: 'blocked',
  });
  simulation.dispose();
  expect(simulation.info.backend).toBe('gpu');
});

test('on Windows, view hands explorer an address without a query', async () => {
  const folder = new Folder({
    'heat.yaml': HEAT,
    'site/index.html': 'The playground',
    'bin/explorer': '#!/bin/sh\necho "$@" > opened',
    'hook.mjs': `
      process.stdout.isTTY = true;
      Object.defineProperty(process, 'platform', { value: 'win32' });`,
  });
  cpSync(PACKAGE, folder.root, { recursive: true });
  symlinkSync(join(ROOT, 'node_modules'), folder.path('node_modules'));
  chmodSync(folder.path('bin/explorer'), 0o755);
  const env = { ...HOOKED, PATH: folder.path('bin') };
  const { output } = folder.start(process.execPath, ['dist/cli.js', 'view', 'heat.yaml'], env);
  await until(() => output.stdout && folder.has('opened') && folder.text('opened'));
  const opened = folder.text('opened').trim();
  expect(opened).toMatch(/^http:\/\/127.0.0.1:\d+\/\w*$/);
  const response = await fetch(opened);
  expect([response.url, await response.text()]).toEqual([output.stdout.trim(), 'The playground']);
});
