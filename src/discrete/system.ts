/** A model on a grid, as passes and boundary rows in plain data. It knows no backend. */
import { expand } from '../language/derivative.js';
import type { Environment } from '../language/evaluate.js';
import { add, type Expr, type FieldExpr, multiply, sum, ZERO } from '../language/expression.js';
import type { Condition } from '../model/boundary.js';
import { parameterValues } from '../model/constants.js';
import { Entry } from '../model/entry.js';
import { stateName } from '../model/formulas.js';
import type { Axis } from '../model/grid.js';
import { type Evolution, type Quantity, stateIndex } from '../model/model.js';
import { fieldOrder } from '../model/orders.js';
import { type Boundary, boundaryOf, evolvedBox } from './boundary.js';
import { boundsOf, checkBoundaryData, type StateBound, withinBounds } from './bounds.js';
import { basisCautions, checkOrders, checkRoom, crudeConditions } from './checks.js';
import { type Closure, closuresOf } from './closure.js';
import { atTypicalStart, conditionsOf, isSingular, wallConditions } from './conditions.js';
import { dampersOf } from './damping.js';
import { Derivatives, operatorsOf } from './derivatives.js';
import { expandOnGrid } from './expansion.js';
import type { Feature } from './features.js';
import { withAdvectionInFlux } from './flux/advection.js';
import { givesFlux } from './flux/faces.js';
import { FluxForm, type Tools } from './flux/lowering.js';
import { Transport, transportAxes } from './flux/transport.js';
import { type Box, type Shape, shapeOf } from './grid.js';
import { remediesFor } from './growth.js';
import { type Guard, guarded, monitorsOfGuard } from './guards.js';
import { type Monitor, monitorsOf } from './monitors.js';
import { cellsForData, sampledFeatures, wholeAtStart } from './narrow-data.js';
import { type Pass, passesOf } from './passes.js';
import type { Problem } from './problem.js';
import { regroup } from './regroup.js';
import { Sampler } from './sample.js';
import { sourceProjector } from './sources.js';

export interface State {
  /** `u`, or `u_t` for a velocity. */
  readonly name: string;
  readonly term: FieldExpr;
  /** Of the states and of the arrays that `passes` make. */
  readonly rate: Expr;
  /** Its values at the nodes at the start. */
  readonly initial: Expr;
  readonly evolved: Box;
}

export interface DiscreteSystem {
  /** Its formulas are on the grid, and its outputs and integrands are ready to be evaluated. */
  readonly problem: Problem;
  readonly shape: Shape;
  readonly states: readonly State[];
  readonly passes: readonly Pass[];
  /** For each axis, whether derivatives of expressions are differenced as fluxes. */
  readonly isInFluxForm: readonly boolean[];
  /** How that is done, and the rates before it is: with one flux for each axis, and with means for rough data. */
  readonly fluxes: { readonly form: FluxForm; readonly rates: readonly Expr[] };
  /** For what is not among the rates: the monitors' derivatives, and those of the conditions. */
  readonly derivatives: { readonly closed: Derivatives; readonly free: Derivatives };
  readonly closures: readonly Closure[];
  readonly boundary: Boundary;
  /** If some states are not stepped, they have the rate 0 here. This is the system with their residuals as their rates. */
  readonly unreduced?: DiscreteSystem;
  readonly monitors: readonly Monitor[];
  readonly bounds: readonly StateBound[];
  readonly guards: readonly Guard[];
  /** An expression of the states on the grid, differenced as it would be in a rate. */
  differenced(expression: Expr): Expr;
  /** The steps and peaks of the data that only a fine enough grid takes in. */
  sampledFeatures(): Feature[];
  readonly warnings: readonly string[];
}

function fluxFormOf(
  problem: Problem,
  conditions: readonly Condition[],
  inCells: readonly boolean[] = [],
): FluxForm {
  const { axes, states, timing } = problem;
  return new FluxForm({
    model: problem,
    grid: axes,
    roots: states.map(({ rate }) => rate),
    evolved: states.map(({ state, role }) => (state.time === 0 && !role ? state : undefined)),
    conditions: wallConditions(problem, conditions),
    orderOf: (name, axis) => fieldOrder(problem, name, axis),
    isSingular: (name, face) => isSingular(problem, name, face),
    typical: (expression) => atTypicalStart(expression, problem),
    // The papers' way of stepping sets the conditions afterwards.
    allows: (axis) => axes[axis].periodic || timing.boundary === 'stage',
    isSteady: false,
    inCells,
    joinsAll: transportAxes(problem),
  });
}

