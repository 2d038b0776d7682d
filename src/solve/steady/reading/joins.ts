/** Elements along one axis: the key `grid.elements`, and the conditions under `joins`. */
import { brief } from '../../../errors.js';
import { isJump, partial } from '../../../language/derivative.js';
import { evaluate, type ParameterValues } from '../../../language/evaluate.js';
import {
  add,
  coordinate,
  divide,
  type Expr,
  field,
  negate,
  nodesOf,
  number,
  subtract,
  Uses,
  ZERO,
} from '../../../language/expression.js';
import { resolve, type Scope } from '../../../language/resolve.js';
import type { Constants } from '../../../model/constants.js';
import type { Entry } from '../../../model/entry.js';
import { readEquationSyntax, readExpression, readStatement } from '../../../model/scope.js';
import type { Match } from '../collocation/layout.js';
import type { Link } from '../collocation/problem.js';

export interface Interval {
  readonly from: number;
  readonly to: number;
}

const MAX_ELEMENTS = 10_000;

/** Places this near, as a fraction of the axis, are one place. */
export const coincide = (a: number, b: number, { from, to }: Interval): boolean =>
  Math.abs(a - b) <= 1e-12 * (to - from);

/** The distinct places strictly inside the interval, in order. */
export const distinctCuts = (places: readonly number[], interval: Interval): number[] =>
  [interval.from, ...places.filter((x) => x > interval.from && x < interval.to)]
    .sort((a, b) => a - b)
    .filter(
      (x, k, all) =>
        k > 0 && !coincide(x, all[k - 1], interval) && !coincide(x, interval.to, interval),
    );

function readInside(entry: Entry, { from, to }: Interval, constants: Constants): number {
  const x = constants.number(entry);
  if (distinctCuts([x], { from, to }).length > 0) return x;
  return entry.fail(`${entry.path} must lie strictly between ${brief(from)} and ${brief(to)}`);
}

/** A count of equal elements, or a list of the places where they meet. */
export function readElements(
  entry: Entry | undefined,
  interval: Interval,
  constants: Constants,
): number[] {
  if (!entry) return [];
  if (entry.kind !== 'text')
    return entry.list().map((item) => readInside(item, interval, constants));
  const count = constants.number(entry);
  if (!(Number.isInteger(count) && count >= 1 && count <= MAX_ELEMENTS)) {
    entry.fail(`${entry.path} must be a count from 1 to ${MAX_ELEMENTS}, or a list of places`);
  }
  const { from, to } = interval;
  return Array.from({ length: count - 1 }, (_, k) => from + ((to - from) * (k + 1)) / count);
}

/** Where each jump or kink of the expressions lies along an axis; NaN if that is not plain to see. */
export function jumpPlaces(
  expressions: readonly Expr[],
  parameters: ParameterValues,
  axis = 0,
): number[] {
  const at = [0, 1, 2].map((k) => (k === axis ? 0 : NaN));
  return nodesOf(expressions).flatMap((node) => {
    if (node.kind !== 'apply') return [];
    const [a, b] = node.operands;
    const isSwitch = node.operation === 'min' || node.operation === 'max';
    if (!isJump(node) && node.operation !== 'abs' && !isSwitch) return [];
    const level = isSwitch ? subtract(a, b) : a;
    if (!(level.uses & (Uses.space | Uses.field))) return [];
    const slope = evaluate(partial(level, coordinate(axis)), { parameters });
    return -evaluate(level, { parameters, at }) / slope;
  });
}

const JOIN_KEYS = ['at', 'continuous', 'jump', 'left', 'right'] as const;

export interface Join {
  readonly at: number;
  readonly entry: Entry;
}

export function readJoinPlaces(
  list: Entry | undefined,
  interval: Interval,
  constants: Constants,
): Join[] {
  const joins: Join[] = [];
  for (const entry of list?.kind === 'mapping' ? [list] : (list?.list() ?? [])) {
    const place = entry.keys(JOIN_KEYS).at ?? entry.fail('a join needs the key "at"');
    const at = readInside(place, interval, constants);
    if (joins.some((other) => coincide(other.at, at, interval)))
      place.fail('there is already a join here');
    joins.push({ at, entry });
  }
  return joins;
}

export const continuous = (quantity: Expr, entry: Entry): Link => ({
  left: negate(quantity),
  right: quantity,
  entry,
});

/** The quantity on the right, less on the left, equals the mean of `size` over the two sides. */
export function jump(quantity: Expr, size: Expr, entry: Entry): Link {
  const half = divide(size, number(2));
  return { left: negate(add(quantity, half)), right: subtract(quantity, half), entry };
}

/** Each field is continuous with its derivatives below its equation's order. */
export const smoothLinks = (matches: readonly Match[], entry: Entry): Link[] =>
  matches.flatMap(({ field: name, order }) =>
    Array.from({ length: order }, (_, k) => continuous(field(name, [k, 0, 0]), entry)),
  );

export function readLinks({ entry: join }: Join, scope: Scope, needed: number): Link[] {
  const keys = join.keys(JOIN_KEYS);
  const each = (key: (typeof JOIN_KEYS)[number], read: (entry: Entry) => Link): Link[] =>
    (keys[key]?.list() ?? []).map(read);
  const links = [
    ...each('continuous', (entry) => continuous(readExpression(entry, scope), entry)),
    ...each('jump', (entry) => {
      const { left, right } = readEquationSyntax(entry);
      return entry.blame(() => jump(resolve(left, scope), resolve(right, scope), entry));
    }),
    ...each('left', (entry) => ({
      left: readStatement(entry, scope).residual,
      right: ZERO,
      entry,
    })),
    ...each('right', (entry) => ({
      left: ZERO,
      right: readStatement(entry, scope).residual,
      entry,
    })),
  ];
  for (const { left, right, entry } of links) {
    if (!((left.uses | right.uses) & Uses.field)) entry.fail('this condition constrains no field');
  }
  if (links.length !== needed) {
    join.fail(
      `${links.length < needed ? 'missing' : 'surplus'} condition: the orders of the equations ` +
        `call for ${needed} at a join, but this one has ${links.length}`,
    );
  }
  return links;
}
