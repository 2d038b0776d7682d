/** Looks at whole states on the host, node by node, for what the guards forbid. */
import type { Box, TensorGrid } from '../../../discrete/grid.js';
import type { Guard } from '../../../discrete/guards.js';
import type { Sampler } from '../../../discrete/sample.js';
import { type DiscreteSystem, stateSampler } from '../../../discrete/system.js';
import { partial } from '../../../language/derivative.js';
import type { ParameterValues } from '../../../language/evaluate.js';
import { type Expr, fieldsOf } from '../../../language/expression.js';
import { largest } from '../../../linalg/rows.js';
import { stateIndex } from '../../../model/model.js';
import { type Harm, Path } from './harm.js';

/** Of the nodes that cross a zero together, so many are followed through it. */
const MOST_FOLLOWED = 12;
/** Beside a front, a high-order stencil undershoots by less than this share of the values so many nodes away. */
const [UNDERSHOOT, FRONT_NODES] = [0.1, 3];

const isInside = (mesh: TensorGrid, { from, to }: Box, point: number): boolean =>
  mesh.extents.every((_, axis) => {
    const index = mesh.index(point, axis);
    return index >= from[axis] && index < to[axis];
  });

export class Inspector {
  private readonly paths = new Map<Guard, Path>();
  private readonly lowered = new Map<Expr, Expr>();

  constructor(
    private readonly system: DiscreteSystem,
    private readonly parameters: () => ParameterValues,
  ) {}

  /** The arrays must not change while the view is in use. */
  view(states: readonly Float64Array[], time: number): Sampler {
    return stateSampler(this.system, states, { time, parameters: this.parameters() });
  }

  values(view: Sampler, expression: Expr): Float64Array {
    if (!this.lowered.has(expression))
      this.lowered.set(expression, this.system.derivatives.closed.lower(expression));
    return view.values(this.lowered.get(expression)!);
  }

  private isEvolved(guard: Guard, view: Sampler, point: number): boolean {
    const { states, region } = this.system;
    return (
      isInside(view.mesh, states[guard.state].evolved, point) &&
      region?.marksOf(guard.state)[point] !== 0
    );
  }

  pathOf(guard: Guard): Path {
    if (!this.paths.has(guard)) this.paths.set(guard, new Path(guard));
    return this.paths.get(guard)!;
  }

  leavesAt(guard: Guard, view: Sampler, point: number): number[] {
    return this.pathOf(guard).leaves.map((leaf) => this.values(view, leaf)[point]);
  }

  /** The nodes at which the argument has changed its sign. */
  crossings(guard: Guard, from: Sampler, to: Sampler): number[] {
    const [a, b] = [this.values(from, guard.argument), this.values(to, guard.argument)];
    const points: number[] = [];
    for (let point = 0; point < a.length; point++) {
      const crosses = a[point] > 0 ? b[point] < 0 : a[point] < 0 && b[point] > 0;
      if (crosses && this.isEvolved(guard, to, point)) points.push(point);
    }
    return points;
  }

  /** The worst that some crossings do. A saturation counts if it is narrower than `width`. */
  harm(guard: Guard, from: Sampler, to: Sampler, points: number[], width: number): Harm {
    const path = this.pathOf(guard);
    let mildest: Harm = guard.kind === 'pole' ? 'removable' : 'harmless';
    for (let k = 0; k < points.length; k += Math.ceil(points.length / MOST_FOLLOWED)) {
      const [a, b] = [from, to].map((view) => this.leavesAt(guard, view, points[k]));
      const harm =
        guard.kind === 'pole' ? path.harmOfPole(a, b) : path.passesRest(a, b, width) && 'harmful';
      if (harm === 'harmful') return harm;
      if (harm === 'harmless') mildest = harm;
    }
    return mildest;
  }

  /** The nodes beyond an edge: by more than a `share` of the argument's size, if given, and than the grid can explain. */
  outside(guard: Guard, view: Sampler, share = 0, peak = 0): number[] {
    const [{ mesh }, values] = [view, this.values(view, guard.argument)];
    const margin = share > 0 ? share * Math.max(peak, largest(values)) : 0;
    const isUndershoot = (point: number): boolean =>
      mesh.extents.some((_, axis) => {
        for (let count = -FRONT_NODES; count <= FRONT_NODES; count++) {
          const offset = [0, 0, 0].with(axis, count) as [number, number, number];
          if (UNDERSHOOT * values[mesh.shifted(point, offset)] > -values[point]) return true;
        }
        return false;
      });
    const hasStencils = this.system.passes.length > 0;
    const points: number[] = [];
    for (let point = 0; point < values.length; point++) {
      if (!(values[point] < -margin) || !this.isEvolved(guard, view, point)) continue;
      if (margin === 0 || !hasStencils || !isUndershoot(point)) points.push(point);
    }
    return points;
  }

  /** Puts the nodes that are beyond an edge back on it, by Newton's method on one state. Gives that state. */
  project(guard: Guard, states: readonly Float64Array[], time: number): number {
    const terms = fieldsOf(guard.argument);
    const term = terms.find((own) => own === this.system.states[guard.state].term) ?? terms[0];
    const state = stateIndex(this.system.problem, term);
    for (let round = 0; round < 4; round++) {
      const view = this.view(states, time);
      const values = this.values(view, guard.argument);
      const slopes = this.values(view, partial(guard.argument, term));
      for (const point of this.outside(guard, view)) {
        const change = values[point] / slopes[point];
        if (Number.isFinite(change)) states[state][point] -= change;
      }
    }
    return state;
  }
}
