/** How many conditions each axis needs, and which equations they replace at which nodes. */
import { partial } from '../../../language/derivative.js';
import { evaluate } from '../../../language/evaluate.js';
import { type Expr, fieldsOf } from '../../../language/expression.js';
import type { Entry } from '../../../model/entry.js';
import type { Statement } from '../../../model/scope.js';
import { type CollocationProblem, type Constraint, faceName, orderAlong } from './problem.js';

export const MAX_FIELDS = 16;

/** An equation, with the field that it governs along one axis and its order in that field. */
export interface Match {
  readonly field: string;
  readonly order: number;
}

/**
 * Gives each equation a field of its own so that the orders sum to the most. That sum is the
 * degree of the system's determinant, and so the number of conditions that the axis needs.
 */
export function matchFields(
  equations: readonly Statement[],
  fields: readonly string[],
  axis: number,
  list: Entry,
): Match[] {
  const orders = equations.map(({ residual }) => fields.map((f) => orderAlong(residual, axis, f)));
  // Of equal sums, the one that is highest along the other axes too, and then the written order.
  const merits = equations.map(({ residual }, e) =>
    fields.map((name, f) => {
      const overall = [0, 1, 2].reduce((sum, k) => sum + orderAlong(residual, k, name), 0);
      return orders[e][f] < 0 ? -Infinity : orders[e][f] + 1e-3 * overall + (e === f ? 1e-5 : 0);
    }),
  );
  const best = new Map([[0, { merit: 0, chosen: [] as number[] }]]);
  for (const [taken, { merit, chosen }] of best) {
    merits[chosen.length]?.forEach((gain, f) => {
      const next = taken | (1 << f);
      if (next === taken || !(merit + gain > (best.get(next)?.merit ?? -Infinity))) return;
      best.set(next, { merit: merit + gain, chosen: [...chosen, f] });
    });
  }
  const { chosen } =
    best.get(2 ** fields.length - 1) ??
    list.fail(`the equations cannot determine all of ${fields.join(', ')}: each needs its own`);
  return chosen.map((f, e) => ({ field: fields[f], order: orders[e][f] }));
}

/** Whether the highest derivative's factor vanishes on a face, as in Legendre's equation. */
function degenerates(problem: CollocationProblem, axis: number, side: number): boolean {
  const { equations, spans, parameters } = problem;
  if (equations.length > 1) return false;
  const [{ residual }] = equations;
  const factors = fieldsOf(residual)
    .filter((term) => term.space[axis] === orderAlong(residual, axis))
    .map((term) => partial(residual, term));
  const size = (factor: Expr, fraction: number): number => {
    const at = spans.map(({ from, to }, k) => from + (k === axis ? fraction : 0.37) * (to - from));
    return Math.abs(evaluate(factor, { parameters, at }));
  };
  return factors.every((factor) => size(factor, side) <= 1e-13 * size(factor, 0.37));
}

const plural = (count: number): string => `${count} condition${count === 1 ? '' : 's'}`;

function checkCount(
  problem: CollocationProblem,
  axis: number,
  matches: readonly Match[],
  faces: readonly Constraint[][],
): void {
  const span = problem.spans[axis];
  const needed = matches.reduce((total, { order }) => total + order, 0);
  const given = faces[0].length + faces[1].length;
  const names = [0, 1].map((side) => faceName(span, side));
  const orders = matches.map(({ field, order }) => `${order} in ${field}`).join(' and ');
  const account =
    `along ${span.name} the order is ${orders}, which needs ${plural(needed)} in all, ` +
    `but ${names[0]} has ${faces[0].length} and ${names[1]} has ${faces[1].length}`;
  const fuller = faces[0].length > faces[1].length ? 0 : 1;
  if (given > needed) faces[fuller].at(-1)!.entry.fail(`surplus condition: ${account}`);
  const excused = faces.map((face, side) =>
    degenerates(problem, axis, side) ? Math.max(0, Math.ceil(needed / 2) - face.length) : 0,
  );
  if (given < needed && (given + excused[0] + excused[1] < needed || span.elements.length > 1)) {
    const where = faces[0].length === faces[1].length ? names.join(' or ') : names[1 - fuller];
    problem.entries.boundary.fail(`missing boundary condition on ${where}: ${account}`);
  }
}

