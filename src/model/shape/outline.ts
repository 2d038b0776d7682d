/** The key `shape`: the part of the box where every inequality holds. */
import { evaluate } from '../../language/evaluate.js';
import {
  type Expr,
  nodesOf,
  ONE,
  parametersIn,
  subtract,
  Uses,
} from '../../language/expression.js';
import { type Logic, mapLogic, parseInequalities } from '../../language/inequality.js';
import { hasIntegral } from '../../language/integrals.js';
import { resolve, type Scope } from '../../language/resolve.js';
import { type Constants, readName } from '../constants.js';
import type { Coordinates } from '../coordinates.js';
import { type Extent, facesOf } from '../domain.js';
import type { Entry } from '../entry.js';

/** The points where a formula is negative, or those within a polygon. */
export type Piece =
  { readonly level: Expr } | { readonly corners: readonly (readonly [number, number])[] };

/** One named face of a shape. */
export interface Wall {
  readonly name: string;
  readonly inside: Logic<Piece>;
  readonly entry: Entry;
}

export interface Outline {
  readonly walls: readonly Wall[];
  readonly entry: Entry;
}

function readPolygon(entry: Entry, axes: number, constants: Constants): Logic<Piece> {
  const { polygon, keep } =
    entry.kind === 'list' ? { polygon: entry, keep: undefined } : entry.keys(['polygon', 'keep']);
  const list = polygon ?? entry.fail('expected an inequality, or the key "polygon"');
  if (axes < 2) list.fail('a polygon needs two axes');
  const corners = list.list().map((corner): [number, number] => {
    if (corner.list().length !== 2) corner.fail('a corner of a polygon is a pair, as in [0, 1]');
    const [x, y] = corner.list().map((item) => constants.number(item));
    return [x, y];
  });
  const distinct = corners.filter((own, k) => `${own}` !== `${corners.at(k - 1)}`);
  if (distinct.length < 3) list.fail('a polygon needs three corners or more');
  const part = { kind: 'simple', simple: { corners: distinct } } as const;
  return keep?.choice('side', ['inside', 'outside']) === 'outside' ? { kind: 'not', part } : part;
}

function readInequalities(entry: Entry, scope: Scope, constants: Constants): Logic<Piece> {
  const written = entry.blame(() =>
    parseInequalities(entry.text('an inequality'), scope.functions ?? []),
  );
  return mapLogic(written, ({ less, greater }) => {
    const level = entry.blame(() => subtract(resolve(less, scope), resolve(greater, scope)));
    if (level.uses & (Uses.time | Uses.field | Uses.random))
      entry.fail(
        'a shape can depend on place, parameters and data, but not on time, a field or random()',
      );
    const isOperator = (node: Expr): boolean =>
      node.kind === 'apply' && ['derivative', 'delta'].includes(node.operation);
    if (nodesOf([level]).some(isOperator) || hasIntegral(level))
      entry.fail('a shape cannot have an integral, a delta, or the slope of a jump');
    if (
      !(level.uses & Uses.space) &&
      Number.isNaN(evaluate(level, { parameters: constants.values }))
    )
      entry.fail('this is not a finite number');
    for (const name of parametersIn([level])) {
      if (!constants.values.has(name)) entry.fail('a shape cannot depend on the eigenvalue');
      constants.structural.add(name);
    }
    return { level };
  });
}

/** A list of pairs is a polygon, and any other list holds where all its items do. */
function readInside(entry: Entry, scope: Scope, constants: Constants): Logic<Piece> {
  if (entry.kind === 'text' || entry.kind === 'empty')
    return readInequalities(entry, scope, constants);
  if (entry.kind === 'mapping' || entry.list().some(({ kind }) => kind === 'list'))
    return readPolygon(entry, scope.axes.length, constants);
  if (entry.list().length === 0) entry.fail('expected an inequality, as in x^2 + y^2 < 1');
  return { kind: 'and', parts: entry.list().map((item) => readInside(item, scope, constants)) };
}

export function readOutline(
  entry: Entry,
  domain: readonly Extent[],
  coordinates: Coordinates | undefined,
  scope: Scope,
  constants: Constants,
): Outline {
  if (domain.some(({ name }) => name === 't'))
    entry.fail('a domain with a shape cannot have an axis t; use the key "time"');
  if (domain.length < 2)
    entry.fail('a shape needs two or three axes; on a line, give its ends under "domain"');
  if (coordinates?.scales.some((scale) => scale !== ONE))
    entry.fail(
      'a shape needs straight axes, such as x and y or r and z: write it without an angle',
    );
  if (entry.kind !== 'mapping' || entry.members().length === 0)
    entry.fail('a shape names each of its faces, as in shape: { rim: x^2 + y^2 < 1 }');
  const taken = ['all', ...facesOf(domain).map(({ name }) => name)];
  const walls = entry.members().map(({ key, value }) => {
    const name = readName(key, (own) => taken.includes(own.toLowerCase()));
    taken.push(name.toLowerCase());
    return { name, inside: readInside(value, scope, constants), entry: value };
  });
  return { walls, entry };
}
