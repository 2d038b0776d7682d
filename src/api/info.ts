import type { DiscreteSystem } from '../discrete/system.js';
import { isAuxiliary } from '../model/evolution.js';
import { namedKinds } from '../model/model.js';
import { oriented } from '../model/timing.js';
import type { Choice } from './choose.js';
import type { SimulationInfo } from './types.js';

export function describe(
  { problem, states, region }: DiscreteSystem,
  choice: Choice,
): SimulationInfo {
  const { title, description, fields, timing } = problem;

  return {
    title,
    description,
    axes: problem.axes.map(({ name, from, to, periodic, uniform, basis, nodes }) => {
      return { name, from, to, periodic, uniform, basis: basis.name, nodes: nodes.slice() };
    }),
    coordinates: problem.coordinates?.name,
    depth: region?.depth,
    fields,
    states: states.filter((_, k) => !isAuxiliary(problem.states[k])).map(({ name }) => name),
    exactFields: fields.filter((name) => problem.exact.has(name)),
    outputs: problem.outputs.map(({ name }) => name),
    ...namedKinds(problem),
    diagnostics: problem.diagnostics.map(({ name }) => name),
    start: oriented(timing, timing.start),
    end: oriented(timing, timing.end),
    ...choice.backend.whereabouts,
    backendReason: choice.reason,
    kernel: choice.kernel,
  };
}
