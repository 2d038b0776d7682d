/** A backend's system as ordinary differential equations in one vector, with the norm of its errors. */
import type { HostArrays } from '../../../backend/backend.js';
import { pointCount } from '../../../discrete/grid.js';
import { negligible } from '../control.js';
import type { Run } from '../method.js';

/** Below this share of a state's largest size so far, its errors no longer count as relative. */
const FLOOR = 1e-3;

export class Ode {
  readonly size: number;
  /** The register that evaluations overwrite. */
  register = 0;
  evaluations = 0;
  /** Each state's largest size so far. */
  peaks: number[] = [];
  /** The error that each state is allowed in the present step. */
  private readonly allowed: Float64Array;

  constructor(
    private readonly run: Run,
    private readonly host: HostArrays,
  ) {
    const { shape, states } = run.system;
    this.size = pointCount(shape) * states.length;
    this.allowed = new Float64Array(states.length);
  }

  /** Puts the states into one vector, node by node. */
  gather(states: readonly Float64Array[], out: Float64Array): Float64Array {
    const count = states.length;
    if (count === 1) out.set(states[0]);
    for (let state = 0; state < count && count > 1; state++) {
      const values = states[state];
      for (let point = 0, k = state; point < values.length; point++, k += count)
        out[k] = values[point];
    }
    return out;
  }

  /** Puts y + z into the register, with the boundary conditions, and gives its arrays. */
  load(y: Float64Array, z: Float64Array, time: number): Float64Array[] {
    const states = this.host.register(this.register);
    const count = states.length;
    for (let state = 0; state < count; state++) {
      const values = states[state];
      for (let point = 0, k = state; point < values.length; point++, k += count)
        values[point] = y[k] + z[k];
    }
    this.run.backend.impose(this.register, time);
    return states;
  }

  /** The rates at y + z. */
  rates(y: Float64Array, z: Float64Array, time: number, out: Float64Array): Float64Array {
    this.evaluations++;
    this.load(y, z, time);
    return this.gather(this.host.ratesAt(this.register, time), out);
  }

  /** Sets the scale of the norm, for a step from y to y + z. */
  scaleFor(y: Float64Array, z: Float64Array): void {
    const { allowed, peaks, run } = this;
    const count = allowed.length;
    let most = 0;
    for (let state = 0; state < count; state++) {
      let size = FLOOR * peaks[state];
      for (let k = state; k < y.length; k += count) {
        const [from, to] = [Math.abs(y[k]), Math.abs(y[k] + z[k])];
        if (from > size) size = from;
        if (to > size) size = to;
      }
      allowed[state] = run.system.problem.timing.tolerance * size;
      most = Math.max(most, size);
    }
    // A state that is only the rounding of the others must not set the step.
    const noise = 1e-14 * most + negligible(run.backend.epsilon);
    for (let state = 0; state < count; state++) allowed[state] += noise;
  }

  /** A state's largest error as a multiple of what it is allowed, or Infinity if one is not a number. */
  ratio(error: Float64Array, state: number): number {
    const count = this.allowed.length;
    let worst = 0;
    for (let k = state; k < error.length; k += count) {
      const size = Math.abs(error[k]);
      if (!(size <= worst)) worst = size > worst ? size : Infinity;
    }
    return worst < Infinity ? worst / this.allowed[state] : Infinity;
  }

  norm(error: Float64Array): number {
    let worst = 0;
    for (let state = 0; state < this.allowed.length; state++)
      worst = Math.max(worst, this.ratio(error, state));
    return worst;
  }
}
