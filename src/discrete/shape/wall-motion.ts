/** What the conditions of a closed wall say of the flow there. */
import { partial, totalOrder } from '../../language/derivative.js';
import { evaluator, type ParameterValues } from '../../language/evaluate.js';
import { type Expr, fieldsOf, negate, replace, TIME, ZERO } from '../../language/expression.js';
import type { Foot } from '../../model/shape/figure.js';
import { inner, lengthOf, moved } from '../../model/shape/lattice.js';
import { flowStates } from '../pressure.js';
import type { DiscreteSystem } from '../system.js';
import { leavesAt } from './feet.js';

export interface Motion {
  /** The part of one component that the conditions fix, as weights on all components. The rest may slip. */
  readonly fixed: readonly number[];
  /** That part's acceleration is Σ given × data. */
  readonly data: readonly Expr[];
  readonly given: readonly number[];
}

/** A condition that differs by less than this from those before it says nothing new. */
const INDEPENDENT = 1e-6;

export function wallMotion(
  system: DiscreteSystem,
  parameters: ParameterValues,
): (foot: Foot, axis: number) => Motion {
  const [{ problem, states }, { walls, cut }] = [system, system.region!];
  const { velocities } = flowStates(system);
  const terms = velocities.map((state) => states[state].term);
  const conditionsOn = (
    face: string,
  ): { data: Expr[]; factors: ReturnType<typeof evaluator>[] } => {
    const values = velocities
      .map((state) => walls.residuals[state].get(face) ?? ZERO)
      .filter((own) =>
        fieldsOf(own).every(
          (term) => totalOrder(term) === 0 || !terms.some(({ name }) => name === term.name),
        ),
      );
    const dataOf = (residual: Expr): Expr =>
      replace(residual, (node) => (node.kind === 'field' ? ZERO : undefined));
    return {
      data: values.map((own) => negate(partial(dataOf(own), TIME))),
      factors: values.map((own) => evaluator(terms.map((term) => partial(own, term)))),
    };
  };
  const known = new Map<string, ReturnType<typeof conditionsOn>>();
  return (foot, axis) => {
    if (!known.has(foot.face)) known.set(foot.face, conditionsOn(foot.face));
    const { data, factors } = known.get(foot.face)!;
    const leaves = leavesAt(foot, cut.lattice, parameters, problem.timing.start);
    // Gram and Schmidt give the directions that the conditions fix, each with its mixture of the data.
    const fixed: { direction: number[]; mixture: number[] }[] = [];
    factors.forEach((evaluate, k) => {
      let [direction, mixture] = [[...evaluate(leaves)], data.map((_, j) => Number(j === k))];
      const size = lengthOf(direction);
      for (const other of fixed) {
        const share = -inner(direction, other.direction);
        direction = moved(direction, other.direction, share);
        mixture = moved(mixture, other.mixture, share);
      }
      const rest = lengthOf(direction);
      if (rest > INDEPENDENT * size)
        fixed.push({
          direction: direction.map((x) => x / rest),
          mixture: mixture.map((x) => x / rest),
        });
    });
    let [given, shares] = [data.map(() => 0), terms.map(() => 0)];
    for (const { direction, mixture } of fixed) {
      given = moved(given, mixture, direction[axis]);
      shares = moved(shares, direction, direction[axis]);
    }
    return {
      data,
      given,
      fixed: fixed.length === terms.length ? terms.map((_, k) => Number(k === axis)) : shares,
    };
  };
}
