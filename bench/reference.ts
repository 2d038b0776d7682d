/** An earlier commit of this library, built aside, for rows that measure progress against it. */
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { createSimulation } from '../src/node/index.js';
import type { Row } from './table.js';

export const REFERENCE = '7b420db';

/** As much of the public API as the rows need from both versions. */
export interface Library {
  readonly createSimulation: typeof createSimulation;
}

/** npm runs scripts from the project's root. Below it, the build finds our `node_modules`. */
const FOLDER = resolve('build', REFERENCE);
const SOURCES = ['src', 'shaders', 'demos', 'package.json', 'tsconfig.json', 'vite.config.ts'];

/** Builds the commit unless that is done. False if git or the commit is not here. */
export function buildReference(): boolean {
  if (existsSync(join(FOLDER, 'dist'))) return true;
  const archive = spawnSync('git', ['archive', REFERENCE, ...SOURCES], { maxBuffer: Infinity });
  if (archive.status !== 0) return false;
  rmSync(FOLDER, { recursive: true, force: true });
  mkdirSync(FOLDER, { recursive: true });
  execFileSync('tar', ['-x'], { cwd: FOLDER, input: archive.stdout });
  const vite = resolve('node_modules/vite/bin/vite.js');
  execFileSync(process.execPath, [vite, 'build', '--outDir', 'draft'], { cwd: FOLDER });
  // A build that was cut short must not pass for a whole one.
  renameSync(join(FOLDER, 'draft'), join(FOLDER, 'dist'));
  return true;
}

export const loadReference = (): Promise<Library> =>
  import(/* @vite-ignore */ pathToFileURL(join(FOLDER, 'dist/node.js')).href);

export const leftOut = (measure: string): Row => ({
  measure,
  result: 'left out',
  detail: `it needs git, and a clone whose history has the commit ${REFERENCE}`,
});
