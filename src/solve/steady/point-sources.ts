/**
 * A point source on two axes, as a narrow Gaussian that elements can resolve. Beyond a few widths
 * Laplace's equation cannot tell them apart, by the mean value property, and others do by O(width²).
 */
import { brief } from '../../errors.js';
import { expand, partial, totalOrder } from '../../language/derivative.js';
import type { ParameterValues } from '../../language/evaluate.js';
import {
  apply,
  coordinate,
  divide,
  type Expr,
  fieldsOf,
  isApplied,
  multiply,
  negate,
  nodesOf,
  number,
  parameter,
  power,
  product,
  replace,
  subtract,
  sum,
  Uses,
  ZERO,
} from '../../language/expression.js';
import { parameterValues } from '../../model/constants.js';
import { coincide, type Extent } from '../../model/domain.js';
import { placeOf, pointSourceAxis } from '../../model/loads.js';
import type { Equilibrium } from '../../model/model.js';
import { mapModel } from '../../model/read.js';

/** As a share of the shorter side, by the number of places along an axis. More need more elements. */
const WIDTHS = [3e-4, 3e-3, 1e-2];
/** The same on a shape, whose grid is even. */
const WIDTH_ON_SHAPE = 0.03;
/** So many widths hold all of a Gaussian but 1e-11. */
const REACH = 5;

const deltasIn = (roots: readonly Expr[]): Expr[] =>
  nodesOf(roots).filter((node) => isApplied(node, 'delta'));

const swapped = (root: Expr, picks: (delta: Expr) => boolean, standIn: Expr): Expr =>
  replace(root, (node) => (isApplied(node, 'delta') && picks(node) ? standIn : undefined));

/** Whether each delta belongs to a point, not a line, and has a strength that no field changes. */
function arePoints({ equations, conditions }: Equilibrium): boolean {
  const unit = parameter('unit source');
  const isGiven = ({ residual }: { residual: Expr }): boolean =>
    !(
      partial(
        swapped(residual, () => true, unit),
        unit,
      ).uses & Uses.field
    );
  const isPoint = ({ residual }: { residual: Expr }): boolean =>
    [0, 1].every(
      (axis) =>
        deltasIn([swapped(residual, (own) => pointSourceAxis(own) === axis, ZERO)]).length === 0,
    );
  return [...equations, ...conditions].every(isGiven) && equations.every(isPoint);
}

function gaussian(axis: number, at: number, width: number, extent: Extent): Expr {
  const { from, to, periodic } = extent;
  const period = to - from;
  const inside = periodic ? at - period * Math.floor((at - from) / period) : at;
  const centres = (periodic ? [inside - period, inside, inside + period] : [at]).filter(
    (x) => x > from - REACH * width && x < to + REACH * width,
  );
  // A source on a wall gives all its strength to the inside.
  const halves = !periodic && [from, to].some((end) => coincide(at, end, extent)) ? 2 : 1;
  const bell = (x: number): Expr =>
    apply(
      'exp',
      negate(power(divide(subtract(coordinate(axis), number(x)), number(width)), number(2))),
    );
  return multiply(number(halves / (width * Math.sqrt(Math.PI))), sum(centres.map(bell)));
}

const spreadWarning = (width: number): string =>
  `The solution is infinite at a point source, so the source is spread over a radius of about ` +
  `${brief(width, 2)}. Values within ${brief(REACH * width, 2)} of it, and the estimate, are those of the spread source.`;

/** The change that spreads the model's point sources, and what to tell the user. Nothing if it cannot serve. */
export function spreadSources(
  model: Equilibrium,
  parameters: ParameterValues,
): { spread(root: Expr): Expr; warning: string } | undefined {
  const { domain, equations, conditions } = model;
  const deltas = deltasIn([...equations, ...conditions].map(({ residual }) => residual));
  if (domain.length !== 2 || deltas.length === 0) return undefined;
  const terms = fieldsOf(...equations.map(({ residual }) => expand(residual)));
  if (Math.max(...terms.map(totalOrder)) !== 2 || !arePoints(model)) return undefined;

  const places = domain.map((_, axis) => [
    ...new Set(
      deltas
        .filter((own) => pointSourceAxis(own) === axis)
        .map((own) => placeOf(own, parameters).at),
    ),
  ]);
  const share = WIDTHS[Math.max(...places.map(({ length }) => length)) - 1];
  if (!share) return undefined;
  const clearances = domain.flatMap((extent, axis) =>
    (extent.periodic ? [] : [extent.from, extent.to]).flatMap((end) =>
      places[axis]
        .filter((at) => !coincide(at, end, extent))
        .map((at) => Math.abs(at - end) / REACH),
    ),
  );
  const width = Math.min(...domain.map(({ from, to }) => share * (to - from)), ...clearances);
  return {
    spread: (root) =>
      replace(root, (node) => {
        const axis = pointSourceAxis(node);
        if (axis === undefined) return undefined;
        const { at, strength } = placeOf(node, parameters);
        return multiply(number(strength), gaussian(axis, at, width, domain[axis]));
      }),
    warning: spreadWarning(width),
  };
}

/** The model with Gaussians for its deltas if one stands at a pole, whose rows are conditions and take no source. */
export function spreadAtPoles(model: Equilibrium): Equilibrium {
  const { coordinates, domain, equations, conditions } = model;
  const parameters = parameterValues(model.parameters);
  const isAtPole = (delta: Expr): boolean =>
    Boolean(
      coordinates?.poles.some(({ face: { axis, side } }) => {
        const end = side ? domain[axis].to : domain[axis].from;
        const { at } = placeOf(delta, parameters);
        return axis === pointSourceAxis(delta) && coincide(at, end, domain[axis]);
      }),
    );
  const first = deltasIn([...equations, ...conditions].map(({ residual }) => residual)).find(
    isAtPole,
  );
  if (!first) return model;
  const isAngle = (axis: number): boolean =>
    ['azimuth', 'colatitude'].includes(coordinates!.roles[axis]);
  const lengths = domain.flatMap(({ from, to, name }, axis) =>
    isAngle(axis) || name === 't' ? [] : to - from,
  );
  const widthOn = (axis: number): number =>
    (model.outline ? WIDTH_ON_SHAPE : WIDTHS[0]) * (isAngle(axis) ? Math.PI : Math.min(...lengths));
  const spread = (node: Expr): Expr | undefined => {
    const axis = pointSourceAxis(node);
    if (axis === undefined) return undefined;
    const [{ at, strength }, width] = [placeOf(node, parameters), widthOn(axis)];
    const bell = multiply(number(strength), gaussian(axis, at, width, domain[axis]));
    if (!isAtPole(node)) return bell;
    // The delta is divided by the volume element, which this cancels. The factors keep its integral at 1.
    const density = coordinates!.densities[axis];
    if (isAngle(axis))
      return product([number(Math.sqrt(Math.PI) / width / (1 - width ** 2 / 6)), density, bell]);
    const factor = coordinates!.name === 'spherical' ? 2 / width ** 2 : Math.sqrt(Math.PI) / width;
    return product([number(factor), density, bell]);
  };
  return {
    ...mapModel(model, (root) => replace(root, spread)),
    warnings: [...model.warnings, spreadWarning(widthOn(pointSourceAxis(first)!))],
  };
}
