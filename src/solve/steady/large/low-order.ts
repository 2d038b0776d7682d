/**
 * The Jacobian by three-point differences on the same nodes. It is within a small factor of the true
 * one on every wave, for any basis (Orszag, 1980), and it is sparse. Mixed derivatives are left out.
 */
import { CellScheme } from '../../../discrete/flux/cell-scheme.js';
import { type Divergence, holdingDerivatives } from '../../../discrete/flux/lowering.js';
import { fluxTerms, splitCoefficient } from '../../../discrete/flux/terms.js';
import { type Box, clearOutside, pointCount } from '../../../discrete/grid.js';
import type { Sampler } from '../../../discrete/sample.js';
import { variesAlong } from '../../../discrete/stencils.js';
import type { DiscreteSystem } from '../../../discrete/system.js';
import { expand, orderAlong, partial } from '../../../language/derivative.js';
import {
  add,
  apply,
  type Expr,
  field,
  type FieldExpr,
  fieldsOf,
  multiply,
  NO_ORDERS,
  number,
  ONE,
  product,
  raise,
  subtract,
  ZERO,
} from '../../../language/expression.js';
import type { BlockMatrix, Pattern } from '../../../linalg/multigrid/compressed.js';
import { wallsOf } from '../../../model/domain.js';
import { acrossAxis, alongAxis, gapsOf, starPattern, ThreePoint, widthsOf } from './three-point.js';

export interface LowOrder {
  /** Minus the Jacobian, with its rows multiplied by `scales`. */
  readonly matrix: BlockMatrix;
  /** They make diffusion symmetric, and are 0 at the nodes that conditions set. */
  readonly scales: readonly Float64Array[];
}

const derivativeOf = ({ name }: FieldExpr, axis: number, order: number): FieldExpr =>
  field(name, raise(NO_ORDERS, axis, order));

class Assembly {
  readonly pattern: Pattern;
  private readonly widths: Float64Array[];
  private readonly volumes: Float64Array[];

  constructor(
    private readonly system: DiscreteSystem,
    private readonly sampler: Sampler,
  ) {
    const { problem, shape, fluxes } = system;
    this.pattern = starPattern(problem.axes, shape);
    this.widths = problem.axes.map(widthsOf);
    this.volumes = this.widths.map((own, axis) => fluxes.form.schemes[axis]?.volume ?? own);
  }

  private values(expression: Expr): Float64Array {
    return this.sampler.values(this.system.derivatives.free.lower(expand(expression)));
  }

  /** A coefficient that follows the field is taken as it stands. That differs from the truth by terms of lower order. */
  private addFlux(
    block: ThreePoint,
    of: FieldExpr,
    { from, to }: Box,
    { axis, flux, factor }: Divergence,
  ): void {
    const { fluxes, problem, shape } = this.system;
    const [scheme, volume] = [fluxes.form.schemes[axis], this.volumes[axis]];
    const { gradients, rest } = fluxTerms(flux, axis);
    let speed = partial(expand(rest), of);
    for (const [potential, coefficient] of gradients) {
      const slope = partial(expand(potential), of);
      if (slope === ZERO) {
        const gradient = apply('derivative', potential, number(axis));
        speed = add(speed, multiply(partial(expand(coefficient), of), gradient));
        continue;
      }
      const { uniform, material, changing } = splitCoefficient(
        coefficient,
        fluxes.form.setting.typical,
      );
      const isInCells = scheme instanceof CellScheme;
      block.addDiffusion(
        axis,
        volume,
        this.values(factor),
        this.sampler.values(isInCells ? scheme.materialInCells(material) : ONE),
        this.values(product([uniform, isInCells ? ONE : material, changing, slope])),
      );
    }
    if (speed !== ZERO) block.addDrift(axis, volume, this.values(factor), this.values(speed));
    for (const face of wallsOf(problem.axes).filter((own) => own.axis === axis)) {
      if (face.side ? to[axis] < shape[axis] : from[axis] > 0) continue;
      const through = fluxes.form.wallFlux(flux, face);
      const transfer = through ? subtract(partial(through, of), speed) : ZERO;
      if (transfer === ZERO) continue;
      const [values, end] = [
        this.values(multiply(factor, transfer)),
        face.side * (shape[axis] - 1),
      ];
      // It goes with the differences, since it bends the solution at the wall as a given value does.
      acrossAxis(shape, axis, end, (point) => {
        const weight = ((2 * face.side - 1) * values[point]) / volume[end];
        if (Number.isFinite(weight)) block.values[point * block.width] += weight;
      });
    }
  }

