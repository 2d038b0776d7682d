/** Where the rates are singular in the states: poles, edges of domains, switches and saturations. */
import { branchMasks } from '../language/conditions.js';
import { expand, isJump, partial, totalOrder } from '../language/derivative.js';
import { evaluate, type ParameterValues } from '../language/evaluate.js';
import {
  type Applied,
  apply,
  divide,
  type Expr,
  type FieldExpr,
  fieldsOf,
  isApplied,
  isStatic,
  isUniform,
  multiply,
  negate,
  nodesOf,
  number,
  ONE,
  parameter,
  replace,
  setting,
  subtract,
  sum,
  Uses,
  where,
  ZERO,
} from '../language/expression.js';
import { bounder, EVERYTHING, type Range } from '../language/interval.js';
import { nearestJump } from '../language/jumps.js';
import { parameterValues } from '../model/constants.js';
import type { Evolution } from '../model/model.js';
import { withinBounds } from './bounds.js';
import type { Monitor } from './monitors.js';
import { regroup } from './regroup.js';
import { softEdge, softLimit, softSaturation, softSwitch } from './softening.js';

interface Singularity {
  /**
   * At a `pole` a denominator is 0. Below an `edge` a function has no value. A `switch` is `step`,
   * `sign`, `floor`, `tanh` or a capped ramp. A `saturation` is c/(K + c) or its like, which is a switch at c = 0 if K is tiny.
   */
  readonly kind: 'pole' | 'edge' | 'switch' | 'saturation';
  /** It is 0 at the singularity. */
  readonly argument: Expr;
  /** The function or quotient; of a saturation, the denominator. */
  readonly node: Applied;
  /** Of a switch that is continuous: the argument at which it levels off, which is about its height too. */
  readonly ownWidth?: Expr;
}

export interface Guard extends Singularity {
  /** The first state whose rate has it, and that rate as it was written. */
  readonly state: number;
  readonly rate: Expr;
  /** The name of the setting that softens it. A pole has none. */
  readonly width?: string;
  /** The argument's positive and negative parts, and the inverse of its size. */
  readonly above: Monitor;
  readonly below: Monitor;
  readonly nearness: Monitor;
  /** Σ |u ∂argument/∂u|: what a relative error of the states does to the argument. */
  readonly level?: Monitor;
  /** For each state whose rate it changes: by how much, and the argument's derivative by that state. */
  readonly effects: readonly { state: number; jump: Monitor; slope?: Monitor }[];
}

const isDerivative = (node: Expr): boolean => isApplied(node, 'derivative');
const hasField = (node: Expr): boolean => (node.uses & Uses.field) !== 0;
const isPointwise = (node: Expr): boolean =>
  !nodesOf([node]).some(isDerivative) && fieldsOf(node).every((term) => totalOrder(term) === 0);
const boundsOf = (node: Expr): Range => bounder([node])(() => EVERYTHING)[0];

/** The parts of a denominator that can take it through zero. */
function factorsOf(node: Expr): Expr[] {
  if (!hasField(node)) return [];
  if (isApplied(node, 'multiply')) return node.operands.flatMap(factorsOf);
  if (isApplied(node, 'divide', 'negate', 'abs', 'sqrt', 'power'))
    return factorsOf(node.operands[0]);
  const [low, high] = boundsOf(node);
  return low < 0 && high > 0 ? [node] : [];
}

function denominatorOf(node: Applied, parameters: ParameterValues): Expr {
  const [a, b] = node.operands;
  if (node.operation === 'divide') return b;
  if (node.operation === 'tan') return apply('cos', a);
  return node.operation === 'power' && evaluate(b, { parameters }) < 0 ? a : ONE;
}

/** What must not be negative for the function to have a value. */
function edgeOf(node: Applied, parameters: ParameterValues): Expr {
  const [a, b] = node.operands;
  if (isApplied(node, 'sqrt', 'log')) return a;
  if (isApplied(node, 'asin', 'acos')) return subtract(ONE, apply('abs', a));
  if (node.operation !== 'power' || !isUniform(b) || !isStatic(b)) return ONE;
  const exponent = evaluate(b, { parameters });
  return exponent > 0 && !Number.isInteger(exponent) ? a : ONE;
}

