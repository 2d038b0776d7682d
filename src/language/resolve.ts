/** A syntax tree to an expression tree: gives names their meaning, and vectors their components. */
import {
  arithmetic,
  cartesian,
  componentwise,
  delta,
  derivativeOf,
  divergence,
  dotProduct,
  gradient,
  laplacian,
  type Metric,
  NOT_A_VECTOR,
  scalar,
  type Value,
} from './calculus.js';
import {
  COMPLEX_FUNCTIONS,
  fromParts,
  modulusOf,
  onEachPart,
  type Parts,
  partsOf,
} from './complex.js';
import { callConditional, isConditional } from './conditions.js';
import { inTime, isJump } from './derivative.js';
import {
  apply,
  coordinate,
  divide,
  type Expr,
  ExpressionError,
  field,
  I,
  integral,
  type Orders,
  ZERO,
  multiply,
  negate,
  NO_ORDERS,
  nodesOf,
  normal,
  number,
  ONE,
  raise,
  subtract,
  sum,
  TIME,
  Uses,
} from './expression.js';
import { callFunction, checkCount, FUNCTIONS } from './functions.js';
import { FUNCTION_NAMES, type FunctionName } from './operations.js';
import { partName } from './parts.js';
import { nearest, quote, unknown } from './suggest.js';
import { CALLABLE, namesIn, type Operator, type Syntax } from './syntax.js';
import { TextError } from './tokens.js';

export type Wall = { readonly axis: number; readonly side: 0 | 1 } | 'curved';

export interface Scope {
  /** The names of the axes in space. */
  readonly axes: readonly string[];
  /** Parameters and definitions. */
  readonly declared: ReadonlyMap<string, Value>;
  /** The functions whose names the problem has left free: `grad`, `dr` and their like. */
  readonly functions?: readonly string[];
  readonly fields: readonly string[];
  /** In a complex problem, the fields that are complex. There `i` is the imaginary unit, unless it names something. */
  readonly complex?: readonly string[];
  readonly hasTime: boolean;
  /** Without time: what the problem would need to have it. */
  adviceOnTime?(): string;
  /** Without one the axes are Cartesian. */
  readonly metric?: Metric;
  /** Divides point sources by the metric's measure: that of the face across an axis, if one is given. */
  readonly weighSources?: (root: Expr, across?: number) => Expr;
  /** The face on which `u_n` is read: one of the box, or one of a shape. */
  readonly face?: Wall;
  /** The faces that an integral may be taken over, by name. */
  readonly faces?: ReadonlyMap<string, Wall>;
  /** A new independent `random()`. */
  nextRandom(): Expr;
  nextNoise?(): Expr;
}

const OPERATORS = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  '^': 'power',
} as const satisfies Record<Operator, string>;

/** Splits `u_xxt` into `u` and x, x, t. */
export function splitDerivative(
  name: string,
  axes: readonly string[],
): { base: string; letters: string[] } | undefined {
  // Names hold only letters, digits and _, so they need no escaping.
  const letter = [...axes.toSorted((a, b) => b.length - a.length), '[xyztn]'].join('|');
  const match = new RegExp(`^(.+?)_((?:${letter}){1,64})$`, 'u').exec(name);
  if (!match) return undefined;
  const first = new RegExp(`(?:${letter})(?=(?:${letter})*$)`, 'gu');
  return { base: match[1], letters: match[2].match(first)! };
}

export function resolveValue(syntax: Syntax, scope: Scope): Value {
  try {
    const result = resolveNode(syntax, scope);
    if ([result].flat().some((part) => part.kind === 'number' && !Number.isFinite(part.value))) {
      throw new ExpressionError('this is not a finite number');
    }
    return result;
  } catch (error) {
    throw error instanceof ExpressionError ? new TextError(error.message, syntax.offset) : error;
  }
}

/** A scalar that may be complex. */
export function resolveComplex(syntax: Syntax, scope: Scope): Expr {
  const value = resolveValue(syntax, scope);
  if (Array.isArray(value))
    throw new TextError(`a scalar must stand here, ${NOT_A_VECTOR}`, syntax.offset);
  const { face, weighSources } = scope;
  return weighSources?.(value, face === 'curved' ? undefined : face?.axis) ?? value;
}

export const resolveParts = (syntax: Syntax, scope: Scope): Parts =>
  partsOf(resolveComplex(syntax, scope));