  block(equation: number, state: number): ThreePoint | undefined {
    const { problem, shape, states, fluxes, closures } = this.system;
    const [root, of] = [fluxes.rates[equation], states[state].term];
    if (equation !== state && fieldsOf(root).every(({ name }) => name !== of.name))
      return undefined;
    const block = new ThreePoint(problem.axes, shape, this.pattern);
    const { held, divergences, restored } = holdingDerivatives(root);
    const factorOf = (term: FieldExpr): Float64Array | undefined => {
      const factor = restored(partial(held, term));
      return factor === ZERO ? undefined : this.values(factor);
    };
    for (const divergence of divergences)
      this.addFlux(block, of, states[equation].evolved, divergence);
    const ones = this.values(ONE);
    this.widths.forEach((widths, axis) => {
      const [first, second] = [1, 2].map((order) => factorOf(derivativeOf(of, axis, order)));
      if (first) block.addDrift(axis, widths, first, ones);
      if (second) block.addDiffusion(axis, widths, second, ones, ones);
    });
    factorOf(of)?.forEach((value, point) => (block.reaction[point] += value));
    if (equation === state) block.leanUpwind();
    for (const { face, value, solved } of closures.filter((own) => own.state === state)) {
      const { axis, side } = face;
      if (value) block.eliminate(axis, side, () => 0);
      else if (solved.length > 0) {
        const [a, b] = [of, derivativeOf(of, axis, 1)].map((term) =>
          this.values(partial(solved[0], term)),
        );
        const outward = (2 * side - 1) * gapsOf(problem.axes[axis]).at(-2 * side)!;
        block.eliminate(axis, side, (point) => b[point] / (b[point] + outward * a[point]) || 0);
      }
    }
    return block;
  }

  /** Each node's volume, over the factor that stands before the second derivatives. */
  scales(equation: number): Float64Array {
    const { shape, states, fluxes, problem } = this.system;
    const { term, evolved } = states[equation];
    const { held, divergences, restored } = holdingDerivatives(fluxes.rates[equation]);
    const factors = [
      ...divergences.filter(({ axis, flux }) => orderAlong(expand(flux), axis, term.name) > 0),
      ...problem.axes.map((_, axis) => ({
        axis,
        factor: restored(partial(held, derivativeOf(term, axis, 2))),
      })),
    ].filter(({ factor }) => factor !== ZERO);
    // A factor that is constant along its own axis could as well stand inside the derivative.
    const reach = ({ axis, factor }: (typeof factors)[number]): number =>
      variesAlong(factor, axis) ? problem.axes.filter((_, k) => variesAlong(factor, k)).length : 0;
    const [widest] = factors.toSorted((a, b) => reach(b) - reach(a));
    const scales = new Float64Array(pointCount(shape)).fill(1);
    if (widest && reach(widest) > 0) {
      this.values(widest.factor).forEach((factor, point) => {
        if (factor !== 0 && Number.isFinite(factor)) scales[point] = 1 / Math.abs(factor);
      });
    }
    this.volumes.forEach((volume, axis) =>
      alongAxis(shape, axis, (point, i) => (scales[point] *= volume[i])),
    );
    clearOutside(scales, shape, evolved);
    return scales;
  }
}

/** `sampler` has the state at which the Jacobian is taken. */
export function lowOrderOf(system: DiscreteSystem, sampler: Sampler): LowOrder {
  const assembly = new Assembly(system, sampler);
  const fields = [...system.states.keys()];
  const scales = fields.map((e) => assembly.scales(e));
  const guides: Float64Array[] = [];
  const blocks = fields.map((e) => {
    const row = fields.map((f) => assembly.block(e, f));
    if (row[e]!.sign < 0) scales[e] = scales[e].map((scale) => -scale);
    return row.map((block, f) => {
      block?.scale(scales[e]);
      const whole = block?.with((reaction) => reaction);
      if (!block || e !== f) return whole;
      // A reaction that passes on to another field what it takes must not shorten the reach of interpolation.
      if (fields.length > 1) guides[e] = block.values;
      else if (block.reaction.every((own) => own >= 0)) guides[e] = whole!;
      else guides[e] = block.with((reaction) => Math.max(0, reaction));
      return whole;
    });
  });
  return { matrix: { ...assembly.pattern, blocks, guides }, scales };
}