function switchOf(node: Applied, parameters: ParameterValues): Singularity | undefined {
  const [a, b] = node.operands;
  if (isJump(node))
    return { kind: 'switch', argument: nearestJump(node).nearest.operands[0], node };
  if (node.operation === 'tanh') return { kind: 'switch', argument: a, node, ownWidth: ONE };
  if (node.operation !== 'min' && node.operation !== 'max') return undefined;
  const [limit, argument] = isUniform(a) ? [a, b] : [b, a];
  // Only a limit on the far side of 0 caps a ramp. Of two such limits, the inner one is softened.
  const caps = evaluate(limit, { parameters }) * (node.operation === 'min' ? 1 : -1) > 0;
  const isOuter = nodesOf([argument]).some(
    (part) => isApplied(part, 'min', 'max') && !part.operands.includes(ZERO),
  );
  return caps && !isOuter
    ? { kind: 'switch', argument, node, ownWidth: apply('abs', limit) }
    : undefined;
}

/** An expression with 0 for one of its parts and for derivatives, except inside `kept`. */
const atZero = (root: Expr, part: Expr, kept?: Expr): Expr =>
  replace(root, (node) => {
    if (node === kept) return node;
    if (isApplied(node, 'power') && node.operands[0] === part) return ZERO;
    return node === part || isDerivative(node) ? ZERO : undefined;
  });

/** Whether every term that holds `node` has `part` as a factor. */
const vanishesWith = (rates: readonly Expr[], node: Expr, part: Expr): boolean =>
  !nodesOf(rates.map((rate) => atZero(rate, part, node))).includes(node);

/** The one state in a denominator, if every term over it vanishes with that state while it does not. */
function saturatingState(denominator: Applied, rates: readonly Expr[]): FieldExpr | undefined {
  const [term, ...others] = fieldsOf(denominator);
  if (!term || others.length > 0 || !isPointwise(denominator)) return undefined;
  return atZero(denominator, term) !== ZERO && vanishesWith(rates, denominator, term)
    ? term
    : undefined;
}

function singularitiesOf(rates: readonly Expr[], parameters: ParameterValues): Singularity[] {
  // The flux form has its own treatment of what it differences, so only poles are sought there.
  const outside = new Set(nodesOf(rates, isDerivative));
  const found: Singularity[] = [];
  for (const node of nodesOf(rates)) {
    if (node.kind !== 'apply' || !hasField(node)) continue;
    const denominator = denominatorOf(node, parameters);
    for (const argument of factorsOf(denominator)) found.push({ kind: 'pole', argument, node });
    if (!outside.has(node)) continue;
    if (denominator.kind === 'apply' && node.operation !== 'tan') {
      const argument = saturatingState(denominator, rates);
      if (argument) found.push({ kind: 'saturation', argument, node: denominator });
    }
    const edge: Singularity = { kind: 'edge', argument: edgeOf(node, parameters), node };
    const own = switchOf(node, parameters) ?? edge;
    if (hasField(own.argument) && isPointwise(own.argument) && boundsOf(own.argument)[0] <= 0)
      found.push(own);
  }
  const isRepeat = (own: Singularity, other: Singularity): boolean =>
    own.kind === other.kind &&
    (own.kind === 'pole' ? own.argument === other.argument : own.node === other.node);
  return found.filter((own, k) => found.findIndex((other) => isRepeat(own, other)) === k);
}

/** How much of a rate comes and goes at a singularity. */
function jumpOf(rate: Expr, { kind, node, ownWidth = ONE }: Singularity): Expr {
  const standIn = parameter('singular part');
  const held = replace(rate, (part) =>
    part === node ? standIn : isDerivative(part) ? part : undefined,
  );
  const slope = replace(partial(held, standIn), (part) => (part === standIn ? node : undefined));
  return multiply(slope, kind === 'switch' ? ownWidth : node);
}

