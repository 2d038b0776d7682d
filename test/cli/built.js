/** The package as built, shared by the test files until a source file changes. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const BUILDS = join(ROOT, 'build/command');

function sourceState() {
  const below = (folder) =>
    fs.readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name));
  const names = [...['src', 'shaders', 'demos'].flatMap(below), 'package.json', 'vite.config.ts'];
  const stamps = names.map((name) => `${name} ${fs.statSync(join(ROOT, name)).mtimeMs}`);
  return createHash('sha256').update(stamps.join()).digest('hex').slice(0, 16);
}

const state = sourceState();
export const PACKAGE = join(BUILDS, state);
export const CLI = join(PACKAGE, 'dist/cli.js');

/** Two files may build at once, so each builds aside and the first to finish wins. */
export function buildOnce(folder, ...flags) {
  if (fs.existsSync(join(PACKAGE, folder))) return;
  fs.mkdirSync(PACKAGE, { recursive: true });
  for (const old of fs.readdirSync(BUILDS).filter((name) => name !== state)) {
    fs.rmSync(join(BUILDS, old), { recursive: true, force: true });
  }
  const draft = fs.mkdtempSync(join(PACKAGE, 'draft-'));
  const vite = [join(ROOT, 'node_modules/vite/bin/vite.js'), 'build', '--logLevel', 'error'];
  const env = { ...process.env, NODE_ENV: 'production' };
  execFileSync(process.execPath, [...vite, '--outDir', join(draft, folder), ...flags], {
    cwd: ROOT,
    env,
  });
  fs.copyFileSync(join(ROOT, 'package.json'), join(draft, 'package.json'));
  fs.renameSync(join(draft, 'package.json'), join(PACKAGE, 'package.json'));
  try {
    fs.renameSync(join(draft, folder), join(PACKAGE, folder));
  } catch (error) {
    if (!fs.existsSync(join(PACKAGE, folder))) throw error;
  }
  fs.rmSync(draft, { recursive: true });
}

buildOnce('dist');
