/** The surroundings of point sources, where a solution is infinite and its error falls on no grid. */
import { brief } from '../../../errors.js';
import { type Expr, nodesOf, replace, ZERO } from '../../../language/expression.js';
import { parameterValues } from '../../../model/constants.js';
import { placeOf, pointSourceAxis } from '../../../model/loads.js';
import type { Equilibrium } from '../../../model/model.js';

/** In cells of the problem's first grid. */
const REACH = 4;

const deltasIn = (roots: readonly Expr[]): Expr[] =>
  nodesOf(roots).filter((node) => pointSourceAxis(node) !== undefined);

/** A source on a line of the plane, or a plane of space, has a delta on one axis and makes only a kink. */
const hasPoint = (root: Expr): boolean => {
  const all = deltasIn([root]);
  const without = (axis?: number): Expr =>
    replace(root, (node) =>
      all.includes(node) && pointSourceAxis(node) === axis ? ZERO : undefined,
    );
  // Deltas that multiply each other vanish together.
  return [...new Set(all.map(pointSourceAxis))].some((axis) => {
    const left = deltasIn([without(axis)]);
    return all.some((node) => pointSourceAxis(node) !== axis && !left.includes(node));
  });
};

/** Nothing if the model has no point source. */
export function aroundSources(
  { equations, domain, parameters }: Equilibrium,
  spacings: readonly number[],
): { holds(place: readonly number[]): boolean; warning: string } | undefined {
  const roots = equations.map(({ residual }) => residual).filter(hasPoint);
  if (roots.length === 0) return undefined;
  const [deltas, reach] = [deltasIn(roots), REACH * Math.max(...spacings)];
  const places = deltas.map((node) => placeOf(node, parameterValues(parameters)).at);
  const isNear = (place: readonly number[], k: number): boolean => {
    const axis = pointSourceAxis(deltas[k])!;
    const { from, to, periodic } = domain[axis];
    const apart = place[axis] - places[k];
    return (
      Math.abs(periodic ? apart - (to - from) * Math.round(apart / (to - from)) : apart) < reach
    );
  };
  const known = new Map<string, boolean>();
  return {
    holds(place) {
      const near = deltas.map((_, k) => isNear(place, k));
      const kept = (root: Expr): Expr =>
        replace(root, (node) => (near[deltas.indexOf(node)] === false ? ZERO : undefined));
      if (!known.has(`${near}`)) known.set(`${near}`, roots.map(kept).some(hasPoint));
      return known.get(`${near}`)!;
    },
    warning:
      `The solution is infinite at a point source. Values within ${brief(reach, 2)} of one ` +
      'depend on the grid, and the estimate leaves them out.',
  };
}
