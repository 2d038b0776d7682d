/** The kernels that fill the report: each state's size, then its measure, then the monitors. */
import measureSource from '../../../shaders/measure.wgsl?raw';
import monitorSource from '../../../shaders/monitor.wgsl?raw';
import { pointCount } from '../../discrete/grid.js';
import { type DiscreteSystem, monitoredOf } from '../../discrete/system.js';
import { totalOrder } from '../../language/derivative.js';
import { stateIndex } from '../../model/model.js';
import { spacing } from '../../weights/nodes.js';
import type { Report } from '../backend.js';
import {
  type Blueprint,
  float,
  placeOfArray,
  pointCode,
  pointTable,
  type Program,
  shader,
} from './wgsl.js';

/** Each thread ends with atomic operations, so it should cover many points first. */
const CELLS_A_THREAD = 16;
const POINTS_A_THREAD = 32;

export const reportWords = ({ states, monitors }: DiscreteSystem): number =>
  2 * states.length + monitors.length;

export function decodeReport({ states }: DiscreteSystem, words: Float32Array): Report {
  const values = Array.from(words, (value) => (Number.isNaN(value) ? Infinity : value));
  const count = states.length;
  return {
    sizes: values.slice(0, count),
    measured: values.slice(count, 2 * count),
    monitored: values.slice(2 * count),
  };
}

export function measureProgram(blueprint: Blueprint): Program {
  const { states } = blueprint.system;
  const code = shader(blueprint, [measureSource], {
    cellsAThread: CELLS_A_THREAD,
    from: states.map(({ evolved }) => `vec3u(${evolved.from})`),
    to: states.map(({ evolved }) => `vec3u(${evolved.to})`),
    hasMasks: String(states.some(({ mask }) => mask)),
    masks: states.map(({ mask }) => `${mask ? placeOfArray(blueprint, mask).offset : 0}u`),
  });
  return { code, workgroups: Math.ceil(blueprint.layout.stateCells / (64 * CELLS_A_THREAD)) };
}

export function monitorPrograms(blueprint: Blueprint): Program[] {
  const { system, layout } = blueprint;
  const gaps = [0, 1, 2].map((axis) => {
    const [line, offset] = [system.problem.axes[axis], layout.gapOffsets[axis]];
    return offset === undefined ? float(line ? spacing(line) : 1) : pointTable(offset, axis);
  });
  const { statements, results } = pointCode(blueprint, monitoredOf(system), (term) => {
    const offset = 4 * layout.stateCells * stateIndex(system.problem, term);
    return totalOrder(term) > 0
      ? `rough_derivative(${offset}, node, vec3u(${term.space}), vec3f(${gaps}))`
      : undefined;
  });
  const sizes = system.states.map(
    (_, k) =>
      `sizes[${k}] = max(sizes[${k}], size_bits(vec4f(state[${4 * k * layout.stateCells} + index])).x);`,
  );
  const monitored = system.monitors.map(({ state }, k) => {
    const { from, to } = system.states[state].evolved;
    return `monitored[${k}] = max(monitored[${k}], monitored_size(${results[k]}, node, vec3u(${from}), vec3u(${to})));`;
  });
  const code = shader(blueprint, [monitorSource], {
    pointsAThread: POINTS_A_THREAD,
    monitors: system.monitors.length,
    body: [...sizes, statements, ...monitored].join('\n'),
  });
  return [{ code, workgroups: Math.ceil(pointCount(system.shape) / (64 * POINTS_A_THREAD)) }];
}
