/** The solver of a steady model, by collocation on any of its grids. */
import { checkOrders } from '../../discrete/checks.js';
import { volume } from '../../discrete/grid.js';
import { Sampler } from '../../discrete/sample.js';
import { expand } from '../../language/derivative.js';
import type { Expr } from '../../language/expression.js';
import { throughIntegrals } from '../../language/integrals.js';
import type { Line } from '../../linalg/line-operator.js';
import { parameterValues } from '../../model/constants.js';
import { countConditions } from '../../model/counting.js';
import { type Equilibrium, type Heading, type Model, namedKinds } from '../../model/model.js';
import { Span } from './collocation/mesh.js';
import type { CollocationProblem } from './collocation/problem.js';
import { checkProblem, modeLayers, solveProblem } from './collocation/solve.js';
import { modelFeatures, watching } from './data.js';
import { discretiseSteady, withUnitEigenvalue } from './discretise.js';
import { elementsOf } from './elements.js';
import type { SteadyOutline } from './result.js';
import { requireRoom, type SteadySolver } from './solver.js';

/** Elements in time are solved one by one, but all their values are kept. */
const MAX_VALUES = 2 ** 23;

/** What the outline of any steady problem says of its parameters and its domain. */
export function describeModel(
  model: Heading &
    Pick<Model, 'parameters' | 'domain' | 'coordinates' | 'exact'> &
    Partial<Pick<Model, 'outputs' | 'complex'>>,
): Pick<
  SteadyOutline,
  keyof Heading | 'parameters' | 'domain' | 'coordinates' | 'scalars' | 'complex'
> &
  Pick<SteadySolver, 'exact'> {
  const { title, description, source } = model;
  const parameters = parameterValues(model.parameters);
  const exact = [...model.exact].map(([name, formula]) => {
    const on = (grid: readonly Float64Array[]): Float64Array => {
      const lines = model.domain.map((extent, k) => ({
        ...extent,
        nodes: grid[k],
        uniform: false,
      }));
      const supply = (leaf: Expr): Float64Array | undefined =>
        leaf.kind === 'data' ? leaf.grid.resampled?.(lines) : undefined;
      return new Sampler(lines, { parameters }, 0, supply).values(expand(formula));
    };
    return [name, on] as const;
  });
  return {
    ...{ title, description, source },
    parameters: model.parameters.map(({ name, min, max }) => ({
      name,
      value: parameters.get(name)!,
      min,
      max,
    })),
    domain: model.domain.map(({ name, from, to }) => ({ name, from, to })),
    ...(model.coordinates && { coordinates: model.coordinates.name }),
    ...namedKinds(model),
    exact: new Map(exact),
  };
}

/** Whether the bases have the derivatives that the model takes. */
export function checkBases(model: Equilibrium): void {
  const quantities = [...model.outputs, ...model.diagnostics].map(({ value, entry }) => ({
    residual: value,
    entry,
  }));
  const uses = [...model.equations, ...model.conditions, ...quantities];
  checkOrders(
    model.grids.axes,
    uses.map(({ residual, entry }) => ({
      residual: entry.blame(() => expand(throughIntegrals(residual))),
      entry,
    })),
  );
}

export function collocationSolver(model: Equilibrium): SteadySolver {
  const { grids, fields, marches, joins, count, entries, domain } = model;
  const { points } = grids;
  const nodes = (counts: readonly number[]): number =>
    volume(counts) * (marches ? 1 : joins.length + 1);
  requireRoom(fields.length * nodes(points), points, entries.points.place());
  if (marches && fields.length * nodes(points) * (joins.length + 1) > MAX_VALUES) {
    entries.points.fail(`too many elements: the solution would have over ${MAX_VALUES} values`);
  }
  checkBases(model);
  const warnings = new Set(model.warnings);
  const conditions = countConditions(withUnitEigenvalue(model), warnings);
  const gridWarnings = new Set<string>();
  const first = discretiseSteady(model, conditions, points, gridWarnings);
  const unknowns = (counts: readonly number[]): number => first.fields.length * nodes(counts);
  requireRoom(unknowns(points), points, entries.points.place());
  for (const warning of checkProblem(first)) gridWarnings.add(warning);

  const { exact, ...heading } = describeModel(model);
  const problemOn = (counts: readonly number[]): CollocationProblem =>
    `${counts}` === `${points}` ? first : discretiseSteady(model, conditions, counts, new Set());
  const cuts = joins.map(({ at }) => at);
  const linesOn = (counts: readonly number[]): Line[] =>
    grids
      .axesWith(counts)
      .map((axis, k) => Span.cut(axis.name, axis, k === domain.length - 1 ? cuts : []).line);
  const watch = watching(
    () => [...modelFeatures(model, conditions), ...modeLayers(first)],
    linesOn,
  );
  return {
    ...watch,
    gridWarnings: [...gridWarnings],
    ...{ near: model.near?.value, accuracy: model.accuracy },
    elements: () => elementsOf(model, conditions, first, watch.features),
    outline: {
      ...heading,
      analysis: model.eigenvalue ? 'eigenvalue' : 'static',
      points,
      warnings: [...warnings, ...gridWarnings],
    },
    ...{ fixed: grids.fixed, primary: fields, count, exact, unknowns },
    advice:
      domain.length > 1 && !marches
        ? 'Use more points; a jump in the data or a singular corner slows convergence.'
        : 'Use more points, or elements that meet where the solution is rough.',
    solve: (counts, wanted, near) => solveProblem(problemOn(counts), wanted, near),
  };
}
