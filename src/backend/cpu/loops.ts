/** Generated loops over the grid for the pointwise work. */
import { type Box, pointCount, stridesOf, wrap } from '../../discrete/grid.js';
import type { Pass } from '../../discrete/passes.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import { type Code, emit } from '../../language/emit.js';
import type { Expr, FieldExpr } from '../../language/expression.js';
import { compile, JAVASCRIPT } from '../../language/javascript.js';
import { stateIndex } from '../../model/model.js';
import { type Coefficients, isTabulated } from '../coefficients.js';

/** The arrays that generated code reads. A register is a list of states. */
export interface Inputs {
  states: readonly Float64Array[];
  /** One for each pass. */
  readonly arrays: readonly Float64Array[];
  readonly tables: readonly Float64Array[];
  scalars: readonly number[];
}

/** Writes loops in which `p` is the array position of the node `i0, i1, i2`. */
export class LoopWriter {
  constructor(
    readonly system: DiscreteSystem,
    readonly coefficients: Coefficients,
    readonly passes: readonly Pass[],
  ) {}

  /** The name of the array that holds a state, a pass or a table of the whole grid. */
  private arrayOf(node: Expr): string {
    if (node.kind === 'field') return `u${stateIndex(this.system.problem, node)}`;
    return isTabulated(node)
      ? `t${this.coefficients.tableIndex(node)}`
      : `d${this.passes.indexOf(node as Pass)}`;
  }

  /** How far in an array the node lies that is `count` further along an axis. */
  private distance(count: number, axis: number): string {
    const { shape, problem } = this.system;
    const [i, n] = [`i${axis}`, shape[axis]];
    const beyond = problem.axes[axis].periodic
      ? `(${i} + ${wrap(count, n)}) % ${n} - ${i}`
      : `${count > 0 ? n - 1 : 0} - ${i}`;
    const isWithin = count > 0 ? `${i} < ${n - count}` : `${i} >= ${-count}`;
    return `(${isWithin} ? ${count} : ${beyond}) * ${stridesOf(shape)[axis]}`;
  }

  /** Code for expressions at the position `p`. `given` may supply the value of a field. */
  code(
    roots: readonly Expr[],
    given: (term: FieldExpr) => string | undefined = () => undefined,
  ): Code {
    return emit(roots, JAVASCRIPT, (node) => {
      const ahead = this.coefficients.supply(
        node,
        (index) => `s${index}`,
        (index, axis) => `t${index}[${axis === undefined ? 'p' : `i${axis}`}]`,
      );
      if (ahead || node.kind === 'apply' || node.kind === 'number') return ahead;
      if (node.kind === 'total') return `${this.arrayOf(node)}[0]`;
      if (node.kind !== 'shift')
        return (node.kind === 'field' && given(node)) || `${this.arrayOf(node)}[p]`;
      const distances = node.offset.flatMap((count, axis) =>
        count === 0 ? [] : this.distance(count, axis),
      );
      return `${this.arrayOf(node.of)}[p + ${distances.join(' + ')}]`;
    });
  }

  /** Runs `body` at every node of a box, by default the whole grid. */
  over(body: string, { from, to }: Box = { from: [0, 0, 0], to: this.system.shape }): string {
    const [nx, ny] = this.system.shape;
    return `for (let i2 = ${from[2]}; i2 < ${to[2]}; i2++) for (let i1 = ${from[1]}; i1 < ${to[1]}; i1++) {
      for (let i0 = ${from[0]}, p = (i2 * ${ny} + i1) * ${nx} + i0; i0 < ${to[0]}; i0++, p++) {
        ${body}
      }
    }`;
  }

  /** A function of `inputs` and further parameters, with the inputs under their short names. */
  compile<Rest extends unknown[]>(
    parameters: string,
    body: string,
  ): (inputs: Inputs, ...rest: Rest) => void {
    const unpack = (list: readonly unknown[], short: string, name: keyof Inputs): string =>
      list.map((_, index) => `const ${short}${index} = inputs.${name}[${index}];`).join('\n');
    const { states } = this.system;
    return compile(
      `inputs, ${parameters}`,
      `${unpack(states, 'u', 'states')}
      ${unpack(this.passes, 'd', 'arrays')}
      ${unpack(this.coefficients.tables, 't', 'tables')}
      ${unpack(this.coefficients.scalars, 's', 'scalars')}
      ${body}`,
    );
  }

  newStates(): Float64Array[] {
    return this.system.states.map(() => new Float64Array(pointCount(this.system.shape)));
  }
}

/** Stores each expression at every point, or at those of one box. */
export function storingLoop(
  writer: LoopWriter,
  roots: readonly Expr[],
  box?: Box,
): (inputs: Inputs, out: Float64Array[]) => void {
  const { statements, results } = writer.code(roots);
  const stores = results.map((result, k) => `r${k}[p] = ${result};`).join('\n');
  return writer.compile(
    `[${results.map((_, k) => `r${k}`)}]`,
    writer.over(`${statements}\n${stores}`, box),
  );
}

/** `expressions` are the monitors' own, on the grid. */
export function monitorLoop(
  writer: LoopWriter,
  expressions: readonly Expr[],
): (inputs: Inputs, monitored: number[]) => void {
  const { monitors, states } = writer.system;
  const loops = monitors.map(({ state }, index) => {
    const { statements, results } = writer.code([expressions[index]]);
    const body = `${statements}
      const size = Math.abs(${results[0]});
      if (size > most && size < Infinity) most = size;`;
    return `{ let most = 0; ${writer.over(body, states[state].evolved)} monitored[${index}] = most; }`;
  });
  return writer.compile('monitored', loops.join('\n'));
}
