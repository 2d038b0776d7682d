/** The pass that moves bounded states back within their bounds. */
import clipSource from '../../../shaders/clip.wgsl?raw';
import { clippedRange, CLIPS } from '../../discrete/bounds.js';
import type { Range } from '../../language/interval.js';
import { type Blueprint, float, type Program, shader } from './wgsl.js';

/** Stands in for an infinite bound. */
const WIDEST = 3e38;

const pair = (range: Range): string =>
  `vec2f(${range.map((end) => float(Math.max(-WIDEST, Math.min(end, WIDEST))))})`;

export function clipProgram(blueprint: Blueprint): Program {
  const { system, layout } = blueprint;
  const calls = system.bounds.map((bound) => {
    const { from, to } = system.states[bound.state].evolved;
    const inner = `array(${CLIPS.map((clip) => pair(clippedRange(bound, clip)))})[which]`;
    return `clip(index + ${bound.state * layout.stateCells}, cell, vec3u(${from}), vec3u(${to}), ${inner}, ${pair(bound.range)});`;
  });
  const code = shader(blueprint, [clipSource], { body: calls.join('\n') });
  return { code, workgroups: Math.ceil(layout.stateCells / 64) };
}
