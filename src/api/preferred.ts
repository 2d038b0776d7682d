import { discretise } from '../discrete/system.js';
import { readEvolution } from '../model/read-evolution.js';
import { openSource, type ReadOptions } from '../model/source.js';
import type { ProblemSpec } from '../model/spec.js';
import { BROWSER } from './browser.js';
import { preferenceFor } from './choose.js';

/**
 * Whether a time-dependent problem needs the CPU backend, because it is stiff or float32 cannot
 * serve it, and why. A page can then run it in a worker.
 */
export async function preferredBackend(
  problem: string | ProblemSpec,
  options: ReadOptions = {},
): Promise<{ backend: 'gpu' | 'cpu'; reason?: string }> {
  return preferenceFor(discretise(readEvolution(openSource(problem, options))), BROWSER);
}