/** For each equation, the conditions that replace it at the start and at the end of the axis. */
function share(matches: readonly Match[], faces: readonly Constraint[][]): Constraint[][][] {
  const shares = matches.map((): Constraint[][] => [[], []]);
  const own = (e: number, { field }: Constraint): boolean => matches[e].field === field;
  const fair = (e: number, { side }: Constraint, round: (x: number) => number): boolean =>
    shares[e][side].length < round(matches[e].order / 2);
  // An equation of even order is best replaced equally at both ends, whatever the conditions name.
  const preferences: ((e: number, constraint: Constraint) => boolean)[] = [
    (e, constraint) => own(e, constraint) && fair(e, constraint, Math.ceil),
    (e, constraint) => fair(e, constraint, Math.floor),
    own,
    () => true,
  ];
  let waiting = faces.flat();
  for (const prefers of preferences) {
    waiting = waiting.filter((constraint) => {
      const e = matches.findIndex(
        ({ order }, e) => shares[e].flat().length < order && prefers(e, constraint),
      );
      shares[e]?.[constraint.side].push(constraint);
      return e < 0;
    });
  }
  return shares;
}

/**
 * In lap(w) = v, lap(v) = f with both conditions on w, replacing each equation on the faces would
 * leave v undetermined near the corners. So the first is kept everywhere, as the definition of v,
 * and the second gives way for both, as the equation of fourth order would.
 */
function mergeDefinitions(
  problem: CollocationProblem,
  matches: readonly Match[],
): [Match[], string[]] {
  const { spans, equations, constraints, marches } = problem;
  const merged = [...matches];
  const defined: string[] = [];
  const walls = constraints.filter(({ axis }) => !marches || axis < spans.length - 1);
  if (new Set(walls.map(({ axis }) => axis)).size < 2) return [merged, defined];
  matches.forEach(({ field }, owner) => {
    const isGiven = ({ axis, side }: Constraint): boolean =>
      walls.some((other) => other.axis === axis && other.side === side && other.field === field);
    const definition = equations.findIndex(
      ({ residual }, e) =>
        e !== owner &&
        merged[e].order > 0 &&
        spans.every((_, k) => orderAlong(residual, k, field) === 0),
    );
    if (definition < 0 || merged[owner].field !== field || walls.every(isGiven)) return;
    merged[owner] = {
      field: merged[definition].field,
      order: merged[definition].order + merged[owner].order,
    };
    merged[definition] = { field, order: 0 };
    defined.push(field);
  });
  return [merged, defined];
}

/** A node whose equation gives way: to a condition, or to one of a join if there is none. */
export interface Slot {
  readonly constraint?: Constraint;
  /** 0 for the first condition of its face, 1 for the second, and so on. */
  readonly depth: number;
}

/** For each equation, the slots along one axis, by node index. */
export type Slots = readonly ReadonlyMap<number, Slot>[];

function chosenNodes(
  problem: CollocationProblem,
  axis: number,
  count: number,
): number[] | undefined {
  const chosen = problem.replaced[axis];
  if (chosen && count > 0 && chosen.nodes.length !== count) {
    chosen.entry.fail(`${chosen.entry.path} must name ${count} nodes, one for each condition`);
  }
  return chosen?.nodes.toSorted((a, b) => a - b);
}

export function slotsAlong(problem: CollocationProblem, axis: number): Slots {
  const { spans, equations, fields, entries } = problem;
  const span = spans[axis];
  const { basis } = span.elements[0];
  const statements = [...equations, ...problem.constraints, ...problem.outputs.values()];
  for (const { residual, entry } of statements) {
    const order = orderAlong(residual, axis);
    if (order > basis.highestOrder) {
      entry.fail(
        `this has a derivative of order ${order} along ${span.name}, but the basis ` +
          `${basis.name} goes up to ${basis.highestOrder}`,
      );
    }
  }
  const matches = matchFields(equations, fields, axis, entries.equations);
  if (span.periodic) return matches.map(() => new Map());
  const inTime = problem.marches && axis === spans.length - 1;
  const [merged, defined]: [Match[], string[]] = inTime
    ? [matches, []]
    : mergeDefinitions(problem, matches);
  const rank = ({ residual, field }: Constraint): number =>
    orderAlong(residual, axis) + (defined.includes(field) ? 2 : 0);
  const faces = [0, 1].map((side) =>
    problem.constraints
      .filter((constraint) => constraint.axis === axis && constraint.side === side)
      .sort((a, b) => rank(a) - rank(b)),
  );
  checkCount(problem, axis, matches, faces);
  return share(merged, faces).map((ends, e) => {
    const { points, elements } = span;
    const least = merged[e].order;
    if (points < least) {
      entries.points.fail(
        `too few points: order ${least} needs at least ${least} along ${span.name}, not ${points}`,
      );
    }
    const chosen = chosenNodes(problem, axis, ends.flat().length);
    const slots = new Map<number, Slot>();
    ends.forEach((constraints, side) =>
      constraints.forEach((constraint, depth) => {
        const usual = side === 0 ? depth : points - 1 - depth;
        const index = chosen?.at(side === 0 ? depth : -1 - depth) ?? usual;
        for (let k = 0; k < elements.length; k++) {
          const outer = k === side * (elements.length - 1);
          slots.set(k * points + index, { constraint: outer ? constraint : undefined, depth });
        }
      }),
    );
    return slots;
  });
}
