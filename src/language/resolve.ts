/** A syntax tree to an expression tree: gives names their meaning and expands `dx` and `lap`. */
import { alongAxis } from './derivative.js';
import {
  apply,
  coordinate,
  type Expr,
  ExpressionError,
  field,
  negate,
  NO_ORDERS,
  number,
  raise,
  sum,
  TIME,
} from './expression.js';
import { type FunctionName } from './operations.js';
import { nearest, quote } from './suggest.js';
import { CALLABLE, type Operator, type Syntax } from './syntax.js';
import { TextError } from './tokens.js';

export interface Scope {
  /** The domain's axis names, in the order x, y, z. */
  readonly axes: readonly string[];
  /** Parameters and definitions. */
  readonly declared: ReadonlyMap<string, Expr>;
  readonly fields: readonly string[];
  readonly hasTime: boolean;
  /** The face on which `u_n` is read. */
  readonly face?: { readonly axis: number; readonly side: 0 | 1 };
  /** A new independent `random()`. */
  nextRandom(): Expr;
  /** Prepares an expression for differentiation along an axis, where it may jump. */
  smooth?(operand: Expr, axis: number): Expr;
}

const OPERATORS = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '^': 'power',
} as const satisfies Record<Operator, string>;

/** Splits `u_xxt` into `u` and `xxt`. */
export function splitDerivative(name: string): { base: string; letters: string } | undefined {
  const match = /^(.+)_([xyztn]+)$/.exec(name);
  return match ? { base: match[1], letters: match[2] } : undefined;
}

export function resolve(syntax: Syntax, scope: Scope): Expr {
  try {
    const result = resolveNode(syntax, scope);
    if (result.kind === 'number' && !Number.isFinite(result.value)) {
      throw new ExpressionError('this is not a finite number');
    }
    return result;
  } catch (error) {
    throw error instanceof ExpressionError ? new TextError(error.message, syntax.offset) : error;
  }
}

function resolveNode(syntax: Syntax, scope: Scope): Expr {
  switch (syntax.kind) {
    case 'number':
      return number(Number(syntax.text));
    case 'name':
      return resolveName(syntax.name, scope);
    case 'negate':
      return negate(resolve(syntax.operand, scope));
    case 'call': {
      const operands = syntax.operands.map((operand) => resolve(operand, scope));
      return resolveCall(syntax.name, operands, scope);
    }
    case 'binary': {
      const [left, right] = [resolve(syntax.left, scope), resolve(syntax.right, scope)];
      if (syntax.implicit === 'call' && (right.kind === 'coordinate' || right.kind === 'time')) {
        throw new ExpressionError(
          'k(x) is ambiguous: write k alone for a function of x, or k*x for a product',
        );
      }
      return apply(OPERATORS[syntax.operator], left, right);
    }
  }
}

function axisIndex(name: string, scope: Scope): number {
  const axis = scope.axes.indexOf(name);
  if (axis < 0) throw new ExpressionError(`the domain has no ${name} axis`);
  return axis;
}

function resolveName(name: string, scope: Scope): Expr {
  const declared = scope.declared.get(name);
  if (declared) return declared;
  if (scope.fields.includes(name)) return field(name);
  if (scope.axes.includes(name)) return coordinate(scope.axes.indexOf(name));
  if (name === 't' && scope.hasTime) return TIME;
  if (name === 'pi') return number(Math.PI);
  const split = splitDerivative(name);
  if (split && scope.fields.includes(split.base))
    return derivative(split.base, split.letters, scope);
  throw new ExpressionError(explainUnknown(name, scope));
}

function derivative(name: string, letters: string, scope: Scope): Expr {
  let [space, time, outward] = [NO_ORDERS, 0, true];
  for (const letter of letters) {
    if (letter === 't') {
      if (!scope.hasTime) throw new ExpressionError('a time derivative needs the key "time"');
      time++;
    } else if (letter === 'n') {
      if (!scope.face) throw new ExpressionError(`${name}_n has a meaning only under "boundary"`);
      space = raise(space, scope.face.axis);
      if (scope.face.side === 0) outward = !outward;
    } else {
      space = raise(space, axisIndex(letter, scope));
    }
  }
  return outward ? field(name, space, time) : negate(field(name, space, time));
}

/** Notation that papers use, and what stands for it here. */
const NOTATION: readonly (readonly [RegExp, string])[] = [
  [/^e$/, 'write exp(...) for a power of e'],
  [/^i$/, 'write a complex equation as two real ones'],
  [/^(erfc?|bessel\w*|airy\w*)$/i, `the functions are ${CALLABLE.join(', ')}`],
  [/^Δ/, 'write lap(...) for the Laplacian'],
  [/^(div|grad|curl)$/, 'write lap(...), or the components with dx(...), dy(...) and dz(...)'],
  [
    /^_[xyz]+$/,
    'only fields take a subscript, so write dx(...) for the derivative of an expression',
  ],
];

function explainUnknown(name: string, scope: Scope): string {
  if (CALLABLE.includes(name)) return `${name} is a function: write ${name}(...)`;
  const start = `unknown name ${quote(name)}`;
  const advice = NOTATION.find(([pattern]) => pattern.test(name))?.[1];
  if (advice) return `${start}; ${advice}`;
  const split = splitDerivative(name);
  if (split && scope.declared.has(split.base)) {
    return `${start}; only fields take a subscript, so write dx(${split.base}) for a derivative`;
  }
  const guess = nearest(name, [...scope.declared.keys(), ...scope.fields, ...CALLABLE, 'pi']);
  if (guess) return `${start}; did you mean ${quote(guess)}?`;
  if (split && scope.hasTime) {
    return `${start}; ${split.base} is no field, since no equation has its time derivative`;
  }
  return `${start}; declare it under "parameters" or "define", before its first use`;
}

function resolveCall(name: string, operands: Expr[], scope: Scope): Expr {
  if ((name === 'min' || name === 'max') && operands.length >= 2) {
    return operands.reduce((a, b) => apply(name, a, b));
  }
  const arity = name === 'random' ? 0 : ['atan2', 'min', 'max'].includes(name) ? 2 : 1;
  if (operands.length !== arity) {
    const wanted = ['no argument', 'one argument', 'two arguments'][arity];
    throw new ExpressionError(`${name} takes ${wanted}, not ${operands.length}`);
  }
  const along = (operand: Expr, axis: number): Expr =>
    alongAxis(scope.smooth?.(operand, axis) ?? operand, axis);
  switch (name) {
    case 'random':
      return scope.nextRandom();
    case 'dx':
    case 'dy':
    case 'dz':
      return along(operands[0], axisIndex(name[1], scope));
    case 'lap':
      return sum(scope.axes.map((_, axis) => along(along(operands[0], axis), axis)));
    default:
      return apply(name === 'ln' ? 'log' : (name as FunctionName), ...operands);
  }
}
