/**
 * An expression tree to straight-line code. The emitter makes every identifier itself, so no
 * text from a problem reaches JavaScript or WGSL.
 */
import { type Expr, nodesOf } from './expression.js';
import type { Operation } from './operations.js';

export interface Dialect {
  literal(value: number): string;
  /** Code for anything but + − × ÷ and small whole powers. */
  call(operation: Operation, operands: string[]): string;
  declare(name: string, value: string): string;
}

export interface Code {
  readonly statements: string;
  readonly results: string[];
}

const INFIX: Partial<Record<Operation, string>> = {
  add: '+',
  subtract: '-',
  multiply: '*',
  divide: '/',
};

export const MAX_UNROLLED_POWER = 16;

/** `input` gives code for the nodes that are supplied from outside: at least the variables. */
export function emit(
  roots: readonly Expr[],
  dialect: Dialect,
  input: (node: Expr) => string | undefined,
): Code {
  const names = new Map<Expr, string>();
  const statements: string[] = [];
  const declare = (value: string): string => {
    const name = `e${statements.length}`;
    statements.push(dialect.declare(name, value));
    return name;
  };
  const wholePower = (base: string, exponent: number): string => {
    if (exponent < 0) return declare(`${dialect.literal(1)} / ${wholePower(base, -exponent)}`);
    if (exponent === 1) return base;
    if (exponent % 2 === 1) return declare(`${wholePower(base, exponent - 1)} * ${base}`);
    const half = wholePower(base, exponent / 2);
    return declare(`${half} * ${half}`);
  };
  const codeFor = (node: Expr): string => {
    const supplied = input(node);
    if (supplied !== undefined) return declare(supplied);
    if (node.kind === 'number') return declare(dialect.literal(node.value));
    if (node.kind !== 'apply') throw new Error(`No value was supplied for a ${node.kind}`);
    const operands = node.operands.map((operand) => names.get(operand)!);
    const infix = INFIX[node.operation];
    if (infix) return declare(operands.join(` ${infix} `));
    if (node.operation === 'derivative' || node.operation === 'delta')
      throw new Error(`A ${node.operation} was not discretised`);
    if (node.operation === 'negate') return declare(`-${operands[0]}`);
    const exponent = node.operands[1];
    if (node.operation === 'power' && exponent.kind === 'number') {
      if (exponent.value === 0.5) return declare(dialect.call('sqrt', [operands[0]]));
      if (Number.isInteger(exponent.value) && Math.abs(exponent.value) <= MAX_UNROLLED_POWER) {
        return wholePower(operands[0], exponent.value);
      }
    }
    return declare(dialect.call(node.operation, operands));
  };
  for (const node of nodesOf(roots, (node) => input(node) !== undefined)) {
    names.set(node, codeFor(node));
  }
  return { statements: statements.join('\n'), results: roots.map((root) => names.get(root)!) };
}
