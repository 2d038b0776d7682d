// Builds this project aside, for the tests and the thumbnails.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

const VITE = join(ROOT, 'node_modules/vite/bin/vite.js');
const LONGEST_WAIT_SECONDS = 120;

/** Vite runs one build of a project at a time, so this one waits its turn. */
export async function viteBuild(...flags) {
  const options = { cwd: ROOT, env: { ...process.env, NODE_ENV: 'production' } };
  for (let waited = 0; ; waited++) {
    try {
      return await promisify(execFile)(process.execPath, [VITE, 'build', ...flags], options);
    } catch (error) {
      if (!/another Vite build/.test(error.message) || waited === LONGEST_WAIT_SECONDS) throw error;
      await setTimeout(1000);
    }
  }
}
