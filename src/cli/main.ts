#!/usr/bin/env node
import { version } from '../../package.json';
import { DeviceError, InputError, NumericalError } from '../errors.js';
import { unknown } from '../language/suggest.js';
import { list } from './list.js';
import { run } from './run.js';

const HELP = `dqgpu solves partial differential equations by differential quadrature, on WebGPU.

  dqgpu list                 the gallery's problems
  dqgpu run FILE-or-ID       solve one

    --backend auto|gpu|cpu         --kernel auto|dense|banded   --tuning auto|blocked|tiled
    --points N[,M[,K]]             --basis B[,B[,B]]
    --scheme S   --step DT   --end T   --tolerance E
    --set NAME=VALUE               change a parameter (repeatable)
    --probe X[,Y[,Z]]              print the fields at a point (repeatable)
    --out FILE.png                 draw the first field (repeatable)
    --json                         print the result as JSON

Example: dqgpu run burgers-2d-front --points 33 --set Re=50 --probe 0.5,0.5
Exit codes: 0 solved, 2 bad input, 3 numerical failure, 4 no adapter or device lost`;

const COMMANDS: Record<string, (args: string[]) => string | Promise<string>> = { run, list };

async function output([command, ...args]: string[]): Promise<string> {
  if ([command, ...args].some((word) => word === '--help' || word === '-h')) return HELP;
  if (command === undefined || command === 'help') return HELP;
  if (command === '--version') return version;
  if (Object.hasOwn(COMMANDS, command)) return COMMANDS[command](args);
  throw new InputError(unknown('command', command, Object.keys(COMMANDS)));
}

function exitCodeOf(error: unknown): number {
  if (error instanceof InputError) return 2;
  if (error instanceof NumericalError) return 3;
  if (error instanceof DeviceError) return 4;
  throw error;
}

try {
  console.log(await output(process.argv.slice(2)));
} catch (error) {
  process.exitCode = exitCodeOf(error);
  console.error(`error: ${(error as Error).message}`);
}
