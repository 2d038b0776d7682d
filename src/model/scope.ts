/** The names of a problem: its fields and definitions, and reading text among them. */
import { splitDerivative, resolve, type Scope } from '../language/resolve.js';
import { alongAxis, isJump } from '../language/derivative.js';
import {
  add,
  apply,
  divide,
  type Expr,
  ExpressionError,
  multiply,
  number,
  ONE,
  parameter,
  power,
  random,
  rewrite,
  subtract,
  sum,
  Uses,
  ZERO,
} from '../language/expression.js';
import {
  type EquationSyntax,
  namesIn,
  parseEquation,
  parseExpression,
} from '../language/syntax.js';
import { normalName } from '../language/tokens.js';
import { spacing } from '../weights/nodes.js';
import { type Constants, readName } from './constants.js';
import { type DataArrays, readData } from './data.js';
import type { Entry } from './entry.js';
import type { Axis } from './grid.js';

/** An equation or a condition, moved to one side: `residual` = 0. */
export interface Statement {
  readonly residual: Expr;
  readonly entry: Entry;
}

export const readEquationSyntax = (entry: Entry): EquationSyntax =>
  entry.blame(() => parseEquation(entry.text('an equation, as in u = 0')));

export function readStatement(entry: Entry, scope: Scope): Statement {
  const { left, right } = readEquationSyntax(entry);
  const residual = entry.blame(() => subtract(resolve(left, scope), resolve(right, scope)));
  return { residual, entry };
}

export const readExpression = (entry: Entry, scope: Scope): Expr =>
  entry.blame(() => resolve(parseExpression(entry.text('an expression')), scope));

/** The undeclared names that carry a time derivative. */
export function findEvolvingFields(
  equations: readonly Entry[],
  definitions: Entry | undefined,
  constants: Constants,
): string[] {
  const members = definitions?.members() ?? [];
  const declared = new Set([
    ...constants.values.keys(),
    ...members.map((m) => normalName(m.key.text())),
  ]);
  const trees = [
    ...equations.map(readEquationSyntax).flatMap(({ left, right }) => [left, right]),
    ...members.map(({ value }) => value.blame(() => parseExpression(value.text('an expression')))),
  ];
  const fields = trees.flatMap(namesIn).flatMap((name) => {
    const split = declared.has(name) ? undefined : splitDerivative(name);
    return split?.letters.includes('t') && !declared.has(split.base) ? [split.base] : [];
  });
  return [...new Set(fields)];
}

/** Half the width, in grid spacings, over which a differentiated jump is spread. */
const JUMP_WIDTH = 1.5;

/** The derivative of a jump is no function, and dropping it would give the wrong flux. */
function smoothJumps(operand: Expr, axis: number, axes: readonly Axis[], warn: () => void): Expr {
  return rewrite(operand, (node) => {
    if (node.kind !== 'apply' || !isJump(node)) return undefined;
    const [level] = node.operands;
    if (alongAxis(level, axis) === ZERO) return undefined;
    if (level.uses & Uses.field) {
      throw new ExpressionError(
        'this differentiates a jump that moves with a field; use tanh for step and sign, ' +
          'and smooth forms for abs, min and max',
      );
    }
    warn();
    const rises = axes.map((line, k) =>
      power(multiply(number(JUMP_WIDTH * spacing(line)), alongAxis(level, k)), number(2)),
    );
    const tiny = number(1e-30);
    const ramp = apply('tanh', divide(level, apply('sqrt', add(sum(rises), tiny))));
    return node.operation === 'sign' ? ramp : divide(add(ONE, ramp), number(2));
  });
}

export interface ScopeParts {
  readonly axes: readonly Axis[];
  readonly constants: Constants;
  readonly fields: readonly string[];
  readonly definitions?: Entry;
  /** The key `data`, and the arrays that its names stand for. */
  readonly data?: { readonly names?: Entry; readonly arrays?: DataArrays };
  readonly hasTime: boolean;
  /** Receives what the user should know. */
  readonly warnings: Set<string>;
}

/** Eliminating the time derivatives costs the cube of this, and kernels grow with it. */
const MAX_EQUATIONS = 100;

export function limitEquations(list: Entry): void {
  list.list()[MAX_EQUATIONS]?.fail(`there are more than ${MAX_EQUATIONS} equations`);
}

export function readScope(parts: ScopeParts): Scope {
  const { axes, constants, fields, hasTime, warnings } = parts;
  const declared = new Map(constants.parameters.map(({ name }) => [name, parameter(name)]));
  let streams = 0;
  const warn = (): void => {
    warnings.add(
      'A coefficient jumps under a derivative. It is spread over a few grid points, so the ' +
        'result is only first-order accurate.',
    );
  };
  const scope: Scope = {
    axes: axes.map((axis) => axis.name),
    declared,
    fields,
    hasTime,
    nextRandom: () => random(streams++),
    smooth: (operand, axis) => smoothJumps(operand, axis, axes, warn),
  };
  const reserved = [...scope.axes, ...fields, ...(hasTime ? ['t'] : [])];
  const isTaken = (name: string): boolean => declared.has(name) || reserved.includes(name);
  for (const { key, value } of parts.data?.names?.members() ?? []) {
    const name = readName(key, isTaken);
    declared.set(name, readData(name, value, parts.data?.arrays, axes));
  }
  for (const { key, value } of parts.definitions?.members() ?? []) {
    const name = readName(key, isTaken);
    declared.set(name, readExpression(value, scope));
  }
  return scope;
}
