/** The phase that sets given values, and the slopes that clamp a spline, at the points of faces. */
import type { FaceData } from '../../../discrete/boundary.js';
import { nodeAt, type Shape, triple } from '../../../discrete/grid.js';
import { fieldsOf } from '../../../language/expression.js';
import type { Face } from '../../../model/domain.js';
import { AXES, type Blueprint, pointCode } from '../wgsl.js';

/** One step of the boundary's work on `block`. */
export interface Phase {
  /** How far from the ends of each axis it reads or writes. */
  readonly depths: Shape;
  /** For each line. */
  readonly loads: number;
  readonly code: string;
}

export const isOn = (shape: Shape, face: Face): string =>
  `(node.${AXES[face.axis]} == ${nodeAt(shape, face)})`;

/** Values in runs that can be evaluated together: one that reads a field waits for those before it. */
function runsOf(values: readonly FaceData[]): FaceData[][] {
  const runs: FaceData[][] = [];
  for (const data of values) {
    if (runs.length > 0 && fieldsOf(data.value).length === 0) runs.at(-1)!.push(data);
    else runs.push([data]);
  }
  return runs;
}

/** Faces share the code of what their data have in common. Where they meet, the last one holds. */
function valuesCode(blueprint: Blueprint, run: readonly FaceData[]): string {
  const { shape, stateCells } = blueprint.layout;
  const { statements, results } = pointCode(
    blueprint,
    run.map(({ value }) => value),
  );
  const stores = [...new Set(run.map(({ state }) => state))].map((state) => {
    const own = run.filter((data) => data.state === state);
    const value = own.reduce(
      (earlier, data) =>
        `select(${earlier}, ${results[run.indexOf(data)]}.x, ${isOn(shape, data.face)})`,
      '0f',
    );
    const isGiven = own.map(({ face }) => isOn(shape, face)).join(' | ');
    return `if (${isGiven}) { state[${4 * stateCells * state} + index] = ${value}; }`;
  });
  return `{ ${[statements, ...stores].join('\n')} }`;
}

function slopesCode(blueprint: Blueprint, slopes: readonly FaceData[]): string {
  const { shape, slopeOffsets } = blueprint.layout;
  const { statements, results } = pointCode(
    blueprint,
    slopes.map(({ value }) => value),
  );
  const stores = slopes.map(
    ({ face }, k) =>
      `if ${isOn(shape, face)} { derived[${4 * slopeOffsets[k]} + line_number(${face.axis}, node)] = ${results[k]}.x; }`,
  );
  return [statements, ...stores].join('\n');
}

/** `slopes` are all of the boundary's, or none. */
export function facePhase(
  blueprint: Blueprint,
  values: readonly FaceData[],
  slopes: readonly FaceData[],
): Phase {
  return {
    depths: triple((axis) => Number([...values, ...slopes].some(({ face }) => face.axis === axis))),
    loads: 2,
    code: `for (var number = lane; ; number += BLOCK_THREADS) {
      let count = 2 * dot(lines_of(block), vec3u(1));
      let point = face_point(block, number);
      if (point.isOwn & (number < count)) {
        let node = point.node;
        let index = point_index(node);
        ${runsOf(values)
          .map((run) => valuesCode(blueprint, run))
          .join('\n')}
        ${slopesCode(blueprint, slopes)}
      }
      if (number + BLOCK_THREADS >= count) { break; }
    }`,
  };
}
