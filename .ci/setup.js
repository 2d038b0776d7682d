// Installs what an npm script needs, so that each works on a fresh clone.
// Usage: node .ci/setup.js [adapter|test]
import { spawnSync } from 'node:child_process';
import { existsSync, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const succeeds = (command, args, stdio = 'ignore') =>
  spawnSync(command, args, {
    stdio,
    shell: process.platform === 'win32',
    env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' },
  }).status === 0;

const onPath = (name) =>
  (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, name)));

const hasLibrary = (name) =>
  ['/usr/lib/x86_64-linux-gnu', '/usr/lib/aarch64-linux-gnu', '/usr/lib64', '/usr/lib'].some(
    (folder) => existsSync(join(folder, name)),
  );

const hasPythonModule = (name) => succeeds('/usr/bin/python3', ['-c', `import ${name}`]);

const mesa = {
  packages: ['libegl1', 'libegl-mesa0', 'libgl1-mesa-dri', 'libgles2'],
  present: () => hasLibrary('libEGL.so.1') && hasLibrary('libEGL_mesa.so.0'),
};
const chromium = {
  packages: ['chromium'],
  present: () => Boolean(process.env.CHROMIUM) || ['chromium', 'google-chrome'].some(onPath),
};
const vulkanLoader = { packages: ['libvulkan1'], present: () => hasLibrary('libvulkan.so.1') };
const numpy = { packages: ['python3-numpy'], present: () => hasPythonModule('numpy') };
const vtk = { packages: ['python3-vtk9'], present: () => hasPythonModule('vtkmodules.vtkIOXML') };
const command = (name, ...packages) => ({ packages, present: () => onPath(name) });
const tools = [
  command('parallel', 'parallel'),
  command('git', 'git'),
  command('script', 'bsdutils'),
];

// As in src/node/adapters.ts: a card with Mesa, a headless NVIDIA card, and WSL.
const GPU_FILES = ['/dev/dri', '/dev/nvidiactl', '/dev/dxg'];

const NEEDS = {
  adapter: GPU_FILES.some(existsSync) ? [] : [mesa],
  test: [mesa, chromium, vulkanLoader, numpy, vtk, ...tools],
};

function installNodePackages() {
  const stamp = 'node_modules/.package-lock.json';
  if (existsSync(stamp) && statSync(stamp).mtimeMs >= statSync('package-lock.json').mtimeMs) return;
  if (!succeeds('npm', ['ci', '--ignore-scripts'], 'inherit')) process.exit(1);
}

function installSystemPackages(purpose) {
  const missing = (NEEDS[purpose] ?? [])
    .filter((need) => !need.present())
    .flatMap((need) => need.packages);
  if (missing.length === 0) return;
  const installed =
    process.getuid() === 0 &&
    onPath('apt-get') &&
    succeeds('apt-get', ['update', '-qq'], 'inherit') &&
    succeeds('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...missing], 'inherit');
  if (installed) return;
  if (purpose === 'adapter') {
    // A browser's SwiftShader may serve, and failing that the CPU.
    console.error(`For WebGPU without a GPU, install (Debian's names): ${missing.join(' ')}`);
    return;
  }
  console.error(`Install these system packages (Debian's names), then retry: ${missing.join(' ')}`);
  process.exit(1);
}

installNodePackages();
if (process.platform === 'linux') installSystemPackages(process.argv[2]);
