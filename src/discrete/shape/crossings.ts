/** What an equation carries across the cells of a shape, besides what it diffuses. */
import { partial, totalOrder } from '../../language/derivative.js';
import {
  apply,
  divide,
  type Expr,
  field,
  type FieldExpr,
  fieldsOf,
  multiply,
  NO_ORDERS,
  number,
  raise,
  replace,
  subtract,
  sum,
  ZERO,
} from '../../language/expression.js';
import type { Problem } from '../problem.js';

/** A wave whose frequency goes with the square of its wavenumber gains so many times faster than a plain one. */
const DISPERSIVE = 4;

/** How often in unit time a state's waves cross a cell, or its flow does where that outweighs its diffusion. */
export function crossingsOf({ states }: Problem, state: number, spacings: readonly number[]): Expr {
  const { state: own, expanded } = states[state];
  const isOwn = (node: Expr): boolean => node.kind === 'field' && node.name === own.name;
  // The chain rule turns a diffusion that follows the field into squared slopes, which are no flow.
  const isNonlinear = spacings.some((_, axis) =>
    fieldsOf(partial(expanded, field(own.name, raise(NO_ORDERS, axis, 2)))).some(isOwn),
  );
  const plain = (factor: Expr): Expr =>
    replace(factor, (node) =>
      isNonlinear && isOwn(node)
        ? node === own
          ? apply('abs', own)
          : totalOrder(node as FieldExpr) > 0
            ? ZERO
            : node
        : undefined,
    );
  const perCell = ({ name, time }: FieldExpr, order: number): Expr =>
    spacings
      .map((spacing, axis) =>
        divide(
          apply('abs', plain(partial(expanded, field(name, raise(NO_ORDERS, axis, order), time)))),
          number(spacing ** order),
        ),
      )
      .reduce((a, b) => (a === ZERO || a === b ? b : apply('max', a, b)));
  const others = states
    .filter((other) => other.state !== own && !other.role)
    .map((other) => other.state);
  const coupled = (time: number): Expr =>
    sum(others.filter((other) => other.time === time).map((other) => perCell(other, 2)));
  if (own.time > 0) return apply('sqrt', coupled(own.time - 1));
  const diffused = perCell(own, 2);
  const beyond = (rate: Expr): Expr =>
    rate === ZERO ? ZERO : apply('max', subtract(rate, diffused), ZERO);
  // Two fields that diffuse only each other, as the parts of a wave function do, are a wave too.
  return sum([
    beyond(perCell(own, 1)),
    diffused === ZERO ? multiply(number(DISPERSIVE), coupled(0)) : ZERO,
  ]);
}

/** Whether some field has second derivatives that do not diffuse it. */
export const carriesWaves = ({ states }: Problem): boolean =>
  states.some(({ state, expanded, role }) => {
    const second = fieldsOf(expanded).filter((term) => totalOrder(term) === 2);
    const isDiffused = second.some(({ name, time }) => name === state.name && time === state.time);
    const isStepped = (term: FieldExpr): boolean =>
      !states.some((other) => other.role && other.state.name === term.name);
    return !role && !isDiffused && second.some(isStepped);
  });
