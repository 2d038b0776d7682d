/** Incompressible flow: a constraint on the velocities, which a pressure that it does not mention enforces. */
import {
  expand,
  linearForm,
  orderAlong,
  partial,
  substituteFields,
  totalOrder,
} from '../language/derivative.js';
import {
  add,
  coordinate,
  divide,
  type Expr,
  field,
  type FieldExpr,
  fieldsOf,
  isStatic,
  multiply,
  NO_ORDERS,
  number,
  raise,
  rewrite,
  subtract,
  ZERO,
} from '../language/expression.js';
import type { Condition } from './boundary.js';
import { givenValues, type Setting } from './constraints.js';
import { type Face, wallsOf } from './domain.js';
import type { Entry } from './entry.js';
import type { StateEquation } from './evolution.js';
import type { Flow } from './model.js';
import type { Statement } from './scope.js';

export interface FlowReading {
  readonly flow: Flow;
  /** With `level` for the pressure. */
  readonly stepped: StateEquation[];
  readonly conditions: Condition[];
  readonly warnings: string[];
}

const slopeOf = (name: string, axis: number): FieldExpr => field(name, raise(NO_ORDERS, axis));

function velocitiesIn(
  { residual, entry }: Statement,
  stepped: readonly StateEquation[],
  { domain }: Setting,
  pressure: string,
): string[] {
  const isPushed = (name: string): boolean =>
    stepped.some(
      ({ state, expanded }) =>
        state === field(name) && fieldsOf(expanded).some((term) => term.name === pressure),
    );
  const terms = fieldsOf(residual).filter(({ name }) => isPushed(name));
  const slopes = domain.map((_, axis) => terms.find((term) => term === slopeOf(term.name, axis)));
  const names = slopes.map((slope) => slope?.name ?? '');
  const form = linearForm(residual, (term) => terms.includes(term));
  const isContinuity =
    domain.length > 1 &&
    new Set(['', ...names]).size === domain.length + 1 &&
    terms.every(
      (term) => slopes.includes(term) || (totalOrder(term) === 0 && names.includes(term.name)),
    ) &&
    form &&
    [...form.coefficients.values()].every(isStatic);
  if (isContinuity) return names;
  return entry.fail(
    `this equation has no time derivative, and does not mention ${pressure}, which it would have to determine. ` +
      'That is possible only for continuity in two or three dimensions, as in u_x + v_y = 0, with no field or time in its factors',
  );
}

function pressureFactors(
  pressure: string,
  velocities: readonly string[],
  stepped: readonly StateEquation[],
): Expr[] {
  for (const { state, expanded, entry } of stepped) {
    const axis = state.time === 0 ? velocities.indexOf(state.name) : -1;
    for (const term of fieldsOf(expanded).filter(({ name }) => name === pressure)) {
      if (axis < 0 || term !== slopeOf(pressure, axis))
        entry.fail(
          `the pressure ${pressure} can stand only in the equation of each velocity, as its slope along that velocity`,
        );
      if (!isStatic(partial(expanded, term)))
        entry.fail(
          `the factor of the slope of ${pressure} cannot depend on a field or on time; write a change of density as buoyancy`,
        );
    }
  }
  return velocities.map((name, axis) =>
    partial(stepped.find(({ state }) => state === field(name))!.expanded, slopeOf(pressure, axis)),
  );
}

/** Transfinite interpolation of values on some faces (Gordon and Hall, 1973). */
function blended(values: readonly { face: Face; value: Expr }[], { domain }: Setting): Expr {
  return domain.reduce((level, { from, to }, axis) => {
    const own = values.filter(({ face }) => face.axis === axis);
    const along = divide(subtract(coordinate(axis), number(from)), number(to - from));
    const missing = own.map(({ face: { side }, value }) =>
      subtract(
        value,
        rewrite(level, (node) =>
          node === coordinate(axis) ? number(side ? to : from) : undefined,
        ),
      ),
    );
    // As a difference, a high ambient pressure takes no digits from the slope.
    const [first = ZERO, second] = missing;
    return add(level, add(first, second ? multiply(subtract(second, first), along) : ZERO));
  }, ZERO);
}

