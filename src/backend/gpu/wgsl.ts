/** Puts shaders together from the files in `shaders/` and generated parts. */
import gridSource from '../../../shaders/grid.wgsl?raw';
import mathSource from '../../../shaders/math.wgsl?raw';
import { RangeFault } from '../../discrete/capacity.js';
import { stateIndex } from '../../discrete/closure.js';
import type { Coefficients } from '../coefficients.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import { brief } from '../../errors.js';
import { type Code, type Dialect, emit } from '../../language/emit.js';
import type { Expr, FieldExpr } from '../../language/expression.js';
import type { Layout } from './layout.js';

/** What every kernel of one simulation is generated from. */
export interface Blueprint {
  readonly system: DiscreteSystem;
  readonly layout: Layout;
  readonly coefficients: Coefficients;
}

/** A shader and the number of workgroups that run it. */
export interface Program {
  readonly code: string;
  readonly workgroups: number;
}

export const DISPATCH_WIDTH = 32768;
export const AXES = 'xyz';

export function float(value: number): string {
  const rounded = Math.fround(value);
  if (!Number.isFinite(rounded)) {
    throw new RangeFault(`the number ${brief(value)} is beyond float32; use the cpu backend`);
  }
  return `${rounded.toExponential(8)}f`;
}

/** Every value is a vec4f: a cell in the stage kernel, and one point four times elsewhere. */
export const WGSL: Dialect = {
  literal: (value) => `vec4f(${float(value)})`,
  call: (operation, operands) => `dq_${operation}(${operands.join(', ')})`,
  declare: (name, value) => `let ${name} = ${value};`,
};

type Fillings = Record<string, string | number | boolean | readonly (string | number)[]>;

export function fill(template: string, fillings: Fillings): string {
  return template.replace(/\{\{(\w+)\}\}/g, (_, name: string) => {
    if (!(name in fillings)) throw new Error(`Nothing fills {{${name}}}`);
    return String(fillings[name]);
  });
}

/** Repeats each line of code that has a $, with 0, 1, ... in its place. Not all drivers unroll. */
export const unroll = (template: string, count: number): string =>
  template.replace(/^ .*\$.*\r?\n/gm, (line) =>
    Array.from({ length: count }, (_, k) => line.replaceAll('$', String(k))).join(''),
  );

export const scalarCells = ({ scalars }: Coefficients): number =>
  Math.max(1, Math.ceil(scalars.length / 4));

export function shader(
  blueprint: Blueprint,
  templates: readonly string[],
  fillings: Fillings,
): string {
  const { layout, system, coefficients } = blueprint;
  return fill([gridSource, mathSource, ...templates].join('\n'), {
    points: layout.shape,
    states: system.states.length,
    scalarCells: scalarCells(coefficients),
    dispatchWidth: DISPATCH_WIDTH,
    ...fillings,
  });
}

function code(
  { coefficients, layout }: Blueprint,
  roots: readonly Expr[],
  field: (term: FieldExpr) => string,
  table: (offset: number, axis?: number) => string,
): Code {
  const scalar = (index: number): string => `vec4f(uniforms.scalars[${index >> 2}][${index & 3}])`;
  return emit(roots, WGSL, (node) =>
    node.kind === 'field'
      ? field(node)
      : coefficients.supply(node, scalar, (index, axis) => table(layout.tableOffsets[index], axis)),
  );
}

/** Expressions on the cell `cell`, whose array position is `index`. */
export const cellCode = (
  blueprint: Blueprint,
  roots: readonly Expr[],
  field: (term: FieldExpr) => string,
): Code =>
  code(
    blueprint,
    roots,
    field,
    (offset, axis) => `tables[${offset} + ${axis === undefined ? 'index' : `cell.${AXES[axis]}`}]`,
  );

/** A table's value at the point `node`, whose array position is `index`. */
export const pointTable = (offset: number, axis?: number): string =>
  `tables[${4 * offset} + ${axis === undefined ? 'index' : `${axis === 0 ? '' : '4 * '}node.${AXES[axis]}`}]`;

/** Expressions at the point `node`. `derivative` gives code for a derivative of a state. */
export function pointCode(
  blueprint: Blueprint,
  roots: readonly Expr[],
  derivative?: (offset: number, term: FieldExpr) => string,
): Code {
  const field = (term: FieldExpr): string => {
    const offset = 4 * blueprint.layout.stateCells * stateIndex(blueprint.system.problem, term);
    return `vec4f(${term.space.some(Boolean) ? derivative!(offset, term) : `state[${offset} + index]`})`;
  };
  return code(blueprint, roots, field, (offset, axis) => `vec4f(${pointTable(offset, axis)})`);
}
