/**
 * Damping beside a shape's walls. Their rows are not symmetric, so they reflect short waves with a gain, which
 * only diffusion would make up for. Squared differences in two layers of nodes take those waves out.
 */
import { partial, totalOrder } from '../../language/derivative.js';
import {
  apply,
  divide,
  type Expr,
  field,
  type FieldExpr,
  fieldsOf,
  multiply,
  NO_ORDERS,
  number,
  raise,
  replace,
  subtract,
  sum,
  ZERO,
} from '../../language/expression.js';
import { type NodeRows, packRows, RowTable } from '../../linalg/node-rows.js';
import { type Cut, EVOLVED, UNUSED } from '../../model/shape/cut.js';
import type { Damper } from '../damping.js';
import { memoised } from '../memo.js';
import type { Problem } from '../problem.js';
import { nodeRows } from '../stencils.js';
import { sizeOf } from './fits.js';
import { bandOf } from './gain.js';
import { tableOf } from './tables.js';
import type { Walls } from './walls.js';

const LAYERS = 2;
/** Each is scaled to 1 on the shortest wave, where `rate` is in crossings of a cell. */
const THIRD = { weights: [-1, 3, -3, 1].map((weight) => weight / 8), rate: 3 };
/** A long wave gains at fifth order in its wavenumber and loses at fourth by this one, so none grows. */
const SECOND = { weights: [1, -2, 1].map((weight) => weight / 4), rate: 0.35 };
/** In a corner the others do not fit, and longer waves gain. It acts there alone, at a loss of order h³. */
const FIRST = { weights: [-0.5, 0.5], rate: 1.5 };
/** The rows' spectral radius is about this share of their largest sum in size, since they fill only a few layers. */
const RADIUS = 0.8;

/** −QᵀQ, where Q has the differences along the grid lines near a wall. A higher one may end on a wall's node. */
function dampingRows(cut: Cut, walls: Walls, differences: readonly (typeof THIRD)[]): NodeRows {
  const { lattice, kinds } = cut;
  const rows = new RowTable();
  const include = (nodes: readonly number[], weights: readonly number[], rate: number): void =>
    nodes.forEach((node, i) => {
      if (kinds[node] !== EVOLVED) return;
      rows.add(node, node, 0);
      nodes.forEach((other, j) => rows.add(node, other, -rate * weights[i] * weights[j]));
    });
  const bands = differences.map((own) => {
    const start = own === FIRST ? walls.corners : walls.nodes;
    return [own, [...start, ...bandOf(cut, start, LAYERS)]] as const;
  });
  const finest = Math.min(...lattice.spacings);
  lattice.spacings.forEach((spacing, axis) => {
    for (const [{ weights, rate }, band] of bands) {
      const firsts = new Set(
        band.flatMap((node) => weights.map((_, k) => lattice.beside(node, axis, -k))),
      );
      for (const first of firsts) {
        const nodes = first < 0 ? [] : weights.map((_, k) => lattice.beside(first, axis, k));
        const serves = (node: number, k: number): boolean =>
          nodes.length > 2 && k % (nodes.length - 1) === 0
            ? kinds[node] > UNUSED
            : kinds[node] === EVOLVED;
        if (nodes.every(serves)) include(nodes, weights, (rate * finest) / spacing);
      }
    }
  });
  return packRows(rows.rows, 0);
}

/** A wave whose frequency goes with the square of its wavenumber gains so many times faster than a plain one. */
const DISPERSIVE = 4;

/** How often in unit time a state's waves cross a cell, or its flow does where that outweighs its diffusion. */
function crossingsOf({ states }: Problem, state: number, spacings: readonly number[]): Expr {
  const { state: own, expanded } = states[state];
  const isOwn = (node: Expr): boolean => node.kind === 'field' && node.name === own.name;
  // The chain rule turns a diffusion that follows the field into squared slopes, which are no flow.
  const isNonlinear = spacings.some((_, axis) =>
    fieldsOf(partial(expanded, field(own.name, raise(NO_ORDERS, axis, 2)))).some(isOwn),
  );
  const plain = (factor: Expr): Expr =>
    replace(factor, (node) =>
      isNonlinear && isOwn(node)
        ? node === own
          ? apply('abs', own)
          : totalOrder(node as FieldExpr) > 0
            ? ZERO
            : node
        : undefined,
    );
  const perCell = ({ name, time }: FieldExpr, order: number): Expr =>
    spacings
      .map((spacing, axis) =>
        divide(
          apply('abs', plain(partial(expanded, field(name, raise(NO_ORDERS, axis, order), time)))),
          number(spacing ** order),
        ),
      )
      .reduce((a, b) => (a === ZERO || a === b ? b : apply('max', a, b)));
  const others = states
    .filter((other) => other.state !== own && !other.role)
    .map((other) => other.state);
  const coupled = (time: number): Expr =>
    sum(others.filter((other) => other.time === time).map((other) => perCell(other, 2)));
  if (own.time > 0) return apply('sqrt', coupled(own.time - 1));
  const diffused = perCell(own, 2);
  const beyond = (rate: Expr): Expr =>
    rate === ZERO ? ZERO : apply('max', subtract(rate, diffused), ZERO);
  // Two fields that diffuse only each other, as the parts of a wave function do, are a wave too.
  return sum([
    beyond(perCell(own, 1)),
    diffused === ZERO ? multiply(number(DISPERSIVE), coupled(0)) : ZERO,
  ]);
}

/** `isDifferentiated` tells the states whose field has a derivative in space. */
export function wallDampers(
  problem: Problem,
  cut: Cut,
  walls: Walls,
  isDifferentiated: (state: number) => boolean,
): Damper[] {
  const dampingOf = memoised((isVelocity: boolean) => {
    const rows = dampingRows(cut, walls, isVelocity ? [THIRD, SECOND, FIRST] : [THIRD, FIRST]);
    const sizes = new Float64Array(cut.lattice.size);
    rows.nodes.forEach(
      (node, k) =>
        (sizes[node] = sizeOf(rows.weights.subarray(rows.starts[k], rows.starts[k + 1]))),
    );
    return { rows, sizes: tableOf(sizes) };
  });
  return problem.states.flatMap(({ state: own, role }, state) => {
    const factor =
      isDifferentiated(state) && !role ? crossingsOf(problem, state, cut.lattice.spacings) : ZERO;
    if (factor === ZERO) return [];
    const { rows, sizes } = dampingOf(own.time > 0);
    return { state, factor, damped: nodeRows(rows, own), radius: RADIUS, sizes };
  });
}
