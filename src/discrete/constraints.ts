/** The constraints of a system, in blocks that can be solved one after another. */
import { partial, totalOrder } from '../language/derivative.js';
import { type Expr, fieldsOf, isStatic, isUniform, nodesOf, ZERO } from '../language/expression.js';
import { throughIntegrals } from '../language/integrals.js';
import { stateIndex } from '../model/model.js';
import { sharesAlong } from './curved/shares.js';
import { pointCount } from './grid.js';
import type { DiscreteSystem } from './system.js';

export interface ConstraintBlock {
  readonly states: readonly number[];
  readonly isLinear: boolean;
  /** Whether its Jacobian changes with nothing but the parameters. */
  readonly isFixed: boolean;
  /** Whether the factors of its unknowns are the same everywhere. */
  readonly isUniform: boolean;
}

/** A state's equation and its conditions. */
const equationsOf = ({ problem, closures, region }: DiscreteSystem, state: number): Expr[] => [
  problem.states[state].expanded,
  ...closures.filter((closure) => closure.state === state).flatMap(({ residuals }) => residuals),
  ...(region?.walls.residuals[state].values() ?? []),
];

/** Whether nothing fixes the level of a field that is not stepped: only its derivatives matter. */
export function isFloating(system: DiscreteSystem, state: number): boolean {
  const { flow, states } = system.problem;
  const { role, state: term } = states[state];
  if (role === 'pressure') return flow!.openings.size === 0;
  return role === 'constraint' && !fieldsOf(...equationsOf(system, state)).includes(term);
}

/** Each node's weight in the mean that is 0 for such a field. On a shape, each connected part has its own. */
export function nodeShares({ problem, shape, region }: DiscreteSystem, part: number): Float64Array {
  if (region) {
    const shares = region.shares.map((share, node) => (region.partOf[node] === part ? share : 0));
    const total = shares.reduce((a, b) => a + b);
    return shares.map((share) => share / total);
  }
  const [alongX, alongY = [1], alongZ = [1]] = problem.axes.map((axis, k) =>
    sharesAlong(problem, k, axis.basis.integration(axis)),
  );
  const shares = new Float64Array(pointCount(shape));
  let point = 0;
  for (const z of alongZ)
    for (const y of alongY) for (const x of alongX) shares[point++] = x * y * z;
  return shares;
}

/** Values for a state, at the level that the solver gives it. */
export function levelled(
  system: DiscreteSystem,
  state: number,
  values: Float64Array,
): Float64Array {
  if (!isFloating(system, state)) return values;
  const { region } = system;
  const means = Array.from({ length: region?.cut.partCount ?? 1 }, (_, k) =>
    nodeShares(system, k + 1).reduce(
      (total, share, node) => (share ? total + share * values[node] : total),
      0,
    ),
  );
  return values.map((value, node) => value - (means[(region?.partOf[node] ?? 1) - 1] ?? 0));
}

export function constraintBlocks(system: DiscreteSystem): ConstraintBlock[] {
  const { problem } = system;
  const solved = [...problem.states.keys()].filter(
    (state) => problem.states[state].role === 'constraint',
  );
  /** What a state's residual reads: also the conditions of the states that it differentiates. */
  const readBy = (state: number): Expr[] => [
    ...equationsOf(system, state),
    ...fieldsOf(problem.states[state].expanded)
      .filter((term) => totalOrder(term) > 0)
      .flatMap((term) => equationsOf(system, stateIndex(problem, term)).slice(1)),
  ];
  const needed = solved.map((state) => {
    const all = new Set([state]);
    for (const own of all) {
      for (const term of fieldsOf(...readBy(own).map(throughIntegrals)))
        if (solved.includes(stateIndex(problem, term))) all.add(stateIndex(problem, term));
    }
    return { state, all, key: `${[...all].sort()}` };
  });
  const keys = new Set(needed.toSorted((a, b) => a.all.size - b.all.size).map(({ key }) => key));
  return [...keys].map((key) => {
    const states = needed.filter((own) => own.key === key).map(({ state }) => state);
    const unknownsIn = (root: Expr): Expr[] =>
      fieldsOf(root).filter((term) => states.includes(stateIndex(problem, term)));
    const factors = states
      .flatMap(readBy)
      .flatMap((root) => unknownsIn(root).map((term) => partial(root, term)))
      .filter((factor) => factor !== ZERO);
    // An integral of its own unknowns is in no inverse, so it takes iterations.
    const isLocal = nodesOf(states.flatMap(readBy)).every(
      (node) => node.kind !== 'integral' || unknownsIn(throughIntegrals(node)).length === 0,
    );
    return {
      states,
      isLinear: isLocal && factors.every((factor) => unknownsIn(factor).length === 0),
      isFixed: isLocal && factors.every(isStatic),
      isUniform: factors.every(isUniform),
    };
  });
}
