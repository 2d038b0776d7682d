/** Whether the equations themselves would take a field past a value. */
import { expand, linearForm, totalOrder } from '../language/derivative.js';
import {
  divide,
  type Expr,
  field,
  fieldsOf,
  isApplied,
  multiply,
  NO_ORDERS,
  number,
  raise,
  replace,
  Uses,
  ZERO,
} from '../language/expression.js';
import { bounder, EVERYTHING, type Range } from '../language/interval.js';
import type { Condition } from './boundary.js';
import { parameterValues } from './constants.js';
import type { Face } from './domain.js';
import type { Evolution } from './model.js';

/** An expression where one field is level at a value, without what the slopes of any field add. */
const atLevel = (root: Expr, name: string, value: number): Expr =>
  replace(root, (node) => {
    if (isApplied(node, 'derivative')) return node.uses & Uses.field ? ZERO : expand(node);
    if (node.kind !== 'field') return undefined;
    return totalOrder(node) > 0 ? ZERO : node === field(name) ? number(value) : undefined;
  });

/** The slope out through its face that a condition asks for while its field is at a value. */
function outwardSlope({ residual, face, field: name }: Condition, value: number): Expr {
  const slope = field(name, raise(NO_ORDERS, face.axis));
  if (!fieldsOf(residual).includes(slope)) return ZERO;
  const form = linearForm(residual, (term) => term === slope);
  const [rest, factor] = [form?.rest ?? residual, form?.coefficients.get(slope) ?? field('')].map(
    (part) => atLevel(part, name, value),
  );
  return multiply(number(face.side ? -1 : 1), divide(rest, factor));
}

/**
 * Whether a source, or a flux that is given at a wall, may take a field down past its least value
 * (`side` 0) or up past its greatest (1), while all fields are within `ranges`. It errs towards yes.
 */
export function mayPush(
  model: Evolution,
  name: string,
  side: number,
  ranges: ReadonlyMap<string, Range>,
  isClosed: (face: Face) => boolean = () => false,
): boolean {
  const value = ranges.get(name)![side];
  if (!Number.isFinite(value)) return false;
  const parameters = parameterValues(model.parameters);
  const pushes = (rate: Expr, face?: Face): boolean => {
    const [[low, high]] = bounder([rate])((leaf): Range => {
      if (leaf.kind === 'field') return (leaf.time === 0 && ranges.get(leaf.name)) || EVERYTHING;
      if (leaf.kind === 'time') return [model.timing.start, model.timing.end];
      if (leaf.kind === 'random') return [0, 1];
      if (leaf.kind === 'parameter')
        return [parameters.get(leaf.name)!, parameters.get(leaf.name)!];
      if (leaf.kind !== 'coordinate') return EVERYTHING;
      const { from, to } = model.domain[leaf.axis];
      return face?.axis !== leaf.axis ? [from, to] : face.side ? [to, to] : [from, from];
    });
    return side ? high > 0 : low < 0;
  };
  const { rate } = model.states.find(({ state }) => state === field(name))!;
  return (
    pushes(atLevel(rate, name, value)) ||
    model.conditions.some(
      (own) =>
        own.field === name && !isClosed(own.face) && pushes(outwardSlope(own, value), own.face),
    )
  );
}
