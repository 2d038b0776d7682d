/** Generated loops over the grid for the pointwise work. */
import { stateIndex } from '../../discrete/closure.js';
import type { Coefficients } from '../coefficients.js';
import { type Box, pointCount } from '../../discrete/grid.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import { type Code, emit } from '../../language/emit.js';
import type { Expr } from '../../language/expression.js';
import { compile, JAVASCRIPT } from '../../language/javascript.js';

/** The arrays that generated code reads. A register is a list of states. */
export interface Inputs {
  states: readonly Float64Array[];
  readonly derivatives: readonly Float64Array[];
  readonly tables: readonly Float64Array[];
  scalars: readonly number[];
}

/** Writes loops in which `p` is the array position of the node `i0, i1, i2`. */
export class LoopWriter {
  constructor(
    readonly system: DiscreteSystem,
    private readonly coefficients: Coefficients,
  ) {}

  /** Code for expressions at the position `p`. */
  code(roots: readonly Expr[]): Code {
    const { derivatives, problem } = this.system;
    return emit(roots, JAVASCRIPT, (node) => {
      if (node.kind === 'field') {
        const index = derivatives.findIndex(({ term }) => term === node);
        return index < 0 ? `u${stateIndex(problem, node)}[p]` : `d${index}[p]`;
      }
      return this.coefficients.supply(
        node,
        (index) => `s${index}`,
        (index, axis) => `t${index}[${axis === undefined ? 'p' : `i${axis}`}]`,
      );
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
    const { states, derivatives } = this.system;
    return compile(
      `inputs, ${parameters}`,
      `${unpack(states, 'u', 'states')}
      ${unpack(derivatives, 'd', 'derivatives')}
      ${unpack(this.coefficients.tables, 't', 'tables')}
      ${unpack(this.coefficients.scalars, 's', 'scalars')}
      ${body}`,
    );
  }

  newStates(): Float64Array[] {
    return this.system.states.map(() => new Float64Array(pointCount(this.system.shape)));
  }
}

/** Stores each expression at every point. */
export function storingLoop(
  writer: LoopWriter,
  roots: readonly Expr[],
): (inputs: Inputs, out: Float64Array[]) => void {
  const { statements, results } = writer.code(roots);
  const stores = results.map((result, k) => `r${k}[p] = ${result};`).join('\n');
  return writer.compile(
    `[${results.map((_, k) => `r${k}`)}]`,
    writer.over(`${statements}\n${stores}`),
  );
}

export function monitorLoop(writer: LoopWriter): (inputs: Inputs, monitored: number[]) => void {
  const { monitors, states } = writer.system;
  const loops = monitors.map(({ expression, state }, index) => {
    const { statements, results } = writer.code([expression]);
    const body = `${statements}
      const size = Math.abs(${results[0]});
      if (size > most && size < Infinity) most = size;`;
    return `{ let most = 0; ${writer.over(body, states[state].evolved)} monitored[${index}] = most; }`;
  });
  return writer.compile('monitored', loops.join('\n'));
}
