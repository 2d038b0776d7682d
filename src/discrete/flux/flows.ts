/** The fluxes of a problem's states, grouped by their waves, with what puts their parts on the grid. */
import { add, apply, divide, type Expr, number, where } from '../../language/expression.js';
import { withinBounds } from '../bounds.js';
import type { Closure } from '../closure.js';
import type { Problem } from '../problem.js';
import { reusable, shifted } from '../stencils.js';
import { CellScheme } from './cell-scheme.js';
import {
  fastestWave,
  steepest,
  type Stream,
  streamsOf,
  type WaveSystem,
  waveSystems,
} from './convection.js';
import type { FluxForm, Tools } from './lowering.js';

export class Flows {
  /** Of the fields that are first order in time, along the axes that have cells. */
  readonly streams: readonly Stream[];
  private readonly systems: readonly WaveSystem[];

  /** `rates` are prepared by the flux form. */
  constructor(
    readonly problem: Problem,
    readonly form: FluxForm,
    readonly closures: readonly Closure[],
    readonly tools: Tools,
    rates: readonly Expr[],
  ) {
    this.streams = rates
      .flatMap((rate, k) => {
        const { state, entry } = problem.states[k];
        return state.time === 0 ? entry.blame(() => streamsOf(rate, state, tools.expanded)) : [];
      })
      .filter(({ axis }) => form.schemes[axis] instanceof CellScheme);
    this.systems = waveSystems(this.streams);
  }

  schemeOf({ axis }: Stream): CellScheme {
    return this.form.schemes[axis] as CellScheme;
  }

  /** The stream's system, if that has several fields. */
  systemOf(stream: Stream): WaveSystem | undefined {
    return this.systems.find(
      ({ streams, fields }) => fields.length > 1 && streams.includes(stream),
    );
  }

  atNodes(expression: Expr): Expr {
    return reusable(this.form.nodal(withinBounds(expression, this.problem), this.tools));
  }

  /** The speed of a system's waves. */
  speedOf(system: WaveSystem): Expr {
    return withinBounds(fastestWave(system), this.problem);
  }

  /** The largest slope of a part of a stream's flux by its own field, from each node to the next. */
  slopeOf({ own, axis }: Stream, flux: Expr): Expr {
    return steepest(flux, own, axis, (slope) => withinBounds(slope, this.problem));
  }

  private factorsSummed({ factor, axis }: Stream): Expr {
    const nodal = this.atNodes(factor);
    return add(nodal, shifted(nodal, axis, 1));
  }

  /** In each cell, 1 if the flux adds to its first node, and −1 if it takes from it. */
  signOf(stream: Stream): Expr {
    return apply('sign', this.factorsSummed(stream));
  }

  /** What turns the speed of a system into the viscosity of one of its fluxes, in each cell. */
  perSpeed(stream: Stream, { streams }: WaveSystem): Expr {
    const shares = streams.filter(({ own }) => own === stream.own).length;
    const both = this.factorsSummed(stream);
    return where(both, divide(number(2 / shares), both));
  }
}
