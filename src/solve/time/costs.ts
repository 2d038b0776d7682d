/**
 * What evaluations and implicit steps cost on the CPU, from the sizes of a system alone. The unit is
 * about a nanosecond. The weights are fitted to profiles, and only their ratios matter.
 */
import { pointCount } from '../../discrete/grid.js';
import { isLinear } from '../../discrete/linearisation.js';
import { isPointPass } from '../../discrete/passes.js';
import type { DiscreteSystem } from '../../discrete/system.js';
import {
  type Expr,
  isApplied,
  isStatic,
  isUniform,
  nodesOf,
  Uses,
} from '../../language/expression.js';
import { rowAt } from '../../linalg/line-operator.js';
import { bandOf, factorisationWork } from './radau/ordering.js';

export interface Costs {
  /** Of one explicit stage. */
  readonly stage: number;
  /** Of an implicit scheme's evaluation with its share of the solves, its two factorisations and its Jacobian. */
  readonly iteration: number;
  readonly factors: number;
  readonly jacobian: number;
  /** Of preparing the Jacobian. */
  readonly setup: number;
  /** Of a typical implicit step, and a typical run. */
  readonly implicitStep: number;
  readonly implicitRun: number;
  /** Whether the factors fit in memory and take no more than some seconds. */
  readonly isAffordable: boolean;
}

/** Of judging a batch. */
export const BATCH_COST = 6e4;

const [MOST_FACTORS, MOST_ENTRIES] = [6e9, 6e6];

/** A run's steps; and in one step, the evaluations, and how often the factors and the Jacobian are new. */
const TYPICAL = {
  linear: { steps: 150, evaluations: 3.6, factors: 0.08, jacobians: 0 },
  nonlinear: { steps: 400, evaluations: 10, factors: 0.5, jacobians: 0.3 },
};

function operationCost(node: Expr): number {
  if (node.kind !== 'apply' || isStatic(node) || isUniform(node)) return 1;
  if (node.operation === 'power') {
    const [, exponent] = node.operands;
    return exponent.kind === 'number' && Number.isInteger(2 * exponent.value) ? 3 : 80;
  }
  if (isApplied(node, 'add', 'subtract', 'multiply', 'negate', 'abs', 'where')) return 1;
  return isApplied(node, 'divide', 'sqrt', 'min', 'max', 'step', 'sign') ? 3 : 30;
}

const pointCost = (roots: readonly Expr[]): number =>
  nodesOf(roots, (node) => isStatic(node) || isUniform(node)).reduce(
    (total, node) => total + operationCost(node),
    0,
  );

function measure(system: DiscreteSystem): Costs {
  const { shape, states, passes } = system;
  const atPoint = passes.reduce(
    (total, pass) => {
      if (pass.kind === 'stored') return total + (pass.ends ? 1 : pointCost([pass.of]));
      return total + 0.8 * rowAt(pass.operator, pass.operator.points >> 1).weights.length;
    },
    pointCost(states.map(({ rate }) => rate)),
  );
  const size = pointCount(shape) * states.length;
  const stage = 3000 + pointCount(shape) * atPoint + 12 * size;
  const { reach } = bandOf(system, shape);
  const entries = size * Math.min(size, 2 * reach + 1);
  const iteration = stage + 5000 + 60 * size + 3 * entries;
  // The complex factorisation has four times the real one's multiplications.
  const factors = 2e4 + 300 * size + 20 * entries + 5 * 0.55 * factorisationWork(system, shape);
  // Each leaf of each pointwise pass has a derivative, which is compiled once and sampled every time.
  const roots = [
    ...states.map(({ rate }) => rate),
    ...passes.filter(isPointPass).map(({ of }) => of),
  ];
  const slopes = roots.flatMap((root) => {
    const nodes = nodesOf([root]).filter(({ uses }) => uses & Uses.field);
    return nodes.filter(({ kind }) => kind !== 'apply').map(() => nodes.length);
  });
  const sampling = slopes.reduce(
    (total, length) => total + 4000 + pointCount(shape) * (60 + length / 2),
    0,
  );
  const jacobian = 1e5 + 6 * stage + 200 * size + sampling;
  const typical = TYPICAL[isLinear(system) ? 'linear' : 'nonlinear'];
  const implicitStep =
    typical.evaluations * iteration + typical.factors * factors + typical.jacobians * jacobian;
  const setup = 5e4 * slopes.reduce((total, length) => total + length, 0);
  return {
    ...{ stage, iteration, factors, jacobian, implicitStep, setup },
    implicitRun: typical.steps * implicitStep + setup,
    isAffordable: factors <= MOST_FACTORS && entries <= MOST_ENTRIES,
  };
}

const known = new WeakMap<DiscreteSystem, Costs>();

export function costsOf(system: DiscreteSystem): Costs {
  if (!known.has(system)) known.set(system, measure(system.unreduced ?? system));
  return known.get(system)!;
}
