/** How many conditions each axis needs, and which equations they replace at which nodes. */
import { orderAlong } from '../../../language/derivative.js';
import { type Match, matchFields } from '../../../model/orders.js';
import type { CollocationProblem, Constraint } from './problem.js';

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
  const walls = constraints.filter(
    ({ axis, power }) => power === undefined && (!marches || axis < spans.length - 1),
  );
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
  /** Which condition, of which join along which axis. */
  readonly link?: { readonly axis: number; readonly join: number; readonly index: number };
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
      .filter(
        (constraint) =>
          constraint.axis === axis && constraint.side === side && !constraint.isNatural,
      )
      .sort((a, b) => rank(a) - rank(b)),
  );

  let links = 0;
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
    // Elements meet through as many conditions as the order, even if a face needs fewer.
    const counts = ends.map(({ length }) => length);
    while (counts[0] + counts[1] < least) counts[counts[1] < counts[0] ? 1 : 0]++;
    for (const side of [1, 0]) {
      for (let depth = 0; depth < counts[side]; depth++, links++) {
        const usual = side === 0 ? depth : points - 1 - depth;
        const constraint = ends[side][depth];
        const index = (constraint && chosen?.at(side === 0 ? depth : -1 - depth)) ?? usual;
        elements.forEach((_, k) => {
          const join = (k + side - 1 + elements.length) % elements.length;
          if (span.wraps || join < elements.length - 1)
            slots.set(k * points + index, { link: { axis, join, index: links }, depth });
          else if (constraint) slots.set(k * points + index, { constraint, depth });
        });
      }
    }
    if (defined.length === 0) return slots;
    // No equation holds at a pole, so there a definition gives way like any other.
    for (const [index, { constraint }] of slots)
      if (constraint?.power !== undefined) slots.delete(index);
    for (const own of share(matches, faces)[e]) {
      own
        .filter(({ power }) => power !== undefined)
        .forEach((constraint, depth) => {
          slots.set(constraint.side ? span.nodes.length - 1 - depth : depth, { constraint, depth });
        });
    }
    return slots;
  });
}
