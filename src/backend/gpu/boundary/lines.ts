/** The phase that solves for the nodes nearest the ends of each line along an axis. */
import type { LineSolve, SolveTerm, Unknown } from '../../../discrete/boundary.js';
import { nodeAt, stridesOf, triple } from '../../../discrete/grid.js';
import type { OperatorRow } from '../../../linalg/line-operator.js';
import { cutEndRow } from '../band.js';
import type { RowWords } from '../rows.js';
import { type Blueprint, float, pointCode } from '../wgsl.js';
import { isOn, type Phase } from './faces.js';
import { elimination, iterated } from './solving.js';

const rowOf = ({ row, term }: SolveTerm, axis: number): OperatorRow =>
  cutEndRow(row, term.space[axis]);

/** For the line that starts at `node`, whose array position is `line`. */
function solveCode(
  blueprint: Blueprint,
  { axis, unknowns, equations, isLinear }: LineSolve,
  words: RowWords,
): string {
  const {
    system: { boundary, shape },
    layout,
  } = blueprint;
  const stride = stridesOf([4 * layout.cells[0], shape[1], shape[2]])[axis];
  const place = (state: number, node: number): string =>
    `line + ${4 * layout.stateCells * state + node * stride}`;
  const at = (state: number, node: number): string => `state[${place(state, node)}]`;
  const stored = (weights: Float64Array): number =>
    words.placeOfNumbers(Float64Array.of(weights.length, ...weights));
  const fills = equations.map(({ face, terms, residual }, i) => {
    const end = nodeAt(shape, face);
    const values = terms.map((term, k) => {
      const [{ state }, row] = [term, rowOf(term, axis)];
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
        const isGiven = ['false', ...given.map(({ face }) => isOn(shape, face))].join(' | ');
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
  const step = [...fills, elimination(unknowns.length), moves].join('\n');
  if (isLinear) return `${start}\n${step}`;
  const measures = eachFree(
    ({ state, node, reference }, change) =>
      `worst = max(worst, roundings(${change}, ${at(state, node)}, ${at(state, reference)}));`,
  );
  const blowUp = eachFree(({ state, node }) => `${at(state, node)} = BLOWN_UP;`);
  return `{ ${start} ${iterated(step, measures, blowUp)} }`;
}

export function linePhase(blueprint: Blueprint, axis: number, words: RowWords): Phase {
  const { boundary, shape } = blueprint.system;
  const solves = boundary.solves.filter((solve) => solve.axis === axis);
  const points = shape[axis];
  const stretches = solves.flatMap(({ equations, unknowns }) => [
    ...equations.flatMap(({ terms }) =>
      terms
        .map((term) => rowOf(term, axis))
        .map(({ start, weights }) => [start, start + weights.length]),
    ),
    ...unknowns.map(({ node, reference, lift }) =>
      lift ? [0, points] : [Math.min(node, reference), Math.max(node, reference) + 1],
    ),
  ]);
  const depth = Math.max(...stretches.map(([from, to]) => Math.min(to, points - from)));
  return {
    depths: triple((k) => (k === axis ? depth : 0)),
    loads: stretches.reduce((count, [from, to]) => count + to - from, 0),
    code: `for (var number = lane; number < lines_of(block)[${axis}]; number += BLOCK_THREADS) {
      let node = line_start(block, ${axis}, number);
      let line = point_index(node);
      ${solves.map((solve) => solveCode(blueprint, solve, words)).join('\n')}
    }`,
  };
}