/** Sorts each face into closed and open, and gives the conditions that act on the other fields. */
function readFaces(
  pressure: string,
  velocities: readonly string[],
  stepped: readonly StateEquation[],
  model: Setting,
  entry: Entry,
): Pick<FlowReading, 'conditions' | 'warnings'> & { values: { face: Face; value: Expr }[] } {
  const [conditions, warnings, values] = [
    [] as Condition[],
    [] as string[],
    [] as { face: Face; value: Expr }[],
  ];
  const unused: string[] = [];
  for (const face of wallsOf(model.domain)) {
    const here = model.conditions.filter((condition) => condition.face.name === face.name);
    const onPressure = here.filter(({ residual }) =>
      fieldsOf(residual).some(({ name }) => name === pressure),
    );
    const [given] = givenValues(field(pressure), { ...model, conditions: onPressure });
    // A face's own pressure makes it an opening in the walls that "all" describes.
    const isOpening = given && !given.condition.fromAll && !given.condition.fromExact;
    const others = here.filter(
      (own) =>
        !onPressure.includes(own) && !(isOpening && own.fromAll && velocities.includes(own.field)),
    );
    conditions.push(...others);
    if (givenValues(field(velocities[face.axis]), { ...model, conditions: others }).length > 0) {
      if (onPressure.some(({ fromExact }) => !fromExact)) unused.push(face.name);
      continue;
    }
    onPressure
      .find((own) => own !== given?.condition)
      ?.entry.fail(
        `at ${face.name} the flow across the face is not given, so ${pressure} needs a value there, as in ${pressure} = 0, and no other condition`,
      );
    if (here.length === 0)
      entry.fail(
        `missing boundary condition: ${face.name} needs the velocity, or a value of ${pressure} if the flow passes freely`,
      );
    if (!given)
      warnings.push(
        `The flow across ${face.name} is not given, so that face is open, with ${pressure} = 0.`,
      );
    values.push({ face, value: given?.value ?? ZERO });
    for (const name of velocities) {
      const { expanded } = stepped.find(({ state }) => state === field(name))!;
      if (orderAlong(expanded, face.axis, name) < 2 || others.some(({ field }) => field === name))
        continue;
      conditions.push({
        face,
        field: name,
        residual: slopeOf(name, face.axis),
        entry,
        fromAll: false,
        fromExact: false,
      });
    }
  }
  if (unused.length > 0)
    warnings.push(
      `The conditions on ${pressure} at ${unused.join(', ')} are not used: where the flow across a face is given, the equations determine the pressure.`,
    );
  return { conditions, warnings, values };
}

export function readFlow(
  pressure: string,
  continuity: Statement,
  stepped: readonly StateEquation[],
  model: Setting,
  boundary: Entry,
): FlowReading {
  const { entry } = continuity;
  const residual = entry.blame(() => expand(continuity.residual));
  const velocities = velocitiesIn({ residual, entry }, stepped, model, pressure);
  const factors = pressureFactors(pressure, velocities, stepped);
  const { conditions, warnings, values } = readFaces(
    pressure,
    velocities,
    stepped,
    model,
    boundary,
  );
  const level = blended(values, model);
  const atLevel = (expression: Expr): Expr =>
    substituteFields(expression, new Map([[pressure, level]]));
  return {
    flow: {
      pressure,
      velocities,
      continuity: residual,
      factors,
      open: values.map(({ face }) => face),
      level,
      entry,
    },
    stepped: stepped.map((own) => ({
      ...own,
      rate: atLevel(own.rate),
      expanded: atLevel(own.expanded),
    })),
    conditions,
    warnings,
  };
}
