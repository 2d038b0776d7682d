/** Integrals and extremes over the domain. Each is a leaf, so that no local analysis takes its fields for those at the point. */
import {
  type Expr,
  type IntegralExpr,
  integral,
  isUniform,
  nodesOf,
  replace,
} from './expression.js';

export const withIntegrand = (node: IntegralExpr, change: (integrand: Expr) => Expr): Expr =>
  integral(change(node.of), node.over);

const isWhole = ({ kind }: Expr): boolean => kind === 'integral' || kind === 'total';

export const hasIntegral = (...roots: Expr[]): boolean => nodesOf(roots).some(isWhole);

/** Each integrand in its integral's place. That has the same fields, and is linear if the expression is. */
export const throughIntegrals = (root: Expr): Expr =>
  replace(root, (node) => {
    if (node.kind === 'integral') return throughIntegrals(node.of);
    if (node.kind !== 'total') return undefined;
    return throughIntegrals(node.of.kind === 'stored' ? node.of.of : node.of);
  });

/** Whether it is one number for the whole domain. */
export const isScalar = (root: Expr): boolean =>
  nodesOf([root]).every((node) => node.kind === 'apply' || isUniform(node) || isWhole(node));

/** Whether it has max(u) or min(u), which only the host works out. */
export const hasPeak = (root: Expr): boolean =>
  nodesOf([root]).some(
    (node) => node.kind === 'integral' && (node.over.isPeak || hasPeak(node.of)),
  );

/** The value of an output that is one number, from its array. Outside a shape that is NaN. */
export const scalarOf = (values: Float64Array): number =>
  values.find((value) => !Number.isNaN(value)) ?? NaN;