export function resolve(syntax: Syntax, scope: Scope): Expr {
  const [re, im] = resolveParts(syntax, scope);
  if (im === ZERO) return re;
  throw new TextError(
    'a real value must stand here, but this is complex; use re(...), im(...) or abs(...)',
    syntax.offset,
  );
}

function resolveNode(syntax: Syntax, scope: Scope): Value {
  const valueOf = (operand: Syntax): Value => resolveValue(operand, scope);
  switch (syntax.kind) {
    case 'number':
      return number(Number(syntax.text));
    case 'name':
      return resolveName(syntax.name, scope);
    case 'negate':
      return componentwise(valueOf(syntax.operand), negate);
    case 'call':
      if (syntax.name === 'integral') return resolveIntegral(syntax.operands, scope);
      if (syntax.name === 'diff') return resolveDiff(syntax, scope);
      return resolveCall(syntax.name, syntax.operands.map(valueOf), scope);
    case 'binary': {
      const [left, right] = [valueOf(syntax.left), valueOf(syntax.right)];
      const isVariable =
        !Array.isArray(right) && (right.kind === 'coordinate' || right.kind === 'time');
      if (syntax.implicit === 'call' && isVariable) {
        throw new ExpressionError(
          'k(x) is ambiguous: write k alone for a function of x, or k*x for a product',
        );
      }
      return arithmetic(OPERATORS[syntax.operator], left, right);
    }
  }
}

function resolveIntegral([integrand, where, extra]: readonly Syntax[], scope: Scope): Expr {
  const { faces, metric = cartesian(scope.axes.length) } = scope;
  if (!faces) throw new ExpressionError('an integral cannot stand here');
  if (!integrand || extra || (where && where.kind !== 'name')) {
    throw new ExpressionError(
      'write integral(e) for the whole domain, or integral(e, xmin) for a face; for a part of the domain, multiply e by step(x - a)',
    );
  }
  const over = (name?: string): Expr => {
    const face = name === undefined ? undefined : faces.get(name);
    const measure = divide(
      metric.volume,
      typeof face === 'object' ? metric.scales[face.axis] : ONE,
    );
    return onEachPart(resolveComplex(integrand, { ...scope, face }), (part) =>
      integral(multiply(measure, part), { face: name }),
    );
  };
  if (!where || faces.has(where.name)) return over(where?.name);
  if (where.name === 'all') return sum([...faces.keys()].map(over));
  throw new TextError(
    scope.axes.includes(where.name)
      ? 'an integral is over the whole domain, as in integral(e), or over a face, and not along one axis'
      : unknown('face', where.name, [...faces.keys()]),
    where.offset,
  );
}

function requireTime({ hasTime, adviceOnTime }: Scope): void {
  if (hasTime) return;
  const advice = adviceOnTime ? `; ${adviceOnTime()}` : '';
  throw new ExpressionError(`a time derivative needs the key "time"${advice}`);
}

function rateOf(operand: Expr, scope: Scope): Expr {
  requireTime(scope);
  if (operand.uses & Uses.noise) throw new ExpressionError('noise() has no time derivative');
  if (nodesOf([operand]).some((node) => isJump(node) && node.uses & (Uses.time | Uses.field)))
    throw new ExpressionError('this differentiates a jump in time; use tanh for a smooth one');
  return onEachPart(operand, (part) => inTime(part));
}

/** Of a field, any number of them are one subscript. */
function resolveDiff(syntax: Syntax, scope: Scope): Value {
  const variables: string[] = [];
  let operand = syntax;
  for (; operand.kind === 'call' && operand.name === 'diff'; operand = operand.operands[0])
    variables.unshift(...namesIn(operand.operands[1]));
  if (operand.kind === 'name' && scope.fields.includes(operand.name))
    return derivative(operand.name, variables, scope);
  const along = (part: Expr, name: string): Expr =>
    name === 't' ? rateOf(part, scope) : derivativeOf(part, axisIndex(name, scope));
  return componentwise(resolveValue(operand, scope), (part) => variables.reduce(along, part));
}

/** By Box and Muller's transform. */
function normalRandom(scope: Scope): Expr {
  const size = multiply(number(-2), apply('log', subtract(ONE, scope.nextRandom())));
  const angle = multiply(number(2 * Math.PI), scope.nextRandom());
  return multiply(apply('sqrt', size), apply('cos', angle));
}

