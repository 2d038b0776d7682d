/** A formula's limit at a pole where it has no value as written, as sin(r)/r and most Laplacians have none. */
import {
  add,
  coordinate,
  type Expr,
  isApplied,
  multiply,
  nodesOf,
  number,
  replace,
  sum,
} from '../../language/expression.js';
import type { Pole } from '../../model/coordinates.js';
import { typicalPoint } from '../../model/domain.js';
import { valuesAt } from '../../model/faces.js';
import type { Problem } from '../problem.js';
import { distancesFrom, isSingularAt, offPoles, onRing } from './places.js';

/** A cubic through values at equal steps, taken one step further. */
const EXTRAPOLATION = [4, -6, 4, -1];
/** Such a step, as a share of the first spacing. */
const STEP = 1 / 16;
/** As shares of the axis, each a quarter of the last. Any nearer, rounding would swamp a fourth derivative. */
const APPROACH = [1.6e-2, 4e-3, 1e-3, 2.5e-4];

/** Whether its changes shrink on the way to the pole. Those of log(r) do not. */
function hasLimit(formula: Expr, problem: Problem, { face }: Pole): boolean {
  const points = APPROACH.map((share) =>
    typicalPoint(problem.domain, face.axis, face.side ? 1 - share : share),
  );
  const values = valuesAt([formula], problem, points, NaN, [problem.timing.start]).flat();
  const changes = values.slice(1).map((value, k) => Math.abs(value - values[k]));
  const rounding = 1e-6 * Math.abs(values[0]);
  return changes.slice(1).some((change, k) => change <= 0.6 * changes[k] + rounding);
}

export function withPoleLimits(formula: Expr, problem: Problem): Expr {
  const { axes, coordinates } = problem;
  if (!coordinates || nodesOf([formula]).some((node) => isApplied(node, 'delta'))) return formula;
  return axes.reduce((whole, line, axis) => {
    const poles = coordinates.poles.filter(
      (pole) =>
        pole.face.axis === axis &&
        isSingularAt(formula, problem, pole) &&
        hasLimit(formula, problem, pole),
    );
    const limits = poles.map(({ face }) => {
      const step = STEP * distancesFrom(line, face, 2)[1];
      const parts = EXTRAPOLATION.map((weight, k) => {
        const at = number(face.side ? line.to - (k + 1) * step : line.from + (k + 1) * step);
        return multiply(
          number(weight),
          replace(whole, (node) => (node === coordinate(axis) ? at : undefined)),
        );
      });
      return onRing(axes, face, 0, sum(parts));
    });
    return poles.length > 0 ? add(offPoles(axes, poles, whole), sum(limits)) : whole;
  }, formula);
}
