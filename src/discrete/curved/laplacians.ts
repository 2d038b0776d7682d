/**
 * An equation in curved coordinates, in powers of the Laplacian across the height. A derivative of order
 * 2p along the outer axis stands for the power p, so u_rr is u_rr + u_r/r + u_θθ/r², and u_rrzz its u_zz.
 */
import { laplacian } from '../../language/calculus.js';
import { termsOf } from '../../language/chains.js';
import { expand } from '../../language/derivative.js';
import { evaluator } from '../../language/evaluate.js';
import {
  type Expr,
  field,
  type FieldExpr,
  isApplied,
  isStatic,
  isUniform,
  multiply,
  number,
  raise,
  replace,
  subtract,
  ZERO,
} from '../../language/expression.js';
import { uniformRandom } from '../../linalg/random.js';
import type { AxisRole } from '../../model/coordinates.js';
import { typicalPoint } from '../../model/domain.js';
import type { Model } from '../../model/model.js';

type Space = Pick<Model, 'coordinates' | 'domain'>;
export type TermFactors = Map<FieldExpr, Expr>;

/** Each one's lengths grow along those after it. */
const INSIDE_OUT: readonly AxisRole[] = ['azimuth', 'colatitude', 'radius'];

/** The axes across the height, from the innermost. There are none if the metric is constant. */
export function curvedAxes({ coordinates }: Pick<Space, 'coordinates'>): number[] {
  const roles = coordinates?.roles ?? [];
  const present = INSIDE_OUT.filter((role) => roles.includes(role));
  return `${present}` === 'azimuth' ? [] : present.map((role) => roles.indexOf(role));
}

/** The factor of each derivative in what a term stands for. */
function meaningOf(space: Space, term: FieldExpr): Map<Expr, Expr> {
  const axes = curvedAxes(space);
  const outer = axes.at(-1)!;
  const order = term.space[outer];
  let result: Expr = field(term.name, raise(term.space, outer, -order), term.time);
  for (let power = 0; 2 * power < order; power++)
    result = expand(laplacian(result, space.coordinates!, axes));
  return termsOf(result, isStatic);
}

const SAMPLES = [0, 1, 2];
/** What is left of a sum that cancels, as a share of its parts. */
const ROUNDING = 1e-11;

const isTransparent = (node: Expr): boolean =>
  node.kind === 'number' ||
  node.kind === 'coordinate' ||
  isApplied(node, 'add', 'subtract', 'multiply', 'divide', 'negate') ||
  (isApplied(node, 'power') && node.operands[1].kind === 'number') ||
  (isApplied(node, 'sin', 'cos') && node.operands[0].kind === 'coordinate');

/** Values at a few places, with arbitrary ones for all but the metric. What holds of them holds for any parameters and fields. */
function genericValues({ domain }: Space, root: Expr): number[] {
  return SAMPLES.map((sample) => {
    const arbitrary = replace(root, (node) =>
      isTransparent(node)
        ? undefined
        : number(0.5 + uniformRandom(0, isUniform(node) ? 0 : sample, node.id)),
    );
    return evaluator([arbitrary])((leaf) => {
      const axis = leaf.kind === 'coordinate' ? leaf.axis : 0;
      const { from, to } = domain[axis];
      return from + (to - from) * (0.19 + 0.27 * sample + 0.04 * axis);
    })[0];
  });
}

function cancels(space: Space, a: Expr, b: Expr): boolean {
  const [first, second] = [a, b].map((own) => genericValues(space, own));
  return first.every((value, k) => Math.abs(value - second[k]) <= ROUNDING * Math.abs(value));
}

/** A static factor without its coordinates, if the metric cancels from it. */
export function constantOf(space: Space, factor: Expr): Expr | undefined {
  const at = typicalPoint(space.domain);
  const pinned = replace(factor, (node) =>
    node.kind === 'coordinate' ? number(at[node.axis]) : undefined,
  );
  return isUniform(pinned) && cancels(space, factor, pinned) ? pinned : undefined;
}

/**
 * Sorts terms into powers of the Laplacian and what is left of them. `take` gives the factor that a
 * power is to have, or nothing to leave it.
 */
export function inLaplacians(
  space: Space,
  factors: TermFactors,
  take: (factor: Expr, term: FieldExpr) => Expr | undefined = (factor) => factor,
): { powers: TermFactors; left: TermFactors } {
  const [outer, ...angles] = curvedAxes(space).reverse();
  const [powers, left]: TermFactors[] = [new Map(), new Map(factors)];
  const candidates = [...factors.keys()]
    .filter(({ space: own }) => own[outer] % 2 === 0 && angles.every((axis) => own[axis] === 0))
    .sort((a, b) => b.space[outer] - a.space[outer]);
  for (const term of candidates) {
    const factor = left.has(term) && take(left.get(term)!, term);
    if (!factor) continue;
    powers.set(term, factor);
    for (const [part, metric] of meaningOf(space, term) as TermFactors) {
      const [own, taken] = [left.get(part) ?? ZERO, multiply(factor, metric)];
      if (cancels(space, own, taken)) left.delete(part);
      else left.set(part, subtract(own, taken));
    }
  }
  return { powers, left };
}
