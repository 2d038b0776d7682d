import type { DiscreteSystem } from '../discrete/system.js';
import { GpuBackend } from '../backend/gpu/backend.js';
import { adapterName } from '../backend/gpu/device.js';
import type { Choice } from './choose.js';
import type { SimulationInfo } from './types.js';

export function describe({ problem, states }: DiscreteSystem, choice: Choice): SimulationInfo {
  const { title, description, fields, timing } = problem;
  const gpu = choice.backend instanceof GpuBackend ? choice.backend : undefined;
  return {
    title,
    description,
    axes: problem.axes.map(({ name, from, to, periodic, uniform, basis, nodes }) => {
      return { name, from, to, periodic, uniform, basis: basis.name, nodes: nodes.slice() };
    }),
    fields,
    states: states.map(({ name }) => name),
    exactFields: fields.filter((name) => problem.exact.has(name)),
    diagnostics: problem.diagnostics.map(({ name }) => name),
    start: timing.start,
    end: timing.end,
    backend: gpu ? 'gpu' : 'cpu',
    backendReason: choice.reason,
    adapter: gpu && adapterName(gpu.device),
    precision: gpu ? 'f32' : 'f64',
    kernel: choice.kernel,
    tuning: gpu?.kernels.family,
  };
}
