/** The boundary passes, as programs for `boundary.wgsl`. */
import boundarySource from '../../../shaders/boundary.wgsl?raw';
import {
  type FaceData,
  type LineSolve,
  NEWTON,
  type ScatteredSolve,
  type Unknown,
} from '../../discrete/boundary.js';
import { nodeAt, pointCount, stridesOf } from '../../discrete/grid.js';
import type { Face } from '../../model/domain.js';
import { mostUnknowns } from '../coefficients.js';
import { roundUp } from './layout.js';
import { MIRROR_BYTES, throughMirrors } from './mirrors.js';
import { RowWords, SPARSE_SOURCE } from './rows.js';
import { AXES, type Blueprint, float, pointCode, type Program, shader } from './wgsl.js';

export interface BoundaryPasses {
  /** Those that read through mirrors take the state again, as their last resource. */
  readonly programs: readonly Program[];
  /** The weights that the solves take, and the places of the scattered ones. */
  readonly rows: Uint32Array<ArrayBuffer>;
}

const OTHER_AT = {
  direct: 'fn other_at(index: u32) -> f32 { return state[index]; }',
  mirrored: `@group(0) @binding(5) var<storage, read> before: array<vec4f>;
    fn other_at(index: u32) -> f32 { return before[index / 4][index % 4]; }`,
};

/** Conditions that have no solution nearby count as a blow-up. */
const iterated = (step: string, measures: string, blowUp: string): string =>
  `var worst = BLOWN_UP;
  for (var steps = 0; (steps < ${NEWTON.steps}) & (worst > ${float(NEWTON.settled)}); steps++) {
    ${step}
    worst = 0;
    ${measures}
  }
  if (worst >= ${float(NEWTON.tolerated)}) { ${blowUp} }`;

/** For the node numbered `k`. */
function scatteredCode(
  blueprint: Blueprint,
  { states, residuals, terms, isLinear }: ScatteredSolve,
  words: RowWords,
): string {
  const offsetOf = (state: number): number => 4 * blueprint.layout.stateCells * state;
  const heads = terms.map(({ rows }, t) => `let r${t} = head_of(${words.placeOf(rows)} + k);`);
  const values = terms.map(
    ({ state, rows }, t) => `let v${t} = row_times(r${t}, ${offsetOf(state)}, ${float(rows.sum)});`,
  );
  const { statements, results } = pointCode(
    blueprint,
    residuals.flatMap((residual, i) => [residual, ...terms.map(({ factors }) => factors[i])]),
    (term) => `v${terms.findIndex((other) => other.term === term)}`,
  );
  const stores = residuals.flatMap((_, i) => {
    const [residual, ...factors] = results.slice(i * (terms.length + 1));
    const entries = states.map((state) =>
      terms
        .map((term, t) => (term.state === state ? `${factors[t]}.x * rows[r${t}.y].y` : '0'))
        .join(' + '),
    );
    return [...entries, `-${residual}.x`].map((entry, j) => `system[${i}][${j}] = ${entry};`);
  });
  const each = (code: (own: string, next: string, change: string) => string): string =>
    states
      .map((state, j) => {
        const [own, next] = ['index', 'next'].map((at) => `state[${offsetOf(state)} + ${at}]`);
        return code(own, next, `system[${j}][${states.length}]`);
      })
      .join('\n');
  const moves = each((own, _, change) => `${own} += ${change};`);
  const step = [...values, statements, ...stores, `solve(${states.length});`, moves].join('\n');
  const measures = each(
    (own, next, change) => `worst = max(worst, roundings(${change}, ${own}, ${next}));`,
  );
  return `${heads.join('\n')}
    let index = r0.x;
    let next = whole(rows[r0.y]).z;
    let node = unflatten(index, vec3u(4 * CELLS.x, CELLS.yz));
    ${each((own, next) => `${own} = ${next};`)}
    ${
      isLinear
        ? step
        : iterated(
            step,
            measures,
            each((own) => `${own} = BLOWN_UP;`),
          )
    }`;
}

/** Runs of solves in which none reads what another sets, so that they can share a dispatch. */
function independentRuns(solves: readonly ScatteredSolve[]): ScatteredSolve[][] {
  const reads = (a: ScatteredSolve, b: ScatteredSolve): boolean => {
    const set = new Set(b.nodes);
    return a.terms.some(
      ({ state, rows }) => b.states.includes(state) && rows.columns.some((node) => set.has(node)),
    );
  };
  const runs: ScatteredSolve[][] = [];
  for (const solve of solves) {
    const last = runs.at(-1);
    if (last?.every((other) => !reads(solve, other) && !reads(other, solve))) last.push(solve);
    else runs.push([solve]);
  }
  return runs;
}

export function boundaryPasses(blueprint: Blueprint, hasMirrors: boolean): BoundaryPasses {
  const {
    system: { boundary, shape },
    layout,
  } = blueprint;
  const facePoints = (axis: number): number => pointCount(shape) / shape[axis];
  const stateOffset = (state: number): number => 4 * layout.stateCells * state;
  const isOn = (face: Face): string => `node.${AXES[face.axis]} == ${nodeAt(shape, face)}`;
  const program = (body: string, threads: number, otherAt = OTHER_AT.direct): Program => ({
    code: shader(blueprint, [SPARSE_SOURCE, boundarySource], {
      body,
      otherAt,
      mostUnknowns: mostUnknowns(boundary),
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

  const words = new RowWords(layout.shape);
  const solveCode = ({ axis, unknowns, equations, isLinear }: LineSolve): string => {
    const stride = stridesOf([4 * layout.cells[0], shape[1], shape[2]])[axis];
    const place = (state: number, node: number): string =>
      `line + ${stateOffset(state) + node * stride}`;
    const at = (state: number, node: number): string => `state[${place(state, node)}]`;
    const stored = (weights: Float64Array): string =>
      `${words.placeOfNumbers(weights)}, ${weights.length}`;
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
    const blowUp = eachFree(({ state, node }) => `${at(state, node)} = BLOWN_UP;`);
    return `{ ${start} ${iterated(step, measures, blowUp)} }`;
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

  const scatteredBody = (solves: readonly ScatteredSolve[]): [body: string, threads: number] => {
    let first = 0;
    const parts = solves.map((solve) => {
      const k = `thread - ${first}`;
      // A workgroup then has one solve, and takes one branch.
      first += roundUp(solve.nodes.length, 64);
      return `if (${k} < ${solve.nodes.length}) { let k = ${k}; ${scatteredCode(blueprint, solve, words)} }`;
    });
    return [parts.join('\n'), first];
  };

  const scattered = independentRuns(boundary.scattered ?? []).map(scatteredBody);
  const scatteredProgram = ([body, threads]: [string, number]): Program =>
    hasMirrors && words.bytes <= MIRROR_BYTES
      ? throughMirrors(program(body, threads, OTHER_AT.mirrored))
      : program(body, threads);
  const programs = [
    ...(boundary.values.length > 0 ? [valuesProgram()] : []),
    ...[...new Set(boundary.solves.map(({ axis }) => axis))].flatMap(solveProgram),
    ...scattered.map(scatteredProgram),
    ...(boundary.slopes.length > 0 ? [slopesProgram()] : []),
  ];
  return { programs, rows: words.all() };
}