/** max(u) or min(u) over the domain. */
function extreme(name: string, operand: Expr): Expr {
  const [re, im] = partsOf(operand);
  if (im !== ZERO)
    throw new ExpressionError(`a complex value has no ${name}; use ${name}(abs(...))`);
  const peakOf = (own: Expr): Expr => integral(own, { isPeak: true });
  return name === 'max' ? peakOf(re) : negate(peakOf(negate(re)));
}

function fieldValue(name: string, scope: Scope, space?: Orders, time?: number): Expr {
  if (!scope.complex?.includes(name)) return field(name, space, time);
  return fromParts([
    field(partName('re', name), space, time),
    field(partName('im', name), space, time),
  ]);
}

function axisIndex(name: string, scope: Scope): number {
  const axis = scope.axes.indexOf(name);
  if (axis < 0)
    throw new ExpressionError(
      `the domain has no ${name} axis${scope.metric ? `; its axes are ${scope.axes.join(', ')}` : ''}`,
    );
  return axis;
}

function resolveName(name: string, scope: Scope): Value {
  const declared = scope.declared.get(name);
  if (declared) return declared;
  if (scope.fields.includes(name)) return fieldValue(name, scope);
  if (scope.axes.includes(name)) return coordinate(scope.axes.indexOf(name));
  if (name === 't' && scope.hasTime) return TIME;
  if (['pi', 'Pi', 'PI'].includes(name)) return number(Math.PI);
  if (name === 'RAND') return scope.nextRandom();
  if (name === 'RANDN') return normalRandom(scope);
  if (name === 'i' && scope.complex) return I;
  const split = splitDerivative(name, scope.axes);
  if (split && scope.fields.includes(split.base))
    return derivative(split.base, split.letters, scope);
  throw new ExpressionError(explainUnknown(name, scope));
}

/** The outward normal's components, each over the scale of its axis. */
function outward(name: string, { face, axes, metric }: Scope): [axis: number, factor: Expr][] {
  if (!face) throw new ExpressionError(`${name}_n has a meaning only under "boundary"`);
  if (face === 'curved') return axes.map((_, axis) => [axis, normal(axis)]);
  return [[face.axis, divide(number(2 * face.side - 1), metric?.scales[face.axis] ?? ONE)]];
}

function derivative(name: string, letters: readonly string[], scope: Scope): Expr {
  let [terms, time] = [[{ space: NO_ORDERS, factor: ONE }], 0];
  for (const letter of letters) {
    if (letter === 't') {
      requireTime(scope);
      time++;
      continue;
    }
    const isNormal = letter === 'n' && !scope.axes.includes('n');
    const steps = isNormal ? outward(name, scope) : [[axisIndex(letter, scope), ONE] as const];
    if (terms.length > 1 && steps.length > 1)
      throw new ExpressionError('on a shape a condition can have first derivatives only');
    terms = terms.flatMap(({ space, factor }) =>
      steps.map(([axis, own]) => ({ space: raise(space, axis), factor: multiply(factor, own) })),
    );
  }
  return sum(
    terms.map(({ space, factor }) => multiply(factor, fieldValue(name, scope, space, time))),
  );
}

/** Notation that papers use, and what stands for it here. */
const NOTATION: readonly (readonly [RegExp, string])[] = [
  [/^e$/, 'write exp(...) for a power of e'],
  [/^i$/, 'for the imaginary unit, name the complex fields, as in complex: [psi]'],
  [
    /^(bessel|hankel|airy)\w*$/i,
    'the Bessel functions are besselj(n, x), bessely, besseli and besselk',
  ],
  [
    /^(WhiteNoise\w*|randn)$/,
    'write noise() for white noise, or RANDN for one normal draw at each node',
  ],
  [/^gradient_squared$/, 'write dot(grad(u), grad(u))'],
  [/^d2?_d[xyz]2?$/, 'write a derivative as u_x or dx(u)'],
  [/^Δ/, 'write lap(...) for the Laplacian'],
  [/^curl$/, 'write its components with dx(...), dy(...) and dz(...)'],
  [
    /^_[xyz]+$/,
    'only fields take a subscript, so write dx(...) for the derivative of an expression',
  ],
];

/** An angle's two spellings. */
const ANGLES = [
  ['theta', 'θ'],
  ['phi', 'φ'],
].flatMap((pair) => [pair, pair.toReversed()]);

