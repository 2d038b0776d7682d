/**
 * Damping beside a shape's walls. Their rows are not symmetric, so they reflect short waves with a small gain,
 * which only diffusion would make up for. A squared fourth difference in a few layers removes those waves, and
 * changes a resolved one at fourth order.
 */
import { partial } from '../../language/derivative.js';
import {
  apply,
  divide,
  type Expr,
  field,
  type FieldExpr,
  multiply,
  NO_ORDERS,
  number,
  raise,
  subtract,
  sum,
  ZERO,
} from '../../language/expression.js';
import { type NodeRows, packRows } from '../../linalg/node-rows.js';
import { EVOLVED } from '../../model/shape/cut.js';
import type { Damper } from '../damping.js';
import type { Problem } from '../problem.js';
import { nodeRows } from '../stencils.js';
import type { Fitter } from './fits.js';
import { bandOf } from './gain.js';

const FOURTH_DIFFERENCE = [1, -4, 6, -4, 1].map((weight) => weight / 16);
const LAYERS = 4;
/** The rate on the shortest wave, in crossings of a cell. */
const STRENGTH = 1;

/** −QᵀQ, where Q has the fourth differences along the grid lines, over evolved nodes near a wall. */
function dampingRows(fitter: Fitter, walls: readonly number[]): NodeRows {
  const { lattice, kinds } = fitter.cut;
  const rows = new Map<number, Map<number, number>>();
  for (const centre of bandOf(fitter, walls, LAYERS)) {
    for (let axis = 0; axis < lattice.counts.length; axis++) {
      const nodes = FOURTH_DIFFERENCE.map((_, k) => lattice.beside(centre, axis, k - 2));
      if (!nodes.every((node) => kinds[node] === EVOLVED)) continue;
      nodes.forEach((node, i) => {
        const row = rows.get(node) ?? rows.set(node, new Map([[node, 0]])).get(node)!;
        nodes.forEach((other, j) =>
          row.set(other, (row.get(other) ?? 0) - FOURTH_DIFFERENCE[i] * FOURTH_DIFFERENCE[j]),
        );
      });
    }
  }
  return packRows(
    [...rows]
      .sort(([a], [b]) => a - b)
      .map(([node, row]) => ({ node, columns: [...row.keys()], weights: [...row.values()] })),
    0,
  );
}

/** How often a second a state's waves, or its flow where that outweighs its diffusion, cross a cell. */
function crossingsOf({ states }: Problem, state: number, spacings: readonly number[]): Expr {
  const { state: own, expanded, role } = states[state];
  if (role) return ZERO;
  const perCell = (of: FieldExpr, order: number): Expr =>
    sum(
      spacings.map((spacing, axis) =>
        divide(
          apply('abs', partial(expanded, field(of.name, raise(NO_ORDERS, axis, order), of.time))),
          number(spacing ** order),
        ),
      ),
    );
  if (own.time > 0)
    return apply(
      'sqrt',
      divide(perCell(field(own.name, NO_ORDERS, own.time - 1), 2), number(spacings.length)),
    );
  const [carried, diffused] = [perCell(own, 1), perCell(own, 2)];
  // A field that only others diffuse, as a part of a wave function, is a wave too.
  const turned = states
    .filter((other) => other.state.time === 0 && other.state !== own && !other.role)
    .map((other) => perCell(other.state, 2));
  const excess = sum([carried, divide(sum(turned), number(spacings.length))]);
  return excess === ZERO
    ? ZERO
    : apply('max', subtract(excess, multiply(number(1 / spacings.length), diffused)), ZERO);
}

export function wallDampers(
  problem: Problem,
  fitter: Fitter,
  walls: readonly number[],
  isClosed: (state: number) => boolean,
): Damper[] {
  const { spacings } = fitter.cut.lattice;
  let rows: NodeRows | undefined;
  return problem.states.flatMap(({ state: own }, state) => {
    const factor = isClosed(state)
      ? multiply(number(STRENGTH), crossingsOf(problem, state, spacings))
      : ZERO;
    if (factor === ZERO) return [];
    return {
      state,
      factor,
      damped: nodeRows((rows ??= dampingRows(fitter, walls)), own),
      radius: spacings.length,
    };
  });
}
