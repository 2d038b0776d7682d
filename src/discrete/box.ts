/** The differencing of a problem that fills its box: along whole grid lines, closed at the faces. */
import type { Condition } from '../model/boundary.js';
import { parameterValues } from '../model/constants.js';
import { fieldOrder } from '../model/orders.js';
import { boundaryOf, evolvedBox } from './boundary.js';
import { checkBoundaryData } from './bounds.js';
import { basisCautions, checkRoom, crudeConditions } from './checks.js';
import { closuresOf } from './closure.js';
import { atTypicalStart, conditionsOf, isSingular, wallConditions } from './conditions.js';
import { dampersOf } from './damping.js';
import { Derivatives, operatorsOf } from './derivatives.js';
import { type Differencing, withTotals } from './differencing.js';
import { givesFlux } from './flux/faces.js';
import { FluxForm } from './flux/lowering.js';
import { transportAxes } from './flux/transport.js';
import { remediesFor } from './growth.js';
import { cellsForData } from './narrow-data.js';
import { Poles } from './poles/poles.js';
import { poleSolves } from './poles/values.js';
import type { Problem } from './problem.js';
import { regroup } from './regroup.js';
import { sourceProjector } from './sources.js';

function fluxFormOf(
  problem: Problem,
  conditions: readonly Condition[],
  poles: Poles | undefined,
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
    poles,
  });
}

export function onBox(given: Problem, warnings: Set<string>): Differencing {
  const grid = given.axes;
  const poles = given.coordinates?.poles.length
    ? new Poles(given, transportAxes(given))
    : undefined;
  const acting = conditionsOf(given, warnings).filter((condition) => !poles?.meets(condition));
  const givenFluxes = acting.filter((condition) => givesFlux(given, condition));
  const conditions = acting.filter((condition) => !givenFluxes.includes(condition));
  checkBoundaryData(given, conditions);
  const graded = grid.map(({ isGraded }) => isGraded === true);
  const plain = fluxFormOf(given, conditions, poles, graded);
  const inCells = cellsForData(given, plain).map((isNeeded, axis) => isNeeded || graded[axis]);
  const written =
    `${inCells}` === `${graded}` ? plain : fluxFormOf(given, conditions, poles, inCells);
  const remedies = remediesFor(given, conditions, written);
  const isMended = remedies.grid.some((axis, k) => axis !== grid[k] || remedies.cells[k]);
  const form = isMended
    ? fluxFormOf(
        { ...given, axes: remedies.grid },
        conditions,
        poles,
        remedies.cells.map((isNeeded, axis) => isNeeded || inCells[axis]),
      )
    : written;
  const problem = { ...given, axes: form.axes };
  const operators = operatorsOf(remedies.grid);
  const closures = closuresOf(problem, form, conditions, remedies.projected);
  const boxes = given.states.map((_, state) => evolvedBox(problem, closures, state));
  checkRoom(problem, boxes);
  for (const warning of basisCautions(problem, form)) warnings.add(warning);
  for (const warning of closures.flatMap((closure) => crudeConditions(problem, closure, operators)))
    warnings.add(warning);

  const onNodes = sourceProjector(
    form.axes.map((axis) => [axis]),
    parameterValues(given.parameters),
  );
  const free = new Derivatives(problem, operators);
  const projected = withTotals(
    (root) => onNodes(poles?.withSources(root) ?? root),
    { problem, form, closures, free },
    warnings,
  );
  const onFaces = given.entries.boundary.blame(() =>
    boundaryOf(problem, closures, operators, (value) => regroup([projected(value)])[0]),
  );
  const boundary = poles ? { ...onFaces, scattered: poleSolves(problem, closures) } : onFaces;
  const closed = new Derivatives(problem, operators, closures, boundary.slopes, poles);
  const dampers = dampersOf(problem, form);
  return {
    problem,
    form,
    closures,
    boxes,
    boundary,
    closed,
    free,
    dampers,
    givenFluxes,
    projected,
  };
}
