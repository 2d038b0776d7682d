/** The boundary passes, as programs for `boundary.wgsl`. */
import boundarySource from '../../../shaders/boundary.wgsl?raw';
import { type FaceData, type LineSolve, NEWTON, type Unknown } from '../../discrete/boundary.js';
import { nodeAt, pointCount, stridesOf } from '../../discrete/grid.js';
import type { Face } from '../../model/domain.js';
import { AXES, type Blueprint, float, pointCode, type Program, shader } from './wgsl.js';

export interface BoundaryPasses {
  readonly programs: readonly Program[];
  /** The weights that the solves take along their lines. */
  readonly rows: Float32Array<ArrayBuffer>;
}

export function boundaryPasses(blueprint: Blueprint): BoundaryPasses {
  const {
    system: { boundary, shape },
    layout,
  } = blueprint;
  const facePoints = (axis: number): number => pointCount(shape) / shape[axis];
  const stateOffset = (state: number): number => 4 * layout.stateCells * state;
  const isOn = (face: Face): string => `node.${AXES[face.axis]} == ${nodeAt(shape, face)}`;
  const program = (body: string, threads: number): Program => ({
    code: shader(blueprint, [boundarySource], {
      body,
      mostUnknowns: Math.max(1, ...boundary.solves.map(({ unknowns }) => unknowns.length)),
    }),
    workgroups: Math.ceil(threads / 64),
  });
  const assignment = ({ value }: FaceData, destination: string): string => {
    const { statements, results } = pointCode(blueprint, [value]);
    return `${statements}\n${destination} = ${results[0]}.x;`;
  };

  // A point where faces meet belongs to the last of them, whose thread assigns for all in order.
  const valuesProgram = (): Program => {
    const faces = [...new Set(boundary.values.map(({ face }) => face))];
    let first = 0;
    const claims = faces.map((face, k) => {
      const point = `thread - ${first}`;
      first += facePoints(face.axis);
      return `if (${point} < face_points(${face.axis})) {
        node = face_node(${face.axis}, ${nodeAt(shape, face)}, ${point});
        owns = !(${['false', ...faces.slice(k + 1).map(isOn)].join(' || ')});
      }`;
    });
    const assignments = boundary.values.map(
      (data) =>
        `if (${isOn(data.face)}) { ${assignment(data, `state[${stateOffset(data.state)} + index]`)} }`,
    );
    const body = ['var node = vec3u(); var owns = false;', ...claims, 'if (!owns) { return; }'];
    return program([...body, 'let index = point_index(node);', ...assignments].join('\n'), first);
  };

  const rows: number[] = [];
  const solveCode = ({ axis, unknowns, equations, isLinear }: LineSolve): string => {
    const stride = stridesOf([4 * layout.cells[0], shape[1], shape[2]])[axis];
    const place = (state: number, node: number): string =>
      `line + ${stateOffset(state) + node * stride}`;
    const at = (state: number, node: number): string => `state[${place(state, node)}]`;
    const stored = (weights: Float64Array): string => {
      const first = rows.length;
      for (const weight of weights) rows.push(weight);
      return `${first}, ${weights.length}`;
    };
    const fills = equations.map(({ face, terms, residual }, i) => {
      const end = nodeAt(shape, face);
      const values = terms.map(({ state, row }, k) => {
        const line = `${stored(row.weights)}, ${place(state, row.start)}, ${stride}`;
        return `let v${k} = ${float(row.sum)} * ${at(state, end)} + difference_dot(${line}, ${at(state, end)});`;
      });
      const { statements, results } = pointCode(
        blueprint,
        [residual, ...terms.map(({ factor }) => factor)],
        (term) => `v${terms.findIndex((other) => other.term === term)}`,
      );
      const entries = unknowns.map((_, j) =>
        terms.map((term, k) => `${results[k + 1]}.x * ${float(term.onUnknowns[j])}`).join(' + '),
      );
      const stores = [...entries, `-${results[0]}.x`].map(
        (entry, j) => `system[${i}][${j}] = ${entry};`,
      );
      return `{
        let node = on_plane(node, ${axis}, ${end});
        let index = point_index(node);
        ${[...values, statements, ...stores].join('\n')}
      }`;
    });
    const eachFree = (code: (unknown: Unknown, change: string) => string): string =>
      unknowns
        .map((unknown, j) => {
          const given = boundary.values.filter(
            (data) => data.state === unknown.state && data.face.axis !== axis,
          );
          const isGiven = ['false', ...given.map(({ face }) => `(${isOn(face)})`)].join(' | ');
          return `if (!(${isGiven})) { ${code(unknown, `system[${j}][${unknowns.length}]`)} }`;
        })
        .join('\n');
    const start = eachFree(({ state, node, reference, lift }) =>
      lift ? '' : `${at(state, node)} = ${at(state, reference)};`,
    );
    const moves = eachFree(({ state, node, lift }, change) =>
      lift
        ? `move_line(${stored(lift)}, ${place(state, 0)}, ${stride}, ${change});`
        : `${at(state, node)} += ${change};`,
    );
    const step = [...fills, `solve(${unknowns.length});`, moves].join('\n');
    if (isLinear) return `${start}\n${step}`;
    const measures = eachFree(
      ({ state, node, reference }, change) =>
        `worst = max(worst, roundings(${change}, ${at(state, node)}, ${at(state, reference)}));`,
    );
    return `{
      ${start}
      var worst = BLOWN_UP;
      for (var steps = 0; (steps < ${NEWTON.steps}) & (worst > ${float(NEWTON.settled)}); steps++) {
        ${step}
        worst = 0;
        ${measures}
      }
      if (worst >= ${float(NEWTON.tolerated)}) { ${eachFree(({ state, node }) => `${at(state, node)} = BLOWN_UP;`)} }
    }`;
  };
  const solveProgram = (axis: number): Program[] => {
    const solves = boundary.solves.filter((solve) => solve.axis === axis);
    const start = `if (thread >= face_points(${axis})) { return; }
      let node = face_node(${axis}, 0, thread);
      let line = point_index(node);`;
    return solves.length > 0
      ? [program([start, ...solves.map(solveCode)].join('\n'), facePoints(axis))]
      : [];
  };

  const slopesProgram = (): Program => {
    const parts = boundary.slopes.map((data, k) => {
      const { axis } = data.face;
      return `if (thread < face_points(${axis})) {
        let node = face_node(${axis}, ${nodeAt(shape, data.face)}, thread);
        let index = point_index(node);
        ${assignment(data, `derived[${4 * layout.slopeOffsets[k]} + line_number(${axis}, thread)]`)}
      }`;
    });
    return program(
      parts.join('\n'),
      Math.max(...boundary.slopes.map(({ face }) => facePoints(face.axis))),
    );
  };

  const programs = [
    ...(boundary.values.length > 0 ? [valuesProgram()] : []),
    ...[...new Set(boundary.solves.map(({ axis }) => axis))].flatMap(solveProgram),
    ...(boundary.slopes.length > 0 ? [slopesProgram()] : []),
  ];
  return { programs, rows: Float32Array.from([...rows, 0]) };
}
