/** The boundary passes as one generated function. */
import { type LineSolve, NEWTON, type Unknown } from '../../discrete/boundary.js';
import { type Box, nodeAt, pointCount, stridesOf, triple } from '../../discrete/grid.js';
import type { Face } from '../../model/domain.js';
import type { Inputs, LoopWriter } from './loops.js';

/** Solves in place by elimination with row pivoting. Each of the n rows ends with its right side. */
function solveSmall(system: Float64Array, n: number): void {
  const width = n + 1;
  for (let k = 0; k < n; k++) {
    let best = k;
    for (let i = k + 1; i < n; i++) {
      if (Math.abs(system[i * width + k]) > Math.abs(system[best * width + k])) best = i;
    }
    const pivot = system[best * width + k];
    for (let j = k; j < width; j++) {
      const entry = system[best * width + j];
      system[best * width + j] = system[k * width + j];
      system[k * width + j] = entry / pivot;
    }
    for (let i = 0; i < n; i++) {
      const factor = i === k ? 0 : system[i * width + k];
      for (let j = k; j < width; j++) system[i * width + j] -= factor * system[k * width + j];
    }
  }
}

function differenceDot(
  weights: Float64Array,
  u: Float64Array,
  start: number,
  stride: number,
  reference: number,
): number {
  let total = 0;
  for (let k = 0; k < weights.length; k++)
    total += weights[k] * (u[start + k * stride] - reference);
  return total;
}

export function boundaryLoop(writer: LoopWriter): (inputs: Inputs, slopes: Float64Array[]) => void {
  const { shape, boundary } = writer.system;
  const plane = (axis: number, node: number): Box => ({
    from: triple((k) => (k === axis ? node : 0)),
    to: triple((k) => (k === axis ? node + 1 : shape[k])),
  });
  const onFace = (face: Face, body: string): string =>
    writer.over(body, plane(face.axis, nodeAt(shape, face)));
  const rows: Float64Array[] = [];

  const solveCode = ({ axis, unknowns, equations, isLinear }: LineSolve): string => {
    const stride = stridesOf(shape)[axis];
    const width = unknowns.length + 1;
    const at = (state: number, node: number | string): string =>
      `u${state}[line + ${node} * ${stride}]`;
    const fills = equations.map(({ face, terms, residual }, i) => {
      const node = nodeAt(shape, face);
      const values = terms.map(({ state, row }, k) => {
        const weights = `rows[${rows.push(row.weights) - 1}], u${state}, line + ${row.start * stride}`;
        return `const v${k} = ${row.sum} * ${at(state, node)} + dot(${weights}, ${stride}, ${at(state, node)});`;
      });
      const { statements, results } = writer.code(
        [residual, ...terms.map(({ factor }) => factor)],
        (term) => `v${terms.findIndex((other) => other.term === term)}`,
      );
      const entries = unknowns.map((_, j) =>
        terms.map((term, k) => `${results[k + 1]} * ${term.onUnknowns[j]}`).join(' + '),
      );
      const stores = [...entries, `-${results[0]}`].map(
        (entry, j) => `system[${i * width + j}] = ${entry};`,
      );
      return `{ const i${axis} = ${node}, p = line + ${node * stride}; ${values.join('\n')} ${statements} ${stores.join('\n')} }`;
    });
    const eachFree = (code: (unknown: Unknown, change: string) => string): string =>
      unknowns
        .map((unknown, j) => {
          const isFree = boundary.values
            .filter((given) => given.state === unknown.state && given.face.axis !== axis)
            .map(({ face }) => ` && i${face.axis} !== ${nodeAt(shape, face)}`);
          return `if (true${isFree.join('')}) { ${code(unknown, `system[${j * width + width - 1}]`)} }`;
        })
        .join('\n');
    const start = eachFree(({ state, node, reference, lift }) =>
      lift ? '' : `${at(state, node)} = ${at(state, reference)};`,
    );
    const moves = eachFree(({ state, node, lift }, change) =>
      lift
        ? `for (let k = 0; k < ${lift.length}; k++) ${at(state, 'k')} += ${change} * rows[${rows.push(lift) - 1}][k];`
        : `${at(state, node)} += ${change};`,
    );
    const step = `${fills.join('\n')} solve(system, ${width - 1}); ${moves}`;
    const measures = eachFree(({ state, node, reference }, change) => {
      const rounding = `${Number.EPSILON} * (Math.abs(${at(state, node)}) + Math.abs(${at(state, reference)})) + ${Number.MIN_VALUE}`;
      return `worst = Math.max(worst, Math.abs(${change}) / (${rounding}));`;
    });
    // A line whose conditions have no solution nearby counts as blown up.
    const iterations = `let worst = Infinity;
      for (let steps = 0; steps < ${NEWTON.steps} && worst > ${NEWTON.settled}; steps++) { ${step} worst = 0; ${measures} }
      if (!(worst < ${NEWTON.tolerated})) { ${eachFree(({ state, node }) => `${at(state, node)} = NaN;`)} }`;
    return writer.over(`const line = p; ${start} ${isLinear ? step : iterations}`, plane(axis, 0));
  };

  const values = boundary.values.map(({ state, face, value }) => {
    const { statements, results } = writer.code([value]);
    return onFace(face, `${statements} u${state}[p] = ${results[0]};`);
  });
  const slopes = boundary.slopes.map(({ face, value }, index) => {
    const { statements, results } = writer.code([value]);
    return `{ let line = 0; ${onFace(face, `${statements} slopes[${index}][line++] = ${results[0]};`)} }`;
  });
  const run = writer.compile<unknown[]>(
    'slopes, rows, system, dot, solve',
    [...values, ...boundary.solves.map(solveCode), ...slopes].join('\n'),
  );
  const most = Math.max(0, ...boundary.solves.map(({ unknowns }) => unknowns.length));
  const system = new Float64Array(most * (most + 1));
  return (inputs, given) => run(inputs, given, rows, system, differenceDot, solveSmall);
}

export const newSlopes = ({ system: { boundary, shape } }: LoopWriter): Float64Array[] =>
  boundary.slopes.map(({ face }) => new Float64Array(pointCount(shape) / shape[face.axis]));
