/** The key `loads`: unit loads at a point or over a patch, which each grid projects on its nodes. */
import { brief } from '../errors.js';
import { onlyAxis } from '../language/calculus.js';
import { alongAxis } from '../language/derivative.js';
import { evaluate, type ParameterValues } from '../language/evaluate.js';
import {
  data,
  type Expr,
  ExpressionError,
  isApplied,
  ONE,
  product,
} from '../language/expression.js';
import { Constants } from './constants.js';
import type { Extent } from './domain.js';
import { Entry } from './entry.js';

/** Along an axis, the load stands at `from`, or is spread from there to `to`. */
export interface LoadFactor {
  readonly axis: number;
  readonly from: number;
  readonly to?: number;
  readonly entry: Entry;
}

const factors = new WeakMap<Expr, LoadFactor>();

/** What a leaf of a load stands for. */
export const loadFactorOf = (node: Expr): LoadFactor | undefined => factors.get(node);

function readFactor(
  name: string,
  entry: Entry,
  axis: number,
  extent: Extent,
  constants: Constants,
): Expr {
  const places = entry.list().map((item) => constants.number(item));
  const [from, to] = places;
  const inside = places.every((x) => x >= extent.from && x <= extent.to);
  if (!inside || !(places.length === 1 || (places.length === 2 && from < to))) {
    entry.fail(
      `${entry.path} must be a point or [from, to], within [${brief(extent.from)}, ${brief(extent.to)}]`,
    );
  }
  const leaf = data(
    {
      values() {
        throw new Error('A load was not projected');
      },
      at: (point) => Number(point[axis] >= from && point[axis] <= to),
      slope() {
        throw new ExpressionError(`the load ${name} has no derivative`);
      },
    },
    1 << axis,
  );
  factors.set(leaf, { axis, from, to, entry });
  return leaf;
}

export function readLoad(
  name: string,
  entry: Entry,
  domain: readonly Extent[],
  constants: Constants,
): Expr {
  const byAxis = entry.keys(domain.map((extent) => extent.name));
  return product(
    domain.map((extent, axis) => {
      const place = byAxis[extent.name];
      return place ? readFactor(name, place, axis, extent, constants) : ONE;
    }),
  );
}

/** The axis of a point source, if the node is one. */
export function pointSourceAxis(node: Expr): number | undefined {
  if (isApplied(node, 'delta')) return onlyAxis(node);
  const factor = loadFactorOf(node);
  return factor?.to === undefined ? factor?.axis : undefined;
}

/** Where a point source stands along its axis, and its integral. */
export function placeOf(node: Expr, parameters: ParameterValues): { at: number; strength: number } {
  if (node.kind !== 'apply') return { at: loadFactorOf(node)!.from, strength: 1 };
  const [argument] = node.operands;
  const slope = evaluate(alongAxis(argument, onlyAxis(node)!), { parameters });
  return {
    at: -evaluate(argument, { parameters, at: [0, 0, 0] }) / slope,
    strength: 1 / Math.abs(slope),
  };
}
