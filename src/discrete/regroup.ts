/** Reorders sums and products so that what can be computed ahead stands together. */
import {
  add,
  apply,
  divide,
  type Expr,
  isStatic,
  isUniform,
  multiply,
  negate,
  nodesOf,
  ONE,
  subtract,
  Uses,
  ZERO,
} from '../language/expression.js';

/** A term that is subtracted, or a factor that divides, is `inverse`. */
interface Link {
  readonly node: Expr;
  readonly inverse: boolean;
}

const CHAINS = [
  { forward: 'add', backward: 'subtract', neutral: ZERO },
  { forward: 'multiply', backward: 'divide', neutral: ONE },
] as const;

/** Splits an angle into a uniform part and the rest. */
function splitUniform(node: Expr, depth = 0): [Expr, Expr] {
  if (isUniform(node)) return [node, ZERO];
  if (node.kind !== 'apply' || !(node.uses & Uses.time) || depth > 8) return [ZERO, node];
  const [a, b] = node.operands;
  const parts = (operand: Expr, change: (part: Expr, k: number) => Expr): [Expr, Expr] =>
    splitUniform(operand, depth + 1).map(change) as [Expr, Expr];
  if (node.operation === 'add' || node.operation === 'subtract') {
    const others = splitUniform(b, depth + 1);
    return parts(a, (part, k) => (node.operation === 'add' ? add : subtract)(part, others[k]));
  }
  if (node.operation === 'negate') return parts(a, negate);
  if (node.operation === 'multiply' && isUniform(a)) return parts(b, (part) => multiply(a, part));
  if (node.operation === 'multiply' && isUniform(b)) return parts(a, (part) => multiply(part, b));
  if (node.operation === 'divide' && isUniform(b)) return parts(a, (part) => divide(part, b));
  return [ZERO, node];
}

/** In sin(x − t) the host takes whole turns off t, which float32 could not do for a late clock. */
function reduceTurns(angle: Expr): Expr {
  const [phase, rest] = splitUniform(angle);
  if (!(phase.uses & Uses.time) || rest === ZERO) return angle;
  return add(rest, apply('atan2', apply('sin', phase), apply('cos', phase)));
}

export function regroup(roots: readonly Expr[]): Expr[] {
  const nodes = nodesOf(roots);
  const users = new Map<Expr, number>();
  for (const node of [...roots, ...nodes.flatMap((n) => (n.kind === 'apply' ? n.operands : []))]) {
    users.set(node, (users.get(node) ?? 0) + 1);
  }
  const results = new Map<Expr, Expr>();

  const rebuild = (node: Expr): Expr => {
    if (node.kind !== 'apply' || isUniform(node)) return node;
    const { operation } = node;
    const chain = CHAINS.find((c) => c.forward === operation || c.backward === operation);
    if (!chain) {
      const operands = node.operands.map(visit);
      const turns = operation === 'sin' || operation === 'cos' || operation === 'tan';
      return apply(operation, ...(turns ? operands.map(reduceTurns) : operands));
    }
    const flatten = (part: Expr, inverse: boolean): Link[] => {
      // A shared node stays whole: it is computed once, and opening it could double the tree.
      const opens = part === node || users.get(part) === 1;
      if (opens && part.kind === 'apply') {
        const flips = part.operation === chain.backward;
        if (flips || part.operation === chain.forward) {
          const [a, b] = part.operands;
          return [...flatten(a, inverse), ...flatten(b, inverse !== flips)];
        }
      }
      return [{ node: visit(part), inverse }];
    };
    const join = (total: Expr, link: Link): Expr =>
      apply(link.inverse ? chain.backward : chain.forward, total, link.node);
    const groups = new Map<number, Expr>();
    const changing: Link[] = [];
    for (const link of flatten(node, false)) {
      const key = link.node.uses & (Uses.space | Uses.random);
      if (!isUniform(link.node) && !isStatic(link.node)) changing.push(link);
      else groups.set(key, join(groups.get(key) ?? chain.neutral, link));
    }
    const ahead = [...groups].sort(([a], [b]) => b - a).map(([, group]) => group);
    const known = ahead.reduce((total, group) => apply(chain.forward, total, group), chain.neutral);
    return apply(chain.forward, changing.reduce(join, chain.neutral), known);
  };
  const visit = (node: Expr): Expr => {
    if (!results.has(node)) results.set(node, rebuild(node));
    return results.get(node)!;
  };
  return roots.map(visit);
}
