/** The rows of the discrete system, each a weighted sum of statements read at nodes. */
import { orderAlong } from '../../../language/derivative.js';
import type { Expr } from '../../../language/expression.js';
import { cornerRank } from '../../../model/counting.js';
import type { Statement } from '../../../model/scope.js';
import { freeCorners, weakForm } from './free-edges.js';
import { type Slot, type Slots, slotsAlong } from './layout.js';
import { Mesh } from './mesh.js';
import { poleRows } from './poles.js';
import type { CollocationProblem, Part } from './problem.js';

export interface Plan {
  readonly mesh: Mesh;
  readonly rows: readonly (readonly Part[])[];
  readonly warnings: readonly string[];
}

/** Beyond the rank of any wall's condition. */
const JOIN_RANK = 1e4;

/** Makes the row of a join's condition, on the line through a node. */
function joinRows(
  { joins, spans }: CollocationProblem,
  mesh: Mesh,
): (link: NonNullable<Slot['link']>, node: number) => Part[] {
  const statements = new Map<Expr, Statement>();
  return ({ axis, join, index }, node) => {
    const { left, right, upwind, entry } = joins[axis][join][index];
    const { points, elements } = spans[axis];
    // Where joins cross, the equation could stand on the inflow side of the other axis.
    const isCrossing = spans.some(
      (span, k) => k !== axis && (mesh.index(node, k) + 1) % span.points <= 1,
    );
    return [left, right].flatMap((residual, side) => {
      const k = (join + side) % elements.length;
      const at = mesh.moved(node, axis, k * points + (side ? 0 : points - 1));
      const part = (residual: Expr, weight: number): Part => {
        if (statements.get(residual)?.entry !== entry)
          statements.set(residual, { residual, entry });
        return { weight, statement: statements.get(residual)!, node: at };
      };
      // The weight of an end node in Lobatto's rule.
      const weight = (elements[k].to - elements[k].from) / (points * (points - 1));
      return [part(residual, 1), ...(upwind && !isCrossing ? [part(upwind[side], weight)] : [])];
    });
  };
}

/** For a node, the slot that each equation gives way to there, if any. */
function slotChooser(
  { constraints, equations, marches }: CollocationProblem,
  mesh: Mesh,
  slots: readonly Slots[],
): (node: number) => (Slot | undefined)[] {
  const orders = new Map(
    constraints.map((constraint) => [constraint, orderAlong(constraint.residual, constraint.axis)]),
  );
  const rank = ({ constraint, link, depth }: Slot): number =>
    constraint
      ? cornerRank(depth, orders.get(constraint)!, constraint.axis)
      : JOIN_RANK - link!.axis;
  const inSpace = marches ? slots.slice(0, -1) : slots;
  return (node) => {
    const chosen = equations.map((_, e): Slot | undefined => {
      const claims = inSpace.flatMap((along, axis) => along[e].get(mesh.index(node, axis)) ?? []);
      return claims.sort((a, b) => rank(a) - rank(b))[0];
    });
    if (!marches) return chosen;
    // Boundary conditions hold at every instant. Each displaces its own field's initial value.
    const initial = slots.at(-1)!.map((along) => along.get(mesh.index(node, inSpace.length)));
    chosen.forEach((slot, e) => {
      const own = initial.findIndex(
        (other) => other?.constraint?.field === slot?.constraint?.field,
      );
      if (slot && own >= 0 && initial[e]) [initial[e], initial[own]] = [initial[own], initial[e]];
    });
    return chosen.map((slot, e) => slot ?? initial[e]);
  };
}

export function planRows(problem: CollocationProblem): Plan {
  const { spans, fluxForms } = problem;
  const equations = problem.equations.map((own, e) =>
    fluxForms ? { ...own, residual: fluxForms[e] } : own,
  );
  const mesh = new Mesh(spans);
  const strong = spans.map((_, axis) => slotsAlong(problem, axis));
  const corners = freeCorners(problem, mesh);
  const weak = weakForm(problem, mesh, corners);
  const slots: readonly Slots[] = weak?.slots ?? strong;

  const slotsAt = slotChooser(problem, mesh, slots);
  const joinRow = joinRows(problem, mesh);
  const poleRow = poleRows(problem, mesh, slots);

  const rows: Part[][] = [];
  for (let node = 0; node < mesh.size; node++) {
    slotsAt(node).forEach((slot, e) => {
      const equation = equations[e];
      const twist = weak ? undefined : corners.find((corner) => corner.node === node)?.twist;
      const atPole = poleRow(node, e);
      if (atPole) rows.push(atPole);
      else if (twist) rows.push([{ weight: 1, statement: twist, node }]);
      else if (!slot) rows.push(weak?.row(node) ?? [{ weight: 1, statement: equation, node }]);
      else if (slot.constraint) {
        const { axis, side } = slot.constraint;
        rows.push([{ weight: 1, statement: slot.constraint, node: mesh.onFace(node, axis, side) }]);
      } else rows.push(joinRow(slot.link!, node));
    });
  }
  const warnings = corners.flatMap((corner) =>
    weak ? corner.weakWarnings : corner.strongWarnings,
  );
  return { mesh, rows, warnings };
}
