/** The CPU's share of the playground, off the page's thread: float64 runs and steady solves. */
import { RunningSimulation } from '../../../src/api/simulation.js';
import { checkEquilibrium } from '../../../src/api/steady.js';
import type { Problem } from '../../../src/discrete/problem.js';
import { sample } from '../../../src/discrete/sample.js';
import {
  type Brush,
  createSimulation,
  type Simulation,
  type SimulationOptions,
  solve,
  type SteadyResult,
} from '../../../src/index.js';
import { oriented } from '../../../src/model/timing.js';
import type { DataArrays } from '../../../src/model/data.js';
import { type Handover, takeOver } from './handover.js';

let simulation: Simulation;
let problem: Problem;

const calls = {
  async create(text: string, options: SimulationOptions, handover?: Handover) {
    simulation = await createSimulation(text, { ...options, backend: 'cpu' });
    ({ problem } = (simulation as RunningSimulation).system);
    if (handover) await takeOver(simulation, handover);
    return simulation.info;
  },
  advance: (time?: number) => simulation.advance(time),
  step: (count?: number) => simulation.step(count),
  reset: () => simulation.reset(),
  setParameter: (name: string, value: number) => simulation.setParameter(name, value),
  paint: (state: string, brush: Brush) => simulation.paint(state, brush),
  probe: (at: readonly number[]) => simulation.probe(at),
  values: () => simulation.values(),
  errors: () => simulation.errors(),
  diagnostics: () => simulation.diagnostics(),
  checkResolution: () => simulation.checkResolution(),
  read: (state: string) => simulation.read(state),
  async readError(field: string) {
    const parameters = new Map(simulation.parameters.map(({ name, value }) => [name, value]));
    const environment = { parameters, time: oriented(problem.timing, simulation.time) };
    const exact = sample(problem.exact.get(field)!, problem.axes, environment, problem.seed);
    return (await simulation.read(field)).map((value, point) => value - exact[point]);
  },
  solve(text: string, parameters: Record<string, number>, data: DataArrays) {
    const { domain, analysis } = checkEquilibrium(text, { parameters, data });
    const samples = [1201, analysis === 'static' ? 121 : 61, 33][domain.length - 1];
    return solve(text, { parameters, data, samples }) as Promise<SteadyResult>;
  },
};

export type Calls = typeof calls;
export type Snapshot = Pick<Simulation, 'time' | 'status' | 'parameters' | 'warnings'>;

function snapshot(): Snapshot | undefined {
  if (!simulation) return undefined;
  const { time, status, parameters, warnings } = simulation;
  return { time, status, parameters, warnings };
}

onmessage = async ({ data: { id, name, operands } }) => {
  try {
    const call = calls[name as keyof Calls] as (...operands: unknown[]) => unknown;
    postMessage({ id, result: await call(...operands), snapshot: snapshot() });
  } catch (error) {
    // Cloning an error would drop its class and its own members.
    const failure = { ...(error as object), message: (error as Error).message };
    postMessage({ id, failure, snapshot: snapshot() });
  }
};
