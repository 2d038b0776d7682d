/** The key `time.stop`. */
import {
  apply,
  type Expr,
  type FieldExpr,
  fieldsOf,
  negate,
  subtract,
} from '../language/expression.js';
import { type Inequality, type Logic, parseInequalities } from '../language/inequality.js';
import { isScalar, throughIntegrals } from '../language/integrals.js';
import { resolve, type Scope } from '../language/resolve.js';
import type { Entry } from './entry.js';
import { refuseNoise } from './noise.js';

export interface Stop {
  /** The run ends when this rises above 0. Without it, that is when the fields have become steady. */
  readonly margin?: Expr;
  /** The fields and the derivatives that it has. */
  readonly terms: readonly FieldExpr[];
  /** In a second solution, which follows the first to where that stopped. */
  readonly isIdle?: boolean;
  readonly entry: Entry;
}

const EXAMPLE = 'as in integral(u) < 0.5 or max(u) > 100';

/** `substitute` takes out the fields that an equation gives outright. */
export function readStop(entry: Entry, scope: Scope, substitute: (root: Expr) => Expr): Stop {
  const text = entry.text(`"steady", or an inequality, ${EXAMPLE}`);
  if (/^\s*steady([ -]state)?\s*$/i.test(text)) return { terms: [], entry };
  if (!/[<>≤≥]/.test(text)) entry.fail(`expected "steady", or an inequality, ${EXAMPLE}`);
  const marginOf = (logic: Logic<Inequality>): Expr => {
    if (logic.kind === 'not') return negate(marginOf(logic.part));
    if (logic.kind === 'simple')
      return subtract(resolve(logic.simple.greater, scope), resolve(logic.simple.less, scope));
    const operation = logic.kind === 'and' ? 'min' : 'max';
    return logic.parts.map(marginOf).reduce((a, b) => apply(operation, a, b));
  };
  const margin = entry.blame(() =>
    substitute(marginOf(parseInequalities(text, scope.functions ?? []))),
  );
  refuseNoise(margin, entry);
  if (!isScalar(margin)) {
    entry.fail(
      `this has a value at each point, but a stop needs one for the whole domain, ${EXAMPLE}`,
    );
  }
  return { margin, terms: fieldsOf(throughIntegrals(margin)), entry };
}
