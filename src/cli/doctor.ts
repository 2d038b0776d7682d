import { cpus, totalmem } from 'node:os';
import { version } from '../../package.json';
import type { SimulationOptions } from '../api/options.js';
import { adapterName } from '../backend/gpu/device.js';
import { DeviceError } from '../errors.js';
import { MEBIBYTE } from '../io/files.js';
import type { ProblemSpec } from '../model/spec.js';
import { ADAPTER_KINDS, type AdapterKind, requestDevice } from '../node/adapters.js';
import { createSimulation } from '../node/index.js';
import { columns, type Command } from './command.js';
import { noOperand, readFlags } from './flags.js';
import { checkHabits, type Habit } from './habits.js';

/** Takes both axes, both kinds of boundary data, and our own sine and exponential. */
const SELF_TEST: ProblemSpec = {
  domain: { x: [0, 1], y: [0, 1] },
  define: { U: 'exp(-t)*sin(x + 2*y)' },
  equations: 'u_t = lap(u)/5 + sin(u) - sin(U)',
  exact: 'u = U',
  initial: 'exact',
  boundary: { all: 'exact', xmax: 'u_x = exact' },
  grid: { points: 21 },
  time: { end: 0.05, scheme: 'rk4' },
};
const LARGEST_ERROR = 1e-5;

const LIMITS = [
  'maxBufferSize',
  'maxStorageBufferBindingSize',
  'maxComputeInvocationsPerWorkgroup',
  'maxComputeWorkgroupStorageSize',
  'maxTextureDimension2D',
  'maxTextureDimension3D',
] as const;

interface Trial {
  readonly passed: boolean;
  readonly error?: number;
  readonly fault?: string;
  readonly seconds: number;
}

interface Finding {
  readonly kind: AdapterKind;
  readonly adapter?: string;
  readonly limits?: Record<string, number>;
  readonly selfTest?: Trial;
  readonly habits?: readonly Habit[];
}

async function selfTest(options: SimulationOptions): Promise<Trial> {
  const began = performance.now();
  const outcome = await createSimulation(SELF_TEST, options)
    .then(async (simulation) => {
      const { u } = await simulation
        .advance()
        .then(() => simulation.errors())
        .finally(() => simulation.dispose());
      return { passed: u.max < LARGEST_ERROR, error: u.max };
    })
    .catch((error: Error) => ({ passed: false, fault: error.message }));
  return { ...outcome, seconds: (performance.now() - began) / 1000 };
}

async function examine(kind: AdapterKind): Promise<Finding> {
  const device = await requestDevice(kind).catch(() => undefined);
  if (!device) return { kind };
  const limits = Object.fromEntries(LIMITS.map((name) => [name, device.limits[name]]));
  return {
    kind,
    adapter: adapterName(device),
    limits,
    selfTest: await selfTest({ device }),
    habits: await checkHabits(device),
  };
}

const trialText = ({ passed, error, fault, seconds }: Trial): string =>
  `self-test ${passed ? 'passed' : 'FAILED'}: ${fault ?? `error ${error!.toExponential(1)}`}, ${seconds.toFixed(1)} s`;

function findingRows({ kind, adapter, limits, selfTest, habits = [] }: Finding): string[][] {
  if (!limits || !selfTest) return [[kind, 'not found']];
  const [buffer, binding, invocations, storage, flat, solid] = LIMITS.map((name) => limits[name]);
  const mebibytes = (bytes: number): string => `${Math.round(bytes / MEBIBYTE)} MiB`;
  return [
    [kind, adapter!],
    [
      '',
      `buffers to ${mebibytes(buffer)}, bindings to ${mebibytes(binding)}; textures to ${flat}² and ${solid}³`,
    ],
    ['', `workgroups of ${invocations} invocations and ${storage / 1024} KiB`],
    ['', trialText(selfTest)],
    ...habits.map(({ name, passed, report }) => [
      '',
      `${name} ${passed ? 'passed' : 'FAILED'}: ${report}`,
    ]),
  ];
}

export const doctor: Command = {
  usage: '',
  purpose: 'Show the adapters and their limits, and test each',
  help: `  --json   print the findings as JSON

Each adapter solves a small problem, and is checked for what a compiler's fast math can spoil:
rounding without bias, the detection of a NaN, and the elementary functions.
The exit code is 4 if the adapter that "--backend gpu" takes is missing or fails any of these.
DQGPU_ADAPTER=${ADAPTER_KINDS.join('|')} chooses that adapter.

Example:
  dqgpu doctor`,
  async run(args) {
    const { flags, operands } = readFlags(args, { json: 'switch' });
    noOperand(operands, 'doctor');
    const usual = await requestDevice().then(
      (device) => ({ adapter: adapterName(device), fault: undefined }),
      (error: unknown) => {
        if (error instanceof DeviceError) return { adapter: undefined, fault: error.message };
        throw error;
      },
    );
    const adapters: Finding[] = [];
    for (const kind of ADAPTER_KINDS) adapters.push(await examine(kind));
    const cpu = {
      name: cpus()[0]?.model.trim(),
      memory: totalmem(),
      selfTest: await selfTest({ backend: 'cpu' }),
    };
    const system = {
      dqgpu: version,
      node: process.version,
      platform: `${process.platform} ${process.arch}`,
    };
    const chosen = adapters.find(({ adapter }) => adapter && adapter === usual.adapter);
    const code = chosen?.selfTest?.passed && chosen.habits?.every(({ passed }) => passed) ? 0 : 4;
    if (flags.json)
      return {
        text: JSON.stringify({
          ...system,
          cpu,
          adapters,
          default: chosen?.kind,
          fault: usual.fault,
        }),
        code,
      };
    const text = columns([
      ['dqgpu', `${version}, on Node ${system.node}, ${system.platform}`],
      ['cpu', `${cpu.name}, ${Math.round(cpu.memory / 2 ** 30)} GiB`],
      ['', trialText(cpu.selfTest)],
      ...adapters.flatMap(findingRows),
      ['gpu backend', usual.fault ?? `takes ${chosen?.kind ?? usual.adapter}`],
    ]);
    return { text, code };
  },
};
