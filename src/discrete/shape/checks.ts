/** What a shape cannot serve, each with its cure. */
import { expand, totalOrder } from '../../language/derivative.js';
import { type FieldExpr, fieldsOf, nodesOf } from '../../language/expression.js';
import { parameterValues } from '../../model/constants.js';
import { stateName } from '../../model/formulas.js';
import { placeOf, pointSourceAxis } from '../../model/loads.js';
import type { Cut } from '../../model/shape/cut.js';
import type { Problem } from '../problem.js';

const highest = (terms: readonly FieldExpr[]): number => Math.max(0, ...terms.map(totalOrder));

/** The highest derivative in space of a field, in any equation. */
export const orderOfField = ({ states }: Problem, name: string): number =>
  highest(fieldsOf(...states.map(({ expanded }) => expanded)).filter((term) => term.name === name));

/** The highest derivative in space in a field's own equations. */
export const orderOfEquation = ({ states }: Problem, name: string): number =>
  highest(
    fieldsOf(...states.filter(({ state }) => state.name === name).map(({ expanded }) => expanded)),
  );

function checkOrders(problem: Problem): void {
  for (const { expanded, entry } of problem.states) {
    const order = highest(fieldsOf(expanded));
    if (order > 2)
      entry.fail(
        `a shape takes derivatives up to the second, but this equation is of order ${order} in space. ` +
          'If the conditions allow it, write two equations with v = lap(u). Otherwise solve it on a box, or on a disc, a ring or a sphere with the key coordinates',
      );
  }
  for (const { value, entry } of [...problem.outputs, ...problem.diagnostics]) {
    if (highest(fieldsOf(entry.blame(() => expand(value)))) > 2)
      entry.fail('a shape takes derivatives up to the second');
  }
  for (const { state, entry, role } of problem.states) {
    const isCarried = problem.flow?.velocities.includes(state.name) || role === 'pressure';
    if (
      isCarried ||
      orderOfField(problem, state.name) !== 1 ||
      orderOfEquation(problem, state.name) !== 1
    )
      continue;
    entry.fail(
      `on a shape, the equation of ${stateName(state)} must be of second order in space, and it is of first. ` +
        `Add the diffusion that it has, as + D*lap(${state.name}), or write a system of waves as ${state.name}_tt = c^2*lap(${state.name})`,
    );
  }
}

function checkGrid({ axes, entries, bounds, timing }: Problem): void {
  for (const { name, basis, uniform } of axes) {
    if (basis.name !== 'cubic')
      entries.basis.fail(
        `a shape has its own differences, of fourth order, so it cannot take the basis ${basis.name}. Remove it`,
      );
    if (!uniform)
      entries.points.fail(
        `a shape needs evenly spaced nodes, and those along ${name} are not. Remove grid.nodes`,
      );
  }
  for (const { entry } of bounds.values())
    entry.fail('bounds cannot be kept on a shape. Remove them, or solve on a box');
  if (timing.boundary !== 'stage')
    entries.boundary.fail('on a shape the conditions are set at every stage. Remove time.boundary');
}

export function checkServed(problem: Problem): void {
  checkOrders(problem);
  checkGrid(problem);
}

/** Round a pole the cells shrink to nothing, which only the whole circle of a box can make up for. */
export function checkPoles(
  { coordinates, outline, domain }: Problem,
  faces: ReadonlySet<string>,
): void {
  const pole = coordinates?.poles.find(
    ({ face, around }) => around.length > 0 && faces.has(face.name),
  );
  if (!pole) return;
  const [along, round] = [pole.face.axis, pole.around[0]].map((axis) => domain[axis].name);
  outline!.entry.fail(
    `the shape reaches the pole at ${pole.face.name}, where ${round} has no meaning. Keep it away from that end of ${along}, ` +
      'or write the problem in x, y and z, where a shape may have any outline',
  );
}

/** In cells: a point source is shared among the nodes as far off as this. */
const SOURCE_REACH = 2;

/** A point source outside would be dropped, and one beside a wall loses a part. */
export function checkSources(
  problem: Problem,
  { figure, lattice }: Cut,
  warnings: Set<string>,
): void {
  const parameters = parameterValues(problem.parameters);
  for (const { rate, entry } of problem.states) {
    const sources = nodesOf([rate]).filter((node) => pointSourceAxis(node) !== undefined);
    const places = problem.axes.map((_, axis) =>
      sources.filter((node) => pointSourceAxis(node) === axis),
    );
    if (!places.every((own) => own.length === 1)) continue;
    const point = lattice.inCells(places.map(([node]) => placeOf(node, parameters).at));
    const foot = figure.feetOnShape(point, SOURCE_REACH)[0];
    if (!figure.holds(point) && !(foot?.distance < 0.5))
      entry.fail(`the point source at ${figure.describe(point)} lies outside the shape`);
    const wall = foot ?? figure.foot(point, SOURCE_REACH);
    if (wall)
      warnings.add(
        `The point source at ${figure.describe(point)} lies within ${SOURCE_REACH} cells of the face ${wall.face}, ` +
          "so its strength is not kept. Move it inward, take more points, or give it as that face's flux.",
      );
  }
}
