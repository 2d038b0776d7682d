import { type Dialect, emit } from './emit.js';
import type { ParameterValues } from './evaluate.js';
import type { Expr } from './expression.js';
import { OPERATIONS } from './operations.js';

export const JAVASCRIPT: Dialect = {
  literal: (value) => `(${value})`,
  call: (operation, [a, b]) =>
    operation === 'where'
      ? `${a} === 0 ? 0 : ${b}`
      : `operations.${operation}(${b ? `${a}, ${b}` : a})`,
  declare: (name, value) => `const ${name} = ${value};`,
};

/** Compiles a function from code that `emit` wrote in the `JAVASCRIPT` dialect. */
export function compile<Compiled>(parameters: string, body: string): Compiled {
  const source = `'use strict'; return function generated(${parameters}) {\n${body}\n};`;
  return new Function('operations', source)(OPERATIONS) as Compiled;
}

export type PointFunction = (at: readonly number[]) => number;

/** Compiles a formula of place. */
export function pointFunction(formula: Expr, parameters?: ParameterValues): PointFunction {
  const { statements, results } = emit([formula], JAVASCRIPT, (node) => {
    if (node.kind === 'coordinate') return `at[${node.axis}]`;
    return node.kind === 'parameter' ? JAVASCRIPT.literal(parameters!.get(node.name)!) : undefined;
  });
  return compile('at', `${statements}\nreturn ${results[0]};`);
}
