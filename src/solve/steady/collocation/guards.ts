/** Keeps Newton's updates on their own side of every pole, and inside every function's domain. */
import { branchMasks } from '../../../language/conditions.js';
import { expand, totalOrder } from '../../../language/derivative.js';
import { evaluate, type ParameterValues } from '../../../language/evaluate.js';
import {
  add,
  apply,
  type Expr,
  fieldsOf,
  isApplied,
  nodesOf,
  ONE,
  subtract,
  Uses,
  where,
} from '../../../language/expression.js';
import { bounder, holdsZero, type Range } from '../../../language/interval.js';
import { mix } from '../../../linalg/rows.js';
import type { Entry } from '../../../model/entry.js';
import type { Statement } from '../../../model/scope.js';

/** An expression of the fields that must not pass through 0, or that must not fall below it. */
export interface Guard {
  readonly level: Expr;
  readonly kind: 'pole' | 'edge';
  /** The operation that has no value there. */
  readonly source: Expr;
  /** The statement that it belongs to. It holds wherever that is collocated. */
  readonly entry: Entry;
}

/** A state that is held back goes this share of the way to where it must not be. */
const SHARE = 0.8;
/** The way is found to within this share of itself. */
const PRECISION = 0.05;
const MOST_BISECTIONS = 400;

/** The factors that make an expression vanish. A square has the zeros of its base. */
function zerosOf(node: Expr): Expr[] {
  if (isApplied(node, 'multiply')) return node.operands.flatMap(zerosOf);
  if (isApplied(node, 'negate', 'abs', 'divide', 'power', 'sqrt')) return zerosOf(node.operands[0]);
  return [node];
}

function limitsOf(node: Expr, parameters: ParameterValues): [Expr[], Expr[]] {
  if (node.kind !== 'apply') return [[], []];
  const [a, b] = node.operands;
  switch (node.operation) {
    case 'divide':
      return [zerosOf(b), []];
    case 'tan':
      return [[apply('cos', a)], []];
    case 'log':
      return [zerosOf(a), []];
    case 'sqrt':
      return [[], [a]];
    case 'asin':
    case 'acos':
      return [[], [subtract(ONE, a), add(ONE, a)]];
    case 'power': {
      const exponent = evaluate(b, { parameters });
      // |g|^p with p above −1, as in a power-law fluid, is integrable, so g may change its sign.
      return [exponent <= -1 ? zerosOf(a) : [], Number.isInteger(exponent) ? [] : [a]];
    }
    default:
      return [[], []];
  }
}

/** Of the statements as written: the chain rule would add denominators that cancel. */
export const guardsOf = (statements: readonly Statement[], parameters: ParameterValues): Guard[] =>
  statements.flatMap(({ residual, entry }) => {
    const masks = branchMasks([residual]);
    // Where a branch is not taken its level is 1. One that the state itself chooses is not held back.
    const taken = (level: Expr, mask: Expr): Expr =>
      mask.uses & Uses.field ? ONE : add(where(mask, level), subtract(ONE, mask));
    return nodesOf([residual]).flatMap((node) =>
      limitsOf(node, parameters).flatMap((levels, k) =>
        [...new Set(levels)]
          .map((level) => taken(level, masks.get(node)!))
          .filter(({ uses }) => uses & Uses.field)
          .map((level): Guard => ({
            level: expand(level),
            kind: k ? 'edge' : 'pole',
            source: expand(node),
            entry,
          })),
      ),
    );
  });

/** What the guards need of a discrete system. */
export interface Guarded {
  readonly guards: readonly Guard[];
  sampler(unknowns: Float64Array): { values(expression: Expr): Float64Array };
  nodesUnder(guard: Guard): readonly number[];
  offset(term: { readonly name: string }): number;
}

/** How much of the way from 0 to 1 is safe, by bisection, since bounds on a long stretch are wide. */
function safeShare(isSafe: (from: number, to: number) => boolean): number {
  // A guard that is broken already is left to the residual, which then has no value.
  if (isSafe(0, 1) || !isSafe(0, 0)) return 1;
  let [reached, step] = [0, 0.5];
  for (let k = 0; k < MOST_BISECTIONS && reached < 1; k++) {
    const next = Math.min(1, reached + step);
    if (isSafe(reached, next)) [reached, step] = [next, 2 * step];
    else if (step < PRECISION * reached && !isSafe(next, next)) break;
    else if (step < 1e-3 * PRECISION * reached) break;
    else step /= 4;
  }
  return reached;
}

/** Each node at which the straight way between two states breaks a guard, with its safe share. */
function breaches(
  system: Guarded,
  guards: readonly Guard[],
  from: Float64Array,
  to: Float64Array,
): { guard: Guard; node: number; share: number }[] {
  const samplers = [from, to].map((state) => system.sampler(state));
  return guards.flatMap((guard) => {
    const bounds = bounder([guard.level]);
    const ends = new Map(
      nodesOf([guard.level])
        .filter(({ kind }) => kind !== 'apply' && kind !== 'number')
        .map((leaf) => [leaf, samplers.map((sampler) => sampler.values(leaf))]),
    );
    return system.nodesUnder(guard).flatMap((node) => {
      const share = safeShare((s, t) => {
        const [range] = bounds((leaf): Range => {
          const [start, end] = ends.get(leaf)!;
          const rise = end[node] - start[node];
          const [p, q] = [start[node] + s * rise, start[node] + t * rise];
          return p <= q ? [p, q] : [q, p];
        });
        return guard.kind === 'pole' ? !holdsZero(range) : range[0] >= 0;
      });
      return share < 1 ? { guard, node, share } : [];
    });
  });
}

const isPointwise = ({ level }: Guard): boolean =>
  fieldsOf(level).every((term) => totalOrder(term) === 0);

/** `to` itself if no guard on the fields' values is broken, and else with those nodes held back. */
export function heldAtNodes(system: Guarded, from: Float64Array, to: Float64Array): Float64Array {
  const broken = breaches(system, system.guards.filter(isPointwise), from, to);
  if (broken.length === 0) return to;
  const held = to.slice();
  for (const { guard, node, share } of broken.sort((a, b) => b.share - a.share)) {
    for (const term of fieldsOf(guard.level)) {
      const j = system.offset(term) + node;
      held[j] = from[j] + SHARE * share * (to[j] - from[j]);
    }
  }
  return held;
}

/** `to` itself if the way there is free, and else a state short of it that can be reached. */
export function restrained(system: Guarded, from: Float64Array, to: Float64Array): Float64Array {
  const { guards } = system;
  if (guards.length === 0) return to;
  const held = heldAtNodes(system, from, to);
  const left = held === to ? guards.filter((guard) => !isPointwise(guard)) : guards;
  const share = breaches(system, left, from, held).reduce((a, b) => Math.min(a, b.share), 1);
  return share === 1 ? held : mix([from, held], [1 - SHARE * share, SHARE * share]);
}
