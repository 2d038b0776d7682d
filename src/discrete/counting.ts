/** How many conditions each field needs on each face, and which of the given ones are its own. */
import { InputError } from '../errors.js';
import { partial } from '../language/derivative.js';
import {
  type Expr,
  field,
  fieldsOf,
  negate,
  NO_ORDERS,
  raise,
  ZERO,
} from '../language/expression.js';
import type { Condition, Face } from '../model/boundary.js';
import type { Problem } from '../model/problem.js';
import { solveInPlace, tabulate } from '../linalg/matrix.js';
import { valuesOnFace, withInitialData } from './faces.js';
import { connectedGroups } from './groups.js';

/** The highest derivative of a field along an axis, in any equation. */
export function orderAlong(problem: Problem, name: string, axis: number): number {
  const terms = fieldsOf(...problem.states.map(({ rate }) => rate));
  const onRates = problem.states.flatMap(({ state, massMatrix }) =>
    state.name === name ? [...(massMatrix?.keys() ?? [])] : [],
  );
  return Math.max(
    0,
    ...onRates,
    ...terms.filter((term) => term.name === name).map((term) => term.space[axis]),
  );
}

/** For an odd highest derivative of `of` in the rate of `name`: positive where waves come in. */
export function inwardSpeed(problem: Problem, name: string, of: string, face: Face): Expr {
  const order = orderAlong(problem, of, face.axis);
  const { rate } = problem.states.find(({ state }) => state === field(name))!;
  const factor = partial(rate, field(of, raise(NO_ORDERS, face.axis, order)));
  return (order % 4 === 1) === (face.side === 1) ? factor : negate(factor);
}

/** How many eigenvalues have a real part above `shift`: the trace of the matrix sign function. */
function countAbove(entries: readonly number[], size: number, shift: number): number {
  let sign = tabulate(size, (i, j) => entries[i * size + j] - (i === j ? shift : 0));
  for (let iteration = 0; iteration < 60; iteration++) {
    const current = sign;
    const inverse = solveInPlace(
      structuredClone(current),
      tabulate(size, (i, j) => Number(i === j)),
    );
    sign = tabulate(size, (i, j) => (current[i][j] + inverse[i][j]) / 2);
  }
  return Math.round((size + sign.reduce((trace, row, i) => trace + row[i], 0)) / 2);
}

/** The fewest and the most waves that can enter through a face, for fields of odd order. */
function incomingWaves(problem: Problem, group: readonly string[], face: Face): [number, number] {
  const speeds = group.flatMap((name) =>
    group.map((of) => withInitialData(inwardSpeed(problem, name, of, face), problem)),
  );
  const samples = valuesOnFace(speeds, problem, face).filter((row) => row.every(Number.isFinite));
  const distinct = [...new Map(samples.map((row) => [row.join(), row])).values()];
  if (distinct.length === 0) return [0, group.length];
  // Below this a speed counts as zero, as in the tail of a bump.
  const slow = 1e-6 * Math.max(1e-2, ...distinct.flat().map(Math.abs));
  const most = (shift: number): number =>
    Math.max(...distinct.map((row) => countAbove(row, group.length, shift)));
  return [most(slow), most(-slow)];
}

interface Demand {
  readonly fields: readonly string[];
  readonly order: number;
  readonly least: number;
  readonly most: number;
  readonly conditions: Condition[];
}

function demandsOn(problem: Problem, face: Face): Demand[] {
  const orderOf = (name: string): number => orderAlong(problem, name, face.axis);
  const share = (a: string, b: string): boolean =>
    orderOf(a) % 2 === 1 && orderOf(a) === orderOf(b) && inwardSpeed(problem, a, b, face) !== ZERO;
  return connectedGroups(problem.fields, share).map((fields) => {
    const order = orderOf(fields[0]);
    const base = Math.floor(order / 2) * fields.length;
    const [least, most] = order % 2 === 1 ? incomingWaves(problem, fields, face) : [0, 0];
    return { fields, order, least: base + least, most: base + most, conditions: [] };
  });
}

const countOf = (count: number): string => `${count} condition${count === 1 ? '' : 's'}`;

function reason({ fields, order }: Demand, axisName: string): string {
  if (order === 0) return `no equation differentiates ${fields[0]} along ${axisName}`;
  if (order === 1) return 'a first derivative takes data only where the flow comes in';
  return `the highest derivative along ${axisName} is of order ${order}`;
}

/** Leaves out surplus conditions that only stand here because `all` or `exact` is a wide word. */
function withoutIdle(demand: Demand, problem: Problem, warnings: Set<string>): Condition[] {
  const kept = [...demand.conditions];
  for (const condition of demand.conditions.toReversed()) {
    const { fromAll, fromExact, face, field: name } = condition;
    const isUsedElsewhere = problem.axes.some((_, axis) => orderAlong(problem, name, axis) > 0);
    const isSlope = [...condition.coefficients.keys()].every((term) => term.space[face.axis] > 0);
    const isWide = fromExact || (fromAll && (isUsedElsewhere || isSlope));
    if (!isWide || demand.order > 1 || kept.length <= demand.most) continue;
    if (!fromExact && kept.filter((other) => other.field === name).length > 1) continue;
    kept.splice(kept.indexOf(condition), 1);
    if (fromExact) continue;
    const why = reason(demand, problem.axes[face.axis].name);
    warnings.add(`The condition on ${name} under "all" is not used at ${face.name}: ${why}.`);
  }
  return kept;
}

/** The conditions that act on a face, each with the field whose nodes it sets. */
export function conditionsOn(problem: Problem, face: Face, warnings: Set<string>): Condition[] {
  const demands = demandsOn(problem, face);
  const demandOf = (name: string): Demand => demands.find(({ fields }) => fields.includes(name))!;
  const namesIn = (condition: Condition): string[] => [
    ...new Set([condition.field, ...[...condition.coefficients.keys()].map((term) => term.name)]),
  ];
  const given = problem.conditions.filter((condition) => condition.face.name === face.name);
  // A condition that joins fields goes to one that still has room.
  for (const condition of given.toSorted((a, b) => namesIn(a).length - namesIn(b).length)) {
    const hasRoom = (name: string): boolean =>
      demandOf(name).conditions.length < demandOf(name).most;
    const owner = namesIn(condition).find(hasRoom) ?? condition.field;
    demandOf(owner).conditions.push({ ...condition, field: owner });
  }
  return demands.flatMap((demand) => {
    const kept = withoutIdle(demand, problem, warnings);
    const why = reason(demand, problem.axes[face.axis].name);
    const tally = `on ${demand.fields.join(' and ')}, but has ${kept.length} (${why})`;
    if (kept.length > demand.most) {
      kept[demand.most].entry.fail(
        `surplus boundary condition: ${face.name} needs ${countOf(demand.most)} ${tally}`,
      );
    }
    const { basis } = problem.axes[face.axis];
    if (kept.length < demand.least && kept.length >= demand.fields.length && basis.fromPapers) {
      warnings.add(
        `There are fewer boundary conditions on ${demand.fields.join(' and ')} than the equation needs. ` +
          `The basis ${basis.name} supplies the rest, which is only right where the solution is flat near the ends.`,
      );
    } else if (kept.length < demand.least) {
      throw new InputError(
        `missing boundary condition: ${face.name} needs ${countOf(demand.least)} ${tally}`,
        problem.places.boundary,
      );
    }
    return kept;
  });
}
