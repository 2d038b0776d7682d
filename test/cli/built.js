/** The package as built, shared by the test files until a source file changes. */
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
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

/** Two test files may get here at once, so each builds aside and the first to finish wins. */
async function build() {
  fs.mkdirSync(BUILDS, { recursive: true });
  for (const old of fs.readdirSync(BUILDS).filter((name) => !name.startsWith(state))) {
    fs.rmSync(join(BUILDS, old), { recursive: true, force: true });
  }
  const draft = fs.mkdtempSync(`${PACKAGE}-`);
  const vite = [join(ROOT, 'node_modules/vite/bin/vite.js'), 'build', '--outDir', `${draft}/dist`];
  const env = { ...process.env, NODE_ENV: 'production' };
  try {
    execFileSync(process.execPath, vite, { cwd: ROOT, env, stdio: 'pipe' });
    fs.copyFileSync(join(ROOT, 'package.json'), join(draft, 'package.json'));
    fs.renameSync(draft, PACKAGE);
  } catch (error) {
    fs.rmSync(draft, { recursive: true });
    // Vite runs one build of a project at a time, so this one waits its turn.
    if (/another Vite build/.test(error.message)) await setTimeout(1000);
    else if (!fs.existsSync(PACKAGE)) throw error;
  }
}

while (!fs.existsSync(PACKAGE)) await build();
