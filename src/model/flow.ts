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
  isUniform,
  multiply,
  NO_ORDERS,
  normal,
  number,
  raise,
  rewrite,
  subtract,
  sum,
  ZERO,
} from '../language/expression.js';
import type { Condition } from './boundary.js';
import { givenValues, type Setting } from './constraints.js';
import { type Face, wallsOf } from './domain.js';
import type { Entry } from './entry.js';
import type { StateEquation } from './evolution.js';
import type { Flow, Model } from './model.js';
import { plainConditions } from './reduce.js';
import type { Statement } from './scope.js';
import type { ShapeCondition, Shaped } from './shape/conditions.js';

export interface FlowReading {
  readonly flow: Flow;
  /** With `level` for the pressure. */
  readonly stepped: StateEquation[];
  readonly conditions: Condition[];
  readonly outline?: Shaped;
  readonly warnings: string[];
}

type Unknowns = Pick<Flow, 'pressure' | 'velocities'>;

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

type Written = Omit<Condition, 'face'>;

/** A face of the box or of a shape, as a flow sees it. */
interface Side<Own extends Written> {
  readonly name: string;
  readonly conditions: readonly Own[];
  /** The first of some conditions that gives the pressure. */
  pressureIn(conditions: readonly Own[]): { condition: Own; value: Expr } | undefined;
  isClosedBy(conditions: readonly Own[]): boolean;
  /** The condition that a velocity has no slope across the face, if its equation needs one. */
  levelling(velocity: string): Own[];
}

interface Sorted<Own> {
  readonly conditions: Own[];
  readonly warnings: string[];
  readonly openings: Map<string, Expr>;
}

/** Sorts each face into closed and open, and gives the conditions that act on the other fields. */
function sortFaces<Own extends Written>(
  sides: readonly Side<Own>[],
  { pressure, velocities }: Unknowns,
  entry: Entry,
): Sorted<Own> {
  const sorted: Sorted<Own> = { conditions: [], warnings: [], openings: new Map() };
  const { conditions, warnings, openings } = sorted;
  const unused: string[] = [];
  for (const side of sides) {
    const here = side.conditions;
    const onPressure = here.filter(({ residual }) =>
      fieldsOf(residual).some(({ name }) => name === pressure),
    );
    const given = side.pressureIn(onPressure);
    // A face's own pressure makes it an opening in the walls that "all" describes.
    const isOpening = given && !given.condition.fromAll && !given.condition.fromExact;
    const others = here.filter(
      (own) =>
        !onPressure.includes(own) && !(isOpening && own.fromAll && velocities.includes(own.field)),
    );
    conditions.push(...others);
    if (side.isClosedBy(others)) {
      if (onPressure.some(({ fromExact }) => !fromExact)) unused.push(side.name);
      continue;
    }
    onPressure
      .find((own) => own !== given?.condition)
      ?.entry.fail(
        `at ${side.name} the flow across the face is not given, so ${pressure} needs a value there, as in ${pressure} = 0, and no other condition`,
      );
    if (here.length === 0)
      entry.fail(
        `missing boundary condition: ${side.name} needs the velocity, or a value of ${pressure} if the flow passes freely`,
      );
    if (!given)
      warnings.push(
        `The flow across ${side.name} is not given, so that face is open, with ${pressure} = 0.`,
      );
    openings.set(side.name, given?.value ?? ZERO);
    for (const name of velocities)
      if (!others.some(({ field }) => field === name)) conditions.push(...side.levelling(name));
  }
  if (unused.length > 0)
    warnings.push(
      `The conditions on ${pressure} at ${unused.join(', ')} are not used: where the flow across a face is given, the equations determine the pressure.`,
    );
  return sorted;
}

type Faces = Pick<FlowReading, 'conditions' | 'outline' | 'warnings'> &
  Pick<Flow, 'openings' | 'level'>;

