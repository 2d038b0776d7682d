/** A steady model on polynomial elements that the solver places, along every axis. */
import type { Feature } from '../../discrete/features.js';
import { expand, isJump, partial } from '../../language/derivative.js';
import {
  apply,
  divide,
  type Expr,
  field,
  isApplied,
  multiply,
  negate,
  NO_ORDERS,
  nodesOf,
  number,
  raise,
  Uses,
  where,
  ZERO,
} from '../../language/expression.js';
import { hasIntegral } from '../../language/integrals.js';
import type { Condition } from '../../model/boundary.js';
import { coincide, distinctCuts, type Extent } from '../../model/domain.js';
import type { Axis } from '../../model/grid.js';
import { continuous, naturalLinks, switchLevels } from '../../model/joins.js';
import { loadFactorOf } from '../../model/loads.js';
import type { Equilibrium } from '../../model/model.js';
import { type Match, matchFields } from '../../model/orders.js';
import { mapModel } from '../../model/read.js';
import type { Statement } from '../../model/scope.js';
import { BASES } from '../../weights/bases.js';
import { makeLine } from '../../weights/nodes.js';
import { freeCorners } from './collocation/free-edges.js';
import { Mesh, Span } from './collocation/mesh.js';
import type { CollocationProblem, JoinCondition } from './collocation/problem.js';
import { solveProblem } from './collocation/solve.js';
import { loneAxis, modelFeatures, switchPlaces } from './data.js';
import { discretiseSteady } from './discretise.js';
import { spreadSources } from './point-sources.js';
import type { Elements } from './solver.js';

/** The Peclet number of the whole axis from which joins lean upstream in full. */
const UPWIND_PECLET = 300;

/** One polynomial over the whole extent, to be repeated between cuts. */
export const polynomialAxis = (extent: Extent, points: number): Axis => ({
  ...extent,
  ...makeLine(extent.from, extent.to, points, 'chebyshev'),
  basis: BASES.polynomial.create(),
});

/**
 * Matching slopes carries an unresolved layer's error upstream undamped. In Galerkin's form the jump
 * in the slope is balanced by both sides' residuals; keeping only the upstream one damps that error.
 */
function upwindOf(
  { residual }: Statement,
  name: string,
  axis: number,
  { from, to }: Extent,
): JoinCondition['upwind'] {
  const [first, second] = [1, 2].map((order) =>
    partial(residual, field(name, raise(NO_ORDERS, axis, order))),
  );
  if (first === ZERO) return undefined;
  const peclet = multiply(number((to - from) / UPWIND_PECLET), divide(first, second));
  const [left, right] = [negate(peclet), peclet].map((inflow) => {
    const share = apply('max', ZERO, apply('tanh', inflow));
    return where(share, multiply(share, divide(residual, second)));
  });
  return [left, right];
}

/** Where the data are smooth so is the solution: each field's derivatives below its order are continuous. */
function smoothLinks(
  { domain, eigenvalue }: Equilibrium,
  equations: readonly Statement[],
  matches: readonly Match[],
  axis: number,
): JoinCondition[] {
  return matches.flatMap(({ field: name, order }, e) =>
    Array.from({ length: order }, (_, k) => ({
      ...continuous(field(name, raise(NO_ORDERS, axis, k)), equations[e].entry),
      upwind:
        order === 2 && k === 1 && !eigenvalue
          ? upwindOf(equations[e], name, axis, domain[axis])
          : undefined,
    })),
  );
}

/** Point sources and loads need their own nodes, and a curved interface cannot lie at joins. */
function suitsElements(model: Equilibrium, first: CollocationProblem): boolean {
  const statements = [
    ...model.equations,
    ...model.conditions,
    ...model.diagnostics.map(asStatement),
  ];
  const nodes = nodesOf(statements.map(({ residual }) => residual));
  const fluxes = nodesOf(nodes.filter((node) => isApplied(node, 'derivative')));
  return (
    !model.marches &&
    !hasIntegral(...[...model.equations, ...model.conditions].map(({ residual }) => residual)) &&
    model.form.name !== 'weak' &&
    !first.replaced.some(Boolean) &&
    freeCorners(first, new Mesh(first.spans)).length === 0 &&
    !nodes.some(
      (node) => isApplied(node, 'delta') || loadFactorOf(node) || node.uses & Uses.random,
    ) &&
    switchLevels(fluxes.filter(isJump)).every((level) => loneAxis(level) !== undefined)
  );
}

const asStatement = ({ value, entry }: Equilibrium['diagnostics'][number]): Statement => ({
  residual: value,
  entry,
});

/** `first` is the model on its own first grid, and `features` gives those of its data. */
export function elementsOf(
  given: Equilibrium,
  acting: readonly Condition[],
  first: CollocationProblem,
  features: () => readonly Feature[],
): Elements | undefined {
  const { spread, warning } = spreadSources(given, first.parameters) ?? {};
  const model = spread ? mapModel(given, spread) : given;
  const conditions = acting.map((own) =>
    spread ? { ...own, residual: spread(own.residual) } : own,
  );
  if (!suitsElements(model, first)) return undefined;
  const { domain, fields, entries, equations, joins } = model;
  const expanded = equations.map(({ residual, entry }) => ({ residual: expand(residual), entry }));
  const roots = [...equations, ...conditions].map(({ residual }) => residual);
  const axes = domain.map((extent, axis) => {
    const matches = matchFields(expanded, fields, axis, entries.equations);
    const isNew = (x: number): boolean => !joins.some(({ at }) => coincide(at, x, extent));
    const found = (parts: readonly Expr[]): number[] =>
      distinctCuts(switchPlaces(parts, axis, extent, first.parameters), extent).filter(isNew);
    const all = found([...roots, ...model.diagnostics.map(({ value }) => value)]);
    const hasNatural = all.length > 0 || extent.periodic;
    return {
      isMet: found(roots).length === 0,
      order: Math.max(...matches.map(({ order }) => order)),
      breaks: [...joins.map(({ at }) => at), ...all].sort((a, b) => a - b),
      smooth: smoothLinks(model, expanded, matches, axis),
      natural: hasNatural
        ? naturalLinks(
            equations,
            matches,
            equations.map(() => ZERO),
            axis,
          )
        : [],
    };
  });
  return {
    breaks: axes.map(({ breaks }) => breaks),
    features: spread ? modelFeatures(model, conditions) : features(),
    areBreaksMet: !spread && axes.every(({ isMet }) => isMet),
    mayReport: model.takesElements,
    fields: fields.length,
    order: Math.max(...axes.map(({ order }) => order)),
    solve({ points, cuts }, count, near, spend) {
      const grid = domain.map((extent, axis) => polynomialAxis(extent, points[axis]));
      const spans = domain.map(({ name, periodic }, axis) =>
        Span.cut(name, grid[axis], cuts[axis], axes[axis].breaks, periodic),
      );
      const links = axes.map(({ breaks, smooth, natural }, axis) => [
        ...cuts[axis].map((x) =>
          breaks.includes(x) ? (joins.find(({ at }) => at === x)?.links ?? natural) : smooth,
        ),
        ...(domain[axis].periodic ? [natural] : []),
      ]);
      const own = { grid, spans, joins: links };
      const problem = discretiseSteady(model, conditions, points, new Set(), own);
      const solution = solveProblem({ ...problem, spend }, count, near);
      return warning ? { ...solution, warnings: [warning] } : solution;
    },
  };
}
