/** A line through a pole goes on as the opposite ray, so what is smooth is known beyond it. */
import { expand } from '../language/derivative.js';
import type { Expr, FieldExpr } from '../language/expression.js';
import { uniformRandom } from '../linalg/random.js';
import { isCircled, type Pole } from './coordinates.js';
import { typicalPoint } from './domain.js';
import { valuesAt } from './faces.js';
import type { Model } from './model.js';

const ROUNDING = 1e-9;

/**
 * Whether an expression beyond a pole is what the opposite ray has, 1, or minus that, −1. It may be neither.
 * `powerOf` a scalar is 0, and of a vector's component 1.
 */
export function parityAt(
  expression: Expr,
  problem: Pick<Model, 'domain' | 'coordinates' | 'parameters'>,
  pole: Pole,
  powerOf: (name: string) => number,
): number | undefined {
  const { face, around } = pole;
  if (around.length > 0 && !isCircled(problem, pole)) return undefined;
  const at = typicalPoint(problem.domain);
  const [beyond, opposite] = [
    at.with(face.axis, 2 * face.side * Math.PI - at[face.axis]),
    at.map((x, axis) => (around.includes(axis) ? x + Math.PI : x)),
  ];
  const value = (term: FieldExpr): number => 0.5 + uniformRandom(0, 0, term.id);
  const mirrored = (term: FieldExpr): number => {
    const power = powerOf(term.name);
    return power > 1 ? NaN : value(term) * (-1) ** (power + term.space[face.axis]);
  };
  const [own, other] = [
    valuesAt([expand(expression)], problem, [beyond], mirrored).flat(),
    valuesAt([expand(expression)], problem, [opposite], value).flat(),
  ];
  const holds = (sign: number): boolean =>
    own.every((x, k) => Math.abs(x - sign * other[k]) <= ROUNDING * Math.abs(x));
  const signs = [1, -1].filter(holds);
  return signs.length === 1 ? signs[0] : undefined;
}