export function discretise(
  model: Evolution,
  grid: readonly Axis[] = model.grids.axes,
): DiscreteSystem {
  const given: Problem = { ...model, axes: grid };
  checkOrders(
    grid,
    [
      ...model.states.map(({ expanded, entry }) => ({ residual: expanded, entry })),
      ...[...model.diagnostics, ...model.outputs].map(({ value, entry }) => ({
        residual: entry.blame(() => expand(value)),
        entry,
      })),
    ],
    model.entries.points,
  );
  const warnings = new Set(model.warnings);
  const acting = conditionsOf(given, warnings);
  const givenFluxes = acting.filter((condition) => givesFlux(given, condition));
  const conditions = acting.filter((condition) => !givenFluxes.includes(condition));
  checkBoundaryData(given, conditions);
  const graded = grid.map(({ isGraded }) => isGraded === true);
  const plain = fluxFormOf(given, conditions, graded);
  const inCells = cellsForData(given, plain).map((isNeeded, axis) => isNeeded || graded[axis]);
  const written = `${inCells}` === `${graded}` ? plain : fluxFormOf(given, conditions, inCells);
  const remedies = remediesFor(given, conditions, written);
  const isMended = remedies.grid.some((axis, k) => axis !== grid[k] || remedies.cells[k]);
  const form = isMended
    ? fluxFormOf(
        { ...given, axes: remedies.grid },
        conditions,
        remedies.cells.map((isNeeded, axis) => isNeeded || inCells[axis]),
      )
    : written;
  const problem = { ...given, axes: form.axes };
  const operators = operatorsOf(remedies.grid);
  const closures = closuresOf(problem, form, conditions, remedies.projected);
  const boxes = model.states.map((_, state) => evolvedBox(problem, closures, state));
  checkRoom(problem, boxes);
  for (const warning of basisCautions(problem, form)) warnings.add(warning);
  for (const warning of closures.flatMap((closure) => crudeConditions(problem, closure, operators)))
    warnings.add(warning);

  const projected = sourceProjector(
    form.axes.map((axis) => [axis]),
    parameterValues(model.parameters),
  );
  const expanded = (expression: Expr): Expr => expandOnGrid(expression, grid, warnings);
  const boundary = model.entries.boundary.blame(() =>
    boundaryOf(problem, closures, operators, (value) => regroup([projected(value)])[0]),
  );
  const [closed, free] = [
    new Derivatives(problem, operators, closures, boundary.slopes),
    new Derivatives(problem, operators),
  ];
  const dampers = dampersOf(problem, form);

  const tools: Tools = { expanded, projected, plain: (term) => closed.of(term) };
  const { guards, rates: prepared } = guarded(
    model,
    model.states.map(({ rate, state, role, entry }) =>
      entry.blame(() =>
        form.prepared(
          form.isUsed && !role ? withAdvectionInFlux(rate, state, problem) : rate,
          tools,
        ),
      ),
    ),
  );
  const transport = new Transport(problem, form, closures, tools, prepared, givenFluxes);
  tools.special = (divergence, own) => transport.divergence(divergence, own);
  const rates = regroup(
    model.states.map(({ entry }, k) => {
      const damping = dampers
        .filter(({ state }) => state === k)
        .map(({ factor, damped }) => multiply(factor, damped));
      return add(
        entry.blame(() =>
          form.lower(withinBounds(prepared[k], model), tools, form.setting.evolved[k]),
        ),
        sum(damping),
      );
    }),
  );

  const onGrid = (formula: Expr, entry: Entry): Expr =>
    entry.blame(() => projected(expanded(formula)));
  const lowered = (
    quantities: readonly Quantity[],
    change = (value: Expr): Expr => value,
  ): Quantity[] =>
    quantities.map((own) => ({
      ...own,
      value: regroup([free.lower(change(onGrid(own.value, own.entry)))])[0],
    }));
  const system: DiscreteSystem = {
    problem: {
      ...problem,
      timing: transport.timing,
      states: model.states.map((own) => ({
        ...own,
        initial: {
          ...own.initial,
          formula: onGrid(own.initial.formula, own.initial.entry),
        },
      })),
      exact: new Map(
        [...model.exact].map(([name, formula]) => [name, onGrid(formula, model.entries.exact)]),
      ),
      outputs: lowered(model.outputs),
      diagnostics: lowered(model.diagnostics, (value) => form.averaged(value)),
    },
    shape: shapeOf(grid),
    states: model.states.map(({ state, initial }, k) => ({
      name: stateName(state),
      term: state,
      rate: rates[k],
      initial: onGrid(wholeAtStart(initial.formula, problem, form), initial.entry),
      evolved: boxes[k],
    })),
    passes: passesOf(rates),
    isInFluxForm: form.schemes.map(Boolean),
    fluxes: { form, rates: prepared },
    derivatives: { closed, free },
    ...{ closures, boundary },
    monitors: monitorsOf(
      { problem, form, derivatives: closed, dampers, transport },
      prepared,
    ).concat(guards.flatMap(monitorsOfGuard)),
    guards,
    bounds: boundsOf(problem, form, transport, expanded),
    differenced: (expression) => form.lower(form.prepared(expression, tools), tools),
    sampledFeatures: () => sampledFeatures(problem, form),
    warnings: [...warnings, ...transport.warnings],
  };
  if (!model.states.some(({ role }) => role)) return system;
  const stepped = rates.map((rate, k) => (model.states[k].role ? ZERO : rate));
  return { ...withRates(system, stepped), unreduced: system };
}

export const withRates = (system: DiscreteSystem, rates: readonly Expr[]): DiscreteSystem => ({
  ...system,
  states: system.states.map((state, k) => ({ ...state, rate: rates[k] })),
  passes: passesOf(rates),
});

/** A system for an evaluator, which needs no more than rates and conditions. */
export const forEvaluator = (system: DiscreteSystem, rates: readonly Expr[]): DiscreteSystem => ({
  ...withRates(system, rates),
  problem: { ...system.problem, exact: new Map() },
  ...{ monitors: [], bounds: [], guards: [] },
});

/** Samples expressions of the states on the host. */
export const stateSampler = (
  { problem }: DiscreteSystem,
  states: readonly Float64Array[],
  environment: Environment,
): Sampler =>
  new Sampler(problem.axes, environment, problem.seed, (leaf) =>
    leaf.kind === 'field' ? states[stateIndex(problem, leaf)] : undefined,
  );
