/** The boundary passes that set the nodes at the poles. */
import { type NodeRow, packRows } from '../../linalg/node-rows.js';
import type { Pole } from '../../model/coordinates.js';
import { type ScatteredSolve, scatteredSolve } from '../boundary.js';
import type { Closure } from '../closure.js';
import { TensorGrid } from '../grid.js';
import type { Problem } from '../problem.js';
import { ringOf } from './places.js';
import { roundsOf, sharing } from './rings.js';

/** One node of each round takes the mean of what the rays extrapolate, and the others copy it. A face's given value holds over both. */
function solvesAt(
  problem: Problem,
  closures: readonly Closure[],
  pole: Pole,
  { state, extrapolation }: Closure,
): ScatteredSolve[] {
  const { axes, coordinates, states } = problem;
  const mesh = new TensorGrid(axes);
  const given = closures.filter(
    (own) => own.state === state && own.value && own.face.axis !== pole.face.axis,
  );
  const isGiven = (point: number): boolean =>
    given.some(({ face }) => mesh.index(point, face.axis) === ringOf(axes[face.axis], face, 0));
  const step = (1 - 2 * pole.face.side) * mesh.strides[pole.face.axis];
  const [means, copies]: NodeRow[][] = [[], []];
  for (const round of roundsOf(axes, coordinates!, pole, 0)) {
    const first = round.nodes.find(isGiven) ?? round.nodes[0];
    const { nodes, shares } = sharing(round);
    const rings = Array.from(extrapolation!);
    if (!isGiven(first))
      means.push({
        node: first,
        columns: [first, ...rings.flatMap((_, k) => nodes.map((node) => node + (k + 1) * step))],
        weights: [1, ...rings.flatMap((weight) => shares.map((share) => -weight * share))],
      });
    for (const node of round.nodes.filter((own) => own !== first && !isGiven(own)))
      copies.push({ node, columns: [node, first], weights: [1, -1] });
  }
  return [means, copies]
    .filter((rows) => rows.length > 0)
    .map((rows) =>
      scatteredSolve(problem, [state], [states[state].state], () => packRows(rows, 0)),
    );
}

/** The centre of a ball comes last, since it is a pole of every sphere in it. */
export const poleSolves = (problem: Problem, closures: readonly Closure[]): ScatteredSolve[] =>
  (problem.coordinates?.poles ?? [])
    .toSorted((a, b) => a.around.length - b.around.length)
    .flatMap((pole) =>
      closures
        .filter(({ face, extrapolation }) => extrapolation && face.name === pole.face.name)
        .flatMap((closure) => solvesAt(problem, closures, pole, closure)),
    );
