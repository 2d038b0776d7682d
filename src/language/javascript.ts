import type { Dialect } from './emit.js';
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
