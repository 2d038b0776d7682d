import { mkdirSync, readFileSync } from 'node:fs';
import { homedir, totalmem } from 'node:os';
import { dirname, join } from 'node:path';
import type { Platform } from '../api/options.js';
import { writeWhole } from '../io/files.js';
import { requestDevice } from './adapters.js';

const tuningFile = (): string =>
  join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'dqgpu', 'tuning.json');

function readChoices(): Record<string, string> {
  try {
    return { ...JSON.parse(readFileSync(tuningFile(), 'utf8')) };
  } catch {
    return {};
  }
}

function writeChoice(key: string, value: string): void {
  const file = tuningFile();
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeWhole(file, JSON.stringify({ ...readChoices(), [key]: value }, undefined, 2));
  } catch {
    // Without the cache the next long run repeats its trial, and nothing else is lost.
  }
}

export const NODE: Platform = {
  requestDevice: () => requestDevice(),
  memory: () => 0.8 * Math.min(totalmem(), process.constrainedMemory() || Infinity),
  tuningStore: { get: (key) => readChoices()[key], set: writeChoice },
};
