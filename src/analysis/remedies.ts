/** Which key would mend a run that blew up or did not converge: `basis: weno`, or `bounds`. */
import { TensorGrid } from '../discrete/grid.js';
import { type DiscreteSystem, stateSampler } from '../discrete/system.js';
import { linearForm, partial, totalOrder } from '../language/derivative.js';
import {
  type Expr,
  field,
  type FieldExpr,
  fieldsOf,
  isApplied,
  multiply,
  NO_ORDERS,
  raise,
  replace,
  Uses,
  ZERO,
} from '../language/expression.js';
import type { Range } from '../language/interval.js';
import { largest } from '../linalg/rows.js';
import { parameterValues } from '../model/constants.js';
import { valuesOnFace } from '../model/faces.js';
import type { Evolution } from '../model/model.js';
import { fieldOrder } from '../model/orders.js';
import { mayPush } from '../model/pushes.js';
import { spacing } from '../weights/nodes.js';

/** Every state's values at the nodes, at one time. */
type Snapshot = readonly Float64Array[];

/** A jump is a rise over two cells of this share of the field's range, */
const STEEP = 0.15;
/** between levels that differ by about as much. Each is the mean of so many nodes, which ripples do not move. */
const LEVEL_NODES = 8;
const LEVELS = { least: 0.5, most: 1.6 };
/** Beyond this speed × spacing over viscosity, the viscosity does not hold a shock on the grid. */
const CELL_PECLET = 10;
/** A value below 0 by this share of the field's size is more than rounding. */
const UNDERSHOOT = 1e-6;

function rangeOf(values: Float64Array): Range {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return [low, high];
}

function hasJump(values: Float64Array, mesh: TensorGrid, axis: number): boolean {
  const [low, high] = rangeOf(values);
  if (!(high - low > UNDERSHOOT * Math.max(-low, high))) return false;
  const at = (point: number, count: number): number =>
    values[mesh.shifted(point, raise(NO_ORDERS, axis, count))];
  const [before, after] = [-1, 1].map((count) => raise(NO_ORDERS, axis, count));
  return values.some((_, point) => {
    const rise = values[mesh.shifted(point, after)] - values[mesh.shifted(point, before)];
    if (Math.abs(rise) < STEEP * (high - low)) return false;
    let across = 0;
    for (let k = 1; k <= LEVEL_NODES; k++) across += (at(point, k) - at(point, -k)) / LEVEL_NODES;
    return across / rise > LEVELS.least && across / rise < LEVELS.most;
  });
}

const slopesIn = (rate: Expr, axis: number): FieldExpr[] =>
  fieldsOf(rate).filter((term) => totalOrder(term) === 1 && term.space[axis] === 1);

/** Whether a state is carried along an axis with no viscosity, or with too little for the shocks that it makes. */
function isHyperbolic(system: DiscreteSystem, index: number, axis: number, at: Snapshot): boolean {
  const { problem } = system;
  const { state, expanded, role } = problem.states[index];
  if (role || problem.flow?.velocities.includes(state.name)) return false;
  const order = fieldOrder(problem, state.name, axis);
  if (state.time > 0 || slopesIn(expanded, axis).length === 0) return false;
  if (order !== 2) return order === 1;
  const [speed, viscosity] = [1, 2].map((count) =>
    partial(expanded, field(state.name, raise(NO_ORDERS, axis, count))),
  );
  const isPlain = fieldsOf(speed, viscosity).every((term) => totalOrder(term) === 0);
  if (!isPlain || !(speed.uses & Uses.field)) return false;
  const environment = {
    parameters: parameterValues(problem.parameters),
    time: problem.timing.start,
  };
  const sampler = stateSampler(system, at, environment);
  const [fastest, thickest] = [speed, viscosity].map((part) => largest(sampler.values(part)));
  return fastest * spacing(problem.axes[axis]) > CELL_PECLET * thickest;
}