function softened(rate: Expr, guards: readonly Guard[]): Expr {
  const known = new Map<Expr, Expr>();
  const soften = (node: Expr): Expr => {
    if (node.kind !== 'apply' || !hasField(node) || isDerivative(node)) return node;
    if (known.has(node)) return known.get(node)!;
    let result = apply(node.operation, ...node.operands.map(soften));
    // In this order, since a root can also be a saturation's denominator.
    for (const kind of ['switch', 'edge', 'saturation'] as const) {
      const guard = guards.find((own) => own.node === node && own.kind === kind);
      if (!guard) continue;
      const width = setting(guard.width!);
      if (kind === 'saturation') result = softSaturation(result, guard.argument, width);
      else if (guard.ownWidth) result = softLimit(result as Applied, guard.ownWidth, width);
      else if (kind === 'switch') result = softSwitch(result as Applied, width);
      else result = softEdge(result as Applied, width, vanishesWith([rate], node, guard.argument));
    }
    known.set(node, result);
    return result;
  };
  return soften(rate);
}

export const monitorsOfGuard = ({ above, below, nearness, level, effects }: Guard): Monitor[] =>
  [above, below, nearness, level, ...effects.flatMap(({ jump, slope }) => [jump, slope])].filter(
    (monitor) => monitor !== undefined,
  );

/** A cube root is as steep at 0 as a square root is, and in this form it is softened as one. */
const withPlainRoots = (rate: Expr): Expr =>
  replace(rate, (node) => {
    if (isDerivative(node) || !hasField(node)) return node;
    if (!isApplied(node, 'cbrt')) return undefined;
    const a = withPlainRoots(node.operands[0]);
    return multiply(apply('sign', a), apply('power', apply('abs', a), number(1 / 3)));
  });

/** The guards of the states' rates, and those rates in a form that the run can soften. */
export function guarded(
  model: Evolution,
  written: readonly Expr[],
): { guards: Guard[]; rates: Expr[] } {
  const rates = written.map(withPlainRoots);
  const [terms, parameters] = [
    model.states.map(({ state }) => state),
    parameterValues(model.parameters),
  ];
  const softens = model.timing.step === 'auto';
  const nodes = rates.map((rate) => new Set(nodesOf([rate])));
  const masks = branchMasks(rates);
  const guards = singularitiesOf(rates, parameters).flatMap((own, index): Guard[] => {
    if (own.kind === 'switch' && !softens) return [];
    // The rates read a bounded state only within its bounds.
    const isLimit = own.kind === 'pole' || own.kind === 'edge';
    const argument = expand(isLimit ? withinBounds(own.argument, model) : own.argument);
    const first = nodes.findIndex((set) => set.has(own.node));
    const monitor = (expression: Expr, state = first): Monitor => ({
      ...{ state, term: terms[state], kind: 'guard', radius: 0 },
      expression: regroup([expand(where(masks.get(own.node) ?? ONE, expression))])[0],
    });
    const size = apply('max', apply('abs', argument), number(1e-30));
    const watched: Guard = {
      ...{ ...own, argument, state: first, rate: rates[first], effects: [] },
      above: monitor(apply('max', argument, ZERO)),
      below: monitor(apply('max', negate(argument), ZERO)),
      nearness: monitor(divide(ONE, size)),
    };
    if (own.kind === 'pole' || !softens) return [watched];
    const slopes = terms.map((term) => partial(argument, term));
    const level = sum(terms.map((term, k) => apply('abs', multiply(term, slopes[k]))));
    const effects = rates.flatMap((rate, state) => {
      if (!nodes[state].has(own.node)) return [];
      const slope = slopes[state] === ZERO ? undefined : monitor(slopes[state], state);
      return { state, jump: monitor(jumpOf(rate, own), state), slope };
    });
    return [{ ...watched, width: `width ${index}`, level: monitor(level), effects }];
  });
  const soft = guards.filter(({ width }) => width);
  return { guards, rates: rates.map((rate) => (soft.length > 0 ? softened(rate, soft) : rate)) };
}