function readBoxFaces(
  unknowns: Unknowns,
  stepped: readonly StateEquation[],
  model: Setting,
  entry: Entry,
): Faces {
  const faces = wallsOf(model.domain);
  const valuesOf = (
    name: string,
    conditions: readonly Condition[],
  ): ReturnType<typeof givenValues> => givenValues(field(name), { ...model, conditions });
  const sides = faces.map((face): Side<Condition> => ({
    name: face.name,
    conditions: model.conditions.filter((own) => own.face.name === face.name),
    pressureIn: (conditions) => valuesOf(unknowns.pressure, conditions)[0],
    isClosedBy: (conditions) => valuesOf(unknowns.velocities[face.axis], conditions).length > 0,
    levelling: (name) => {
      const { expanded } = stepped.find(({ state }) => state === field(name))!;
      if (orderAlong(expanded, face.axis, name) < 2) return [];
      const residual = slopeOf(name, face.axis);
      return [{ face, field: name, residual, entry, fromAll: false, fromExact: false }];
    },
  }));
  const sorted = sortFaces(sides, unknowns, entry);
  const values = faces
    .filter(({ name }) => sorted.openings.has(name))
    .map((face) => ({ face, value: sorted.openings.get(face.name)! }));
  return { ...sorted, level: blended(values, model) };
}

/** Only a grid shows whether a face that has no condition is part of the outline. */
function readShapeFaces(
  unknowns: Unknowns,
  outline: Shaped,
  { domain }: Setting,
  entry: Entry,
): Faces {
  const { pressure, velocities } = unknowns;
  const sides = [...new Set(outline.conditions.map(({ face }) => face))].map(
    (face): Side<ShapeCondition> => {
      const here = outline.conditions.filter((own) => own.face === face);
      const axis = wallsOf(domain).find(({ name }) => name === face)?.axis;
      const across = axis === undefined ? velocities : [velocities[axis]];
      return {
        name: face,
        conditions: here,
        pressureIn: (conditions) =>
          conditions.flatMap((condition) => {
            const [plain] = plainConditions([condition.residual], 0);
            return plain?.term === field(pressure) ? { condition, value: plain.value } : [];
          })[0],
        isClosedBy: (conditions) =>
          conditions.some(({ residual }) => {
            const terms = fieldsOf(residual).filter(({ name }) => velocities.includes(name));
            return (
              terms.every((term) => totalOrder(term) === 0) &&
              terms.some(({ name }) => across.includes(name))
            );
          }),
        levelling: (name) => {
          const residual =
            axis === undefined
              ? sum(domain.map((_, k) => multiply(normal(k), slopeOf(name, k))))
              : slopeOf(name, axis);
          const fromAll = here.every((own) => own.fromAll);
          return [{ face, field: name, residual, entry, fromAll, fromExact: false }];
        },
      };
    },
  );
  const { conditions, warnings, openings } = sortFaces(sides, unknowns, entry);
  const level = [...openings.values()].find(isUniform) ?? ZERO;
  return { conditions: [], outline: { ...outline, conditions }, warnings, openings, level };
}

/** What a shape cannot serve. */
function checkOnShape(
  continuity: Statement,
  velocities: readonly string[],
  stepped: readonly StateEquation[],
): void {
  for (const { name, time } of fieldsOf(continuity.residual)) {
    if (!stepped.some(({ state }) => state.name === name && state.time === time))
      continuity.entry.fail(
        `on a shape, continuity cannot use ${name}, which has no time derivative of its own`,
      );
  }
  for (const name of velocities) {
    const { expanded, entry } = stepped.find(({ state }) => state === field(name))!;
    if (!fieldsOf(expanded).some((term) => term.name === name && totalOrder(term) > 1))
      entry.fail(`a flow on a shape needs its viscosity. Add it, as + nu*lap(${name})`);
  }
}

export function readFlow(
  pressure: string,
  continuity: Statement,
  stepped: readonly StateEquation[],
  model: Setting & Pick<Model, 'outline'>,
  boundary: Entry,
): FlowReading {
  const { entry } = continuity;
  const residual = entry.blame(() => expand(continuity.residual));
  const velocities = velocitiesIn({ residual, entry }, stepped, model, pressure);
  const factors = pressureFactors(pressure, velocities, stepped);
  const unknowns = { pressure, velocities };
  if (model.outline) checkOnShape({ residual, entry }, velocities, stepped);
  const { conditions, outline, warnings, openings, level } = model.outline
    ? readShapeFaces(unknowns, model.outline, model, boundary)
    : readBoxFaces(unknowns, stepped, model, boundary);
  const atLevel = (expression: Expr): Expr =>
    substituteFields(expression, new Map([[pressure, level]]));
  return {
    flow: {
      pressure,
      velocities,
      continuity: residual,
      factors,
      open: wallsOf(model.domain).filter(({ name }) => openings.has(name)),
      openings,
      level,
      entry,
    },
    stepped: stepped.map((own) => ({
      ...own,
      rate: atLevel(own.rate),
      expanded: atLevel(own.expanded),
    })),
    conditions,
    outline,
    warnings,
  };
}
