/** The boundary passes that set the nodes at the poles. */
import { type NodeRow, packRows } from '../../linalg/node-rows.js';
import type { Pole } from '../../model/coordinates.js';
import { type ScatteredSolve, scatteredSolve } from '../boundary.js';
import type { Closure } from '../closure.js';
import { TensorGrid } from '../grid.js';
import type { Problem } from '../problem.js';
import { ringOf } from './places.js';
import { roundsOf, waveWeights } from './rings.js';

/** A few nodes of each round take the wave of what the rays extrapolate, and the others follow them. A face's given value holds over both. */
function solvesAt(
  problem: Problem,
  closures: readonly Closure[],
  pole: Pole,
  { state, extrapolation, wave }: Closure,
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
    const { nodes, shares } = round;
    const carriers = wave
      ? [0, 1, 2].map((third) => Math.floor((third * nodes.length) / 3))
      : [Math.max(0, nodes.findIndex(isGiven))];
    const share = (place: number, ray: number): number =>
      shares[ray] * (wave ? 2 * Math.cos((2 * Math.PI * (place - ray)) / nodes.length) : 1);
    const rays = [...nodes.keys()].filter((ray) => shares[ray] !== 0);
    const rings = Array.from(extrapolation!);
    nodes.forEach((node, place) => {
      if (isGiven(node)) return;
      if (carriers.includes(place))
        means.push({
          node,
          columns: [
            node,
            ...rings.flatMap((_, k) => rays.map((ray) => nodes[ray] + (k + 1) * step)),
          ],
          weights: [
            1,
            ...rings.flatMap((weight) => rays.map((ray) => -weight * share(place, ray))),
          ],
        });
      else
        copies.push({
          node,
          columns: [node, ...carriers.map((carrier) => nodes[carrier])],
          weights: [1, ...waveWeights(carriers, place, nodes.length).map((weight) => -weight)],
        });
    });
  }
  return [packRows(means, wave ? 1 : 0), packRows(copies, 0)]
    .filter(({ nodes }) => nodes.length > 0)
    .map((rows) => scatteredSolve(problem, [state], [states[state].state], () => rows));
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
