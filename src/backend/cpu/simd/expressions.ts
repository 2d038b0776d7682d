/** Expressions at two nodes at once, with the arithmetic that `emit` gives them in JavaScript. */
import { MAX_UNROLLED_POWER } from '../../../language/emit.js';
import { type Applied, type Expr, nodesOf } from '../../../language/expression.js';
import type { Operation } from '../../../language/operations.js';
import { type Assembler, Block, type Code, pair } from './assembler.js';

const { add, subtract, multiply, divide, negate, abs, sqrt, min, max } = pair;
const INSTRUCTIONS: Partial<Record<Operation, (...operands: Code[]) => Code>> = {
  ...{ add, subtract, multiply, divide },
  ...{ negate, abs, sqrt, min, max },
};

/** Each takes a few of the 50,000 locals that a function may have. */
const MOST_NODES = 4000;

function wholeExponent({ operation, operands: [, exponent] }: Applied): number | undefined {
  if (operation !== 'power' || exponent.kind !== 'number') return undefined;
  const size = Math.abs(exponent.value);
  return Number.isInteger(size) && size >= 1 && size <= MAX_UNROLLED_POWER
    ? exponent.value
    : undefined;
}

/** Whether SIMD has instructions for all of the expressions, given the nodes that are supplied. */
export function hasInstructions(
  roots: readonly Expr[],
  isSupplied: (node: Expr) => boolean,
): boolean {
  const nodes = nodesOf(roots, isSupplied);
  const isKnown = (node: Expr): boolean =>
    node.kind === 'apply'
      ? node.operation in INSTRUCTIONS || wholeExponent(node) !== undefined
      : node.kind === 'number';
  return nodes.length <= MOST_NODES && nodes.every((node) => isSupplied(node) || isKnown(node));
}

export function assemble(
  roots: readonly Expr[],
  assembler: Assembler,
  input: (node: Expr) => Code | undefined,
): { statements: Code; results: Code[] } {
  const values = new Map<Expr, Code>();
  const block = new Block(assembler);
  const power = (base: Code, exponent: number): Code => {
    if (exponent < 0) return divide(pair.of(1), power(base, -exponent));
    if (exponent === 1) return base;
    if (exponent % 2 === 1) return multiply(power(base, exponent - 1), base);
    const half = block.named(power(base, exponent / 2));
    return multiply(half, half);
  };
  const codeFor = (node: Expr): Code => {
    if (node.kind === 'number') return pair.of(node.value);
    if (node.kind !== 'apply') throw new Error(`No value was supplied for a ${node.kind}`);
    const operands = node.operands.map((operand) => values.get(operand)!);
    return INSTRUCTIONS[node.operation]?.(...operands) ?? power(operands[0], wholeExponent(node)!);
  };
  for (const node of nodesOf(roots, (node) => input(node) !== undefined))
    values.set(node, block.named(input(node) ?? codeFor(node)));
  return { statements: block.statements, results: roots.map((root) => values.get(root)!) };
}
