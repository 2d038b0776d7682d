/** Elements along one axis: the key `grid.elements`, and the conditions under `joins`. */
import { brief } from '../errors.js';
import { cancelled } from '../language/chains.js';
import { fromParts } from '../language/complex.js';
import { axisOf, expand, isJump, orderAlong, partial } from '../language/derivative.js';
import { evaluate, type ParameterValues } from '../language/evaluate.js';
import {
  add,
  coordinate,
  divide,
  type Expr,
  field,
  isApplied,
  isUniform,
  multiply,
  negate,
  NO_ORDERS,
  nodesOf,
  number,
  parameter,
  raise,
  replace,
  subtract,
  sum,
  Uses,
  ZERO,
} from '../language/expression.js';
import { levelOf } from '../language/jumps.js';
import { hasIntegral } from '../language/integrals.js';
import { resolveParts, type Scope } from '../language/resolve.js';
import { realResiduals } from './complex.js';
import type { Constants } from './constants.js';
import { coincide, distinctCuts, type Interval } from './domain.js';
import type { Entry } from './entry.js';
import type { Link } from './model.js';
import { isNoisy } from './noise.js';
import type { Match } from './orders.js';
import { readEquationSyntax, readParts, readStatements, type Statement } from './scope.js';

const MAX_ELEMENTS = 10_000;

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

/** What passes through 0 at each jump or kink of the expressions, if it varies. */
export const switchLevels = (expressions: readonly Expr[]): Expr[] =>
  nodesOf(expressions).flatMap((node) => {
    if (node.kind !== 'apply') return [];
    const [a, b] = node.operands;
    const isSwitch = node.operation === 'min' || node.operation === 'max';
    if (!isJump(node) && node.operation !== 'abs' && !isSwitch) return [];
    const level = isSwitch ? subtract(a, b) : levelOf(node);
    return level.uses & (Uses.space | Uses.field) ? level : [];
  });

/** Where each jump or kink of the expressions lies along an axis; NaN if that is not plain to see. */
export function jumpPlaces(
  expressions: readonly Expr[],
  parameters: ParameterValues,
  axis = 0,
): number[] {
  const at = [0, 1, 2].map((k) => (k === axis ? 0 : NaN));
  return switchLevels(expressions).map((level) => {
    // These come again and again, so no one place is theirs.
    if (nodesOf([level]).some((node) => isApplied(node, 'floor'))) return NaN;
    const slope = evaluate(partial(level, coordinate(axis)), { parameters });
    return -evaluate(level, { parameters, at }) / slope;
  });
}

const JOIN_KEYS = ['at', 'continuous', 'jump', 'left', 'right'] as const;

export interface GivenJoin {
  readonly at: number;
  readonly entry: Entry;
}

export function readJoinPlaces(
  list: Entry | undefined,
  interval: Interval,
  constants: Constants,
): GivenJoin[] {
  const joins: GivenJoin[] = [];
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

/** Writes an expression as factor × dx(flux) + terms of lower order in a field. */
function leadingFlux(
  root: Expr,
  name: string,
  order: number,
  axis: number,
): { flux: Expr; factor: Expr } {
  const [highest, lower] = [order, order - 1].map((k) => field(name, raise(NO_ORDERS, axis, k)));
  const fluxes = new Map<Expr, Expr>();
  const held = replace(root, (node) => {
    if (node !== highest && !isApplied(node, 'derivative')) return undefined;
    if (node.kind === 'apply' && axisOf(node) !== axis) return node;
    const standIn = parameter(`flux ${fluxes.size}`);
    fluxes.set(standIn, node.kind === 'apply' ? node.operands[0] : lower);
    return standIn;
  });
  const parts = [...fluxes].map(([standIn, flux]) => ({ flux, factor: partial(held, standIn) }));
  const isLeading = ({ flux }: { flux: Expr }): boolean =>
    orderAlong(expand(flux), axis, name) === order - 1;
  const factor = parts.find(isLeading)?.factor;
  if (!factor || parts.some((part) => nodesOf([part.factor]).some((node) => fluxes.has(node)))) {
    return { flux: lower, factor: partial(expand(root), highest) };
  }
  // The flux of a term of lower order counts too, unless its factor varies otherwise.
  const shares = parts.map((part) => ({ ...part, share: cancelled(part.factor, factor) }));
  const counted = shares.filter((part) => isLeading(part) || isUniform(part.share));
  return { flux: sum(counted.map(({ flux, share }) => multiply(share, flux))), factor };
}

/**
 * What the equations themselves keep continuous: each one's flux, the flux of that, and so on down
 * to the field. `sources` has the strength of a point source there in each equation.
 */
export function naturalLinks(
  equations: readonly Statement[],
  matches: readonly Match[],
  sources: readonly Expr[],
  axis = 0,
): Link[] {
  return matches.flatMap(({ field: name, order }, e) => {
    const { entry } = equations[e];
    const links: Link[] = [];
    for (let [k, outer] = [order, equations[e].residual]; k > 0; k--) {
      const { flux, factor } = entry.blame(() => leadingFlux(outer, name, k, axis));
      links.unshift(
        k === order
          ? jump(flux, negate(divide(sources[e], factor)), entry)
          : continuous(flux, entry),
      );
      outer = flux;
    }
    return links;
  });
}

export function readLinks({ entry: join }: GivenJoin, scope: Scope, needed: number): Link[] {
  const keys = join.keys(JOIN_KEYS);
  const each = (key: (typeof JOIN_KEYS)[number], read: (entry: Entry) => Link[]): Link[] =>
    (keys[key]?.list() ?? []).flatMap(read);
  const links = [
    ...each('continuous', (entry) =>
      realResiduals(fromParts(readParts(entry, scope))).map((part) => continuous(part, entry)),
    ),
    ...each('jump', (entry) => {
      const { left, right } = readEquationSyntax(entry, scope);
      const [quantity, size] = [left, right].map((side) =>
        entry.blame(() => resolveParts(side, scope)),
      );
      return (quantity[1] === ZERO && size[1] === ZERO ? [0] : [0, 1]).map((k) =>
        jump(quantity[k], size[k], entry),
      );
    }),
    ...each('left', (entry) =>
      readStatements(entry, scope).map(({ residual }) => ({ left: residual, right: ZERO, entry })),
    ),
    ...each('right', (entry) =>
      readStatements(entry, scope).map(({ residual }) => ({ left: ZERO, right: residual, entry })),
    ),
  ];
  for (const { left, right, entry } of links) {
    if (hasIntegral(left, right) || isNoisy(add(left, right)))
      entry.fail('a join cannot have an integral or noise()');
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
