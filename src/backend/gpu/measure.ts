/** The kernel that measures a combination of registers, for the report. */
import measureSource from '../../../shaders/measure.wgsl?raw';
import { type Blueprint, placeOfArray, type Program, shader } from './wgsl.js';

/** Each thread ends with atomic operations, so it should cover many points first. */
const CELLS_A_THREAD = 16;

export function measureProgram(blueprint: Blueprint): Program {
  const { states } = blueprint.system;
  const groupsAState = Math.ceil(blueprint.layout.stateCells / (64 * CELLS_A_THREAD));
  const code = shader(blueprint, [measureSource], {
    cellsAThread: CELLS_A_THREAD,
    groupsAState,
    from: states.map(({ evolved }) => `vec3u(${evolved.from})`),
    to: states.map(({ evolved }) => `vec3u(${evolved.to})`),
    hasMasks: String(states.some(({ mask }) => mask)),
    masks: states.map(({ mask }) => `${mask ? placeOfArray(blueprint, mask).offset : 0}u`),
  });
  return { code, workgroups: groupsAState * states.length };
}