/** Whether no first derivative along an axis has a factor that depends on the fields. */
function isInFluxForm({ states }: Evolution, axis: number): boolean {
  return states.every(({ rate }) => {
    const plain = replace(rate, (node) => (isApplied(node, 'derivative') ? ZERO : undefined));
    return slopesIn(plain, axis).every((slope) => !(partial(plain, slope).uses & Uses.field));
  });
}

function shockRemedy(system: DiscreteSystem, snapshots: readonly Snapshot[]): string | undefined {
  const { problem, states } = system;
  const mesh = new TensorGrid(problem.axes);
  for (const [axis, { basis, name: x }] of problem.axes.entries()) {
    if (basis.capturesShocks) continue;
    const carried = states.find((_, k) =>
      snapshots.some((at) => isHyperbolic(system, k, axis, at) && hasJump(at[k], mesh, axis)),
    );
    if (!carried) continue;
    const u = carried.name;
    const rewriting = isInFluxForm(problem, axis)
      ? ''
      : `write the equation in flux form, as in d${x}(${u}^2/2) for ${u}*${u}_${x}, and `;
    return `A shock or a jump travels in ${u}, and the basis ${basis.name} cannot follow one: ${rewriting}add "basis: weno" under "grid".`;
  }
  return undefined;
}

/** Whether only sources could take a field below 0: it is of second order at most, and no other field's flux empties it. */
function hasMinimumPrinciple(model: Evolution, name: string): boolean {
  const own = model.states.filter(({ state }) => state.name === name);
  if (own.length > 1 || own[0].role || model.flow?.velocities.includes(name)) return false;
  const { expanded } = own[0];
  const atZero = replace(expanded, (node) =>
    node.kind === 'field' && node.name === name ? ZERO : undefined,
  );
  const hasNegativeData = model.conditions.some(({ residual, face }) => {
    const form = linearForm(residual, () => true);
    const factor = form?.coefficients.size === 1 && form.coefficients.get(field(name));
    return (
      factor &&
      valuesOnFace([multiply(form.rest, factor)], model, face).some(([value]) => value > 0)
    );
  });
  return (
    !hasNegativeData &&
    fieldsOf(expanded).every((term) => term.name !== name || totalOrder(term) <= 2) &&
    fieldsOf(atZero).every((term) => totalOrder(term) === 0)
  );
}

/** The fields that stay non-negative together, if they start so. */
function nonNegative(model: Evolution, candidates: readonly string[]): readonly string[] {
  const ranges = new Map(candidates.map((name): [string, Range] => [name, [0, Infinity]]));
  const kept = candidates.filter((name) => !mayPush(model, name, 0, ranges));
  return kept.length === candidates.length ? kept : nonNegative(model, kept);
}

function boundsRemedy(
  { problem, states }: DiscreteSystem,
  snapshots: readonly Snapshot[],
): string | undefined {
  const undershoots = (name: string, at: Snapshot): boolean => {
    const [low, high] = rangeOf(at[states.findIndex((state) => state.name === name)]);
    return low < -UNDERSHOOT * Math.max(high, 0);
  };
  const candidates = problem.fields.filter(
    (name) => !undershoots(name, snapshots[0]) && hasMinimumPrinciple(problem, name),
  );
  const fallen = nonNegative(problem, candidates).filter(
    (name) =>
      !((problem.bounds.get(name)?.range[0] ?? -1) >= 0) &&
      snapshots.some((at) => undershoots(name, at)),
  );
  if (fallen.length === 0) return undefined;
  const bounds = fallen.map((name) => `${name}: [0, inf]`).join(', ');
  return `On this grid ${fallen.join(' and ')} fell below 0, which the equations do not allow: add "bounds: { ${bounds} }".`;
}

/** `snapshots` are from the initial state to the last good one. It gives one sentence, or nothing. */
export const remedyFor = (
  system: DiscreteSystem,
  snapshots: readonly Snapshot[],
): string | undefined =>
  snapshots.length === 0
    ? undefined
    : (shockRemedy(system, snapshots) ?? boundsRemedy(system, snapshots));
