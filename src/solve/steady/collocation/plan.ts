/** The rows of the discrete system, each a weighted sum of statements read at nodes. */
import { orderAlong } from '../../../language/derivative.js';
import { cornerRank } from '../../../model/counting.js';
import { freeCorners, weakForm } from './free-edges.js';
import { type Slot, type Slots, slotsAlong } from './layout.js';
import { Mesh } from './mesh.js';
import type { CollocationProblem, Part } from './problem.js';

export interface Plan {
  readonly mesh: Mesh;
  readonly rows: readonly (readonly Part[])[];
  readonly warnings: readonly string[];
}

function joinRows({ joins, spans }: CollocationProblem): Part[][] {
  return joins.flatMap((links, k) => {
    const node = (k + 1) * spans[0].points;
    return links.map(({ left, right, entry }) => [
      { weight: 1, statement: { residual: left, entry }, node: node - 1 },
      { weight: 1, statement: { residual: right, entry }, node },
    ]);
  });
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
  const rank = ({ constraint, depth }: Slot): number =>
    cornerRank(depth, constraint ? orders.get(constraint)! : 0, constraint?.axis ?? 0);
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

  const rows: Part[][] = [];
  for (let node = 0; node < mesh.size; node++) {
    slotsAt(node).forEach((slot, e) => {
      const equation = equations[e];
      const twist = weak ? undefined : corners.find((corner) => corner.node === node)?.twist;
      if (twist) rows.push([{ weight: 1, statement: twist, node }]);
      else if (!slot) rows.push(weak?.row(node) ?? [{ weight: 1, statement: equation, node }]);
      else if (slot.constraint) {
        const { axis, side } = slot.constraint;
        rows.push([{ weight: 1, statement: slot.constraint, node: mesh.onFace(node, axis, side) }]);
      }
    });
  }
  const warnings = corners.flatMap((corner) =>
    weak ? corner.weakWarnings : corner.strongWarnings,
  );
  return { mesh, rows: [...rows, ...joinRows(problem)], warnings };
}
