import { hiddenData } from '../analysis/cautions.js';
import { startSimulation } from '../api/checkpoint.js';
import type { SimulationOptions } from '../api/options.js';
import { checkEquilibrium } from '../api/steady.js';
import { InputError } from '../errors.js';
import { NODE } from '../node/platform.js';
import { type Command, exitCodeOf, tell, warn } from './command.js';
import { readFlags } from './flags.js';
import { type LoadedProblem, loadProblem } from './load.js';
import { wholeNames } from './quantities.js';
import { asFlagError, optionsFrom, SETTINGS, SETTINGS_HELP } from './settings.js';

export interface Outline {
  readonly kind: string;
  readonly fields?: readonly string[];
  readonly points: readonly number[];
  readonly warnings: readonly string[];
}

/** Does all that comes before the first step or the solve. It needs no adapter unless told `gpu`. */
export async function outlineOf(
  { text, file, data, isSteady }: LoadedProblem,
  options: SimulationOptions,
): Promise<Outline> {
  if (isSteady) {
    const { structure, analysis, points, warnings } = checkEquilibrium(
      text,
      { ...options, file, data },
      '--',
    );
    return { kind: `${analysis} ${structure ?? 'problem'}`, points, warnings };
  }
  const backend = options.backend === 'gpu' ? 'gpu' : 'cpu';
  const simulation = await startSimulation(text, { ...options, file, data, backend }, NODE);
  const {
    info: { fields, axes },
    system,
    warnings,
  } = simulation;
  // A run would leave a grid that misses the data.
  const passing = system.problem.grids.isFree ? hiddenData(system) : [];
  simulation.dispose();
  return {
    kind: 'time-dependent problem',
    fields: wholeNames(fields),
    points: axes.map(({ nodes }) => nodes.length),
    warnings: warnings.filter((warning) => !passing.includes(warning)),
  };
}

export const check: Command = {
  usage: 'FILE…',
  purpose: 'Validate problems without solving them',
  help: `${SETTINGS_HELP}\n\nExample:\n  dqgpu check heat-2d-sine cantilever-modes`,
  async run(args) {
    const { flags, operands } = readFlags(args, SETTINGS);
    if (operands.length === 0) throw new InputError('check takes problem files or gallery ids');
    const lines: string[] = [];
    let code = 0;
    for (const file of operands) {
      try {
        const problem = loadProblem(file);
        const outline = await outlineOf(problem, optionsFrom(flags, problem.text));
        const { kind, fields, points, warnings } = outline;
        for (const warning of warnings) warn(`${file}: ${warning}`);
        const sentence = `${file}: a valid ${kind}${fields ? ` in ${fields.join(', ')}` : ''}, on ${points.join(' × ')} points`;
        lines.push(flags.json ? JSON.stringify({ file, ...outline }) : sentence);
      } catch (error) {
        code = Math.max(code, exitCodeOf(error));
        tell(`error: ${asFlagError(error as Error).message}`);
      }
    }
    return { text: lines.join('\n'), code };
  },
};
