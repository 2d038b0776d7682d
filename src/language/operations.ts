/** The float64 meaning of every operation in an expression tree. */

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

const ARITHMETIC = {
  add: (a: number, b: number): number => a + b,
  subtract: (a: number, b: number): number => a - b,
  multiply: (a: number, b: number): number => a * b,
  divide: (a: number, b: number): number => a / b,
  power: Math.pow,
  negate: (a: number): number => -a,
};

export type FunctionName = keyof typeof FUNCTIONS;
export type Operation = FunctionName | keyof typeof ARITHMETIC;

export const OPERATIONS: Record<Operation, (...operands: number[]) => number> = {
  ...FUNCTIONS,
  ...ARITHMETIC,
};

export const FUNCTION_NAMES = Object.keys(FUNCTIONS) as FunctionName[];