/** What is wrong with a name that belongs to other coordinates, or to an axis that is left out. */
function explainCurved(name: string, { axes, fields }: Scope): string | undefined {
  const tail = fields.reduce((rest, own) => rest.replace(new RegExp(`^${own}_`, 'u'), ''), name);
  const [typed, declared] = ANGLES.find(([a, b]) => tail.includes(a) && axes.includes(b)) ?? [];
  if (typed)
    return `the domain spells this axis ${declared}, so write ${name.replaceAll(typed, declared!)}`;
  if (/^[xyz]$/.test(name))
    return `the axes are ${axes.join(', ')}, so give ${name} under "define", as in x: r*cos(theta)`;
  return /^(r|theta|θ|phi|φ)+$/.test(tail)
    ? `the domain has only ${axes.join(', ')}: add the axis there, or declare the name under "parameters"`
    : undefined;
}

function explainUnknown(name: string, scope: Scope): string {
  const asFunction = `${name} is a function: write ${name}(...)`;
  if (CALLABLE.includes(name)) return asFunction;
  if (scope.functions?.includes(name)) return `${asFunction}, or declare it under "parameters"`;
  const start = `unknown name ${quote(name)}`;
  if (scope.complex && /^[jI]$/.test(name)) return `${start}; the imaginary unit is i`;
  const advice =
    (scope.metric && explainCurved(name, scope)) ??
    NOTATION.find(([pattern]) => pattern.test(name))?.[1];
  if (advice) return `${start}; ${advice}`;
  const differential = scope.fields.find((own) => own === /^d[2-6]?(.+)/.exec(name)?.[1]);
  if (differential) {
    return `${start}; declare it, or for a derivative write ${differential}_x: d${differential}/dx is one only if dx is not declared and no bracket follows it`;
  }
  const split = splitDerivative(name, scope.axes);
  if (split && scope.declared.has(split.base)) {
    return `${start}; only fields take a subscript, so write d${split.letters.find((own) => scope.axes.includes(own)) ?? 'x'}(${split.base}) for a derivative`;
  }
  const guess = nearest(name, [
    ...scope.declared.keys(),
    ...scope.fields,
    ...CALLABLE,
    'pi',
    ...Object.keys(FUNCTIONS).filter((own) => own.length > 3 && own !== name),
  ]);
  if (guess) return `${start}; did you mean ${quote(guess)}?`;
  if (split && scope.hasTime) {
    return `${start}; ${split.base} is no field, since no equation has its time derivative`;
  }
  return `${start}; declare it under "parameters" or "define", before its first use`;
}

function resolveCall(name: string, values: Value[], scope: Scope): Value {
  const scalars = (): Expr[] => values.map((value) => scalar(value, name));
  if (Object.hasOwn(FUNCTIONS, name)) return callFunction(name, scalars());
  if (isConditional(name)) return callConditional(name, scalars());
  if ((name === 'min' || name === 'max') && values.length >= 2) {
    return scalars().reduce((a, b) => apply(name, a, b));
  }
  if ((name === 'min' || name === 'max') && values.length === 1 && scope.faces)
    return extreme(name, scalars()[0]);
  const arity = ['random', 'noise'].includes(name)
    ? 0
    : ['atan2', 'min', 'max', 'dot'].includes(name)
      ? 2
      : 1;
  checkCount(name, [arity], values.length);
  const axes = scope.axes.length;
  const metric = scope.metric ?? cartesian(axes);
  switch (name) {
    case 'random':
      return scope.nextRandom();
    case 'noise':
      if (!scope.nextNoise) throw new ExpressionError('noise() cannot stand here');
      return scope.nextNoise();
    case 'abs':
      return modulusOf(...[values[0]].flat());
    case 'lap':
      if (scope.metric && Array.isArray(values[0]))
        throw new ExpressionError(
          'in curved coordinates lap takes a scalar, since the directions turn: write each component with its own terms, as in lap(u) - u/r^2',
        );
      return componentwise(values[0], (part) => laplacian(part, metric));
    case 'grad':
      return gradient(scalars()[0], metric);
    case 'div':
      return divergence(values[0], metric);
    case 'dot':
      return dotProduct(values[0], values[1], axes);
    case 'delta':
      return delta(scalars()[0]);
    case 'ln':
      return apply('log', scalars()[0]);
  }
  if (Object.hasOwn(COMPLEX_FUNCTIONS, name))
    return componentwise(values[0], COMPLEX_FUNCTIONS[name]);
  if (FUNCTION_NAMES.includes(name as FunctionName))
    return apply(name as FunctionName, ...scalars());
  const axis = axisIndex(name.slice(1), scope);
  return componentwise(values[0], (part) => derivativeOf(part, axis));
}
