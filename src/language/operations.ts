/** The float64 meaning of every operation in an expression tree. */
import { BESSEL } from './special/bessel.js';
import { erf, erfc } from './special/erf.js';

const FUNCTIONS = {
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  atan2: Math.atan2,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
  sech: (x: number): number => 1 / Math.cosh(x),
  exp: Math.exp,
  log: Math.log,
  sqrt: Math.sqrt,
  abs: Math.abs,
  sign: Math.sign,
  min: Math.min,
  max: Math.max,
  step: (x: number): number => (x >= 0 ? 1 : x < 0 ? 0 : NaN),
};

/** These are not among `FUNCTION_NAMES`, since a problem may have other uses for their names. */
const SPECIAL = { erf, erfc, asinh: Math.asinh, cbrt: Math.cbrt, floor: Math.floor, ...BESSEL };

const ARITHMETIC = {
  add: (a: number, b: number): number => a + b,
  subtract: (a: number, b: number): number => a - b,
  multiply: (a: number, b: number): number => a * b,
  divide: (a: number, b: number): number => a / b,
  power: Math.pow,
  negate: (a: number): number => -a,
};

const OPERATORS = {
  /** Of the first operand along the axis that the second numbers. It has a value only on constants. */
  derivative: (): number => 0,
  /** Dirac's, away from its point. A grid gives it its weight. */
  delta: (x: number): number => (x === 0 ? Infinity : 0),
  /** The value where the mask is not 0, and 0 elsewhere, even if the value is not a number there. */
  where: (mask: number, value: number): number => (mask === 0 ? 0 : value),
};

export type FunctionName = keyof typeof FUNCTIONS;
export type Operation =
  FunctionName | keyof (typeof SPECIAL & typeof ARITHMETIC & typeof OPERATORS);

export const OPERATIONS: Record<Operation, (...operands: number[]) => number> = {
  ...FUNCTIONS,
  ...SPECIAL,
  ...ARITHMETIC,
  ...OPERATORS,
};

export const FUNCTION_NAMES = Object.keys(FUNCTIONS) as FunctionName[];
