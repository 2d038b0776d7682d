/** Formulas of place at the feet of the wall nodes, as tables that are read at those nodes. */
import { evaluator, lookUp, type ParameterValues } from '../../language/evaluate.js';
import {
  type Expr,
  isStatic,
  isUniform,
  type Leaf,
  normal,
  replace,
  sum,
  Uses,
  ZERO,
} from '../../language/expression.js';
import { OFF_CENTRE } from '../../model/domain.js';
import { TYPICAL_VALUE } from '../../model/faces.js';
import type { Foot } from '../../model/shape/figure.js';
import { inner, type Lattice, unit } from '../../model/shape/lattice.js';
import { gridTable } from '../stencils.js';

export interface Placed {
  readonly node: number;
  readonly foot: Foot;
}

/** Outward, and of unit length in the problem's own units. */
export const normalOf = (foot: Foot, { spacings }: Lattice): number[] =>
  unit(foot.normal.map((own, axis) => own / spacings[axis]));

/** The values of the leaves at a foot. */
export function leavesAt(
  foot: Foot,
  lattice: Lattice,
  parameters: ParameterValues,
  time = OFF_CENTRE,
): (leaf: Leaf) => number {
  const [known, outward] = [
    lookUp({ parameters, at: lattice.placeOf(foot.at), time }),
    normalOf(foot, lattice),
  ];
  return (leaf) => {
    if (leaf.kind === 'field' || leaf.kind === 'integral') return TYPICAL_VALUE;
    const isNormal = leaf.kind === 'parameter' && leaf.uses & Uses.space;
    return isNormal ? outward[outward.findIndex((_, axis) => leaf === normal(axis))] : known(leaf);
  };
}

/** An expression with tables in place of all that depends on place. */
export const atFeet = (expression: Expr, placed: readonly Placed[], lattice: Lattice): Expr =>
  replace(expression, (part) => {
    if (isUniform(part)) return part;
    if (!isStatic(part)) return undefined;
    const evaluate = evaluator([part]);
    const values = (_: unknown, parameters: ParameterValues): Float64Array => {
      const table = new Float64Array(lattice.size);
      for (const { node, foot } of placed)
        [table[node]] = evaluate(leavesAt(foot, lattice, parameters));
      return table;
    };
    return gridTable(values, Uses.space, part);
  });

/**
 * At nodes with two feet, the first condition's response over the second's, to a field that is 1 at the wall
 * and rises outward by 1 a cell. `factorsOf` gives a face's factors of the value and of each slope.
 */
export function responsesAt(
  pairs: readonly { node: number; feet: readonly Foot[] }[],
  lattice: Lattice,
  factorsOf: (face: string) => Expr[],
): Expr {
  if (pairs.length === 0) return ZERO;
  const faces = new Set(pairs.flatMap(({ feet }) => feet.map(({ face }) => face)));
  const factors = new Map([...faces].map((face) => [face, factorsOf(face)]));
  const values = (_: unknown, parameters: ParameterValues): Float64Array => {
    const table = new Float64Array(lattice.size);
    for (const { node, feet } of pairs) {
      const [first, second] = feet.map((foot) =>
        inner(evaluator(factors.get(foot.face)!)(leavesAt(foot, lattice, parameters)), [
          1,
          ...foot.normal.map((own, axis) => own / lattice.spacings[axis]),
        ]),
      );
      table[node] = Number.isFinite(first / second) ? first / second : 1;
    }
    return table;
  };
  return gridTable(values, Uses.space, sum([...factors.values()].flat()));
}
