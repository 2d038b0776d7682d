/** The key `diagnostics`: named integrals over the domain. */
import { type Expr, fieldsOf } from '../language/expression.js';
import type { Scope } from '../language/resolve.js';
import type { Entry } from './entry.js';
import type { StateEquation } from './evolution.js';
import { stateName } from './formulas.js';
import { readExpression } from './scope.js';

export interface Diagnostic {
  readonly name: string;
  readonly integrand: Expr;
  readonly entry: Entry;
}

export function readDiagnostics(
  list: Entry | undefined,
  scope: Scope,
  states: readonly StateEquation[],
): Diagnostic[] {
  return (list?.members() ?? []).map(({ key, value: entry }) => {
    const integrand = readExpression(entry, scope);
    const rate = fieldsOf(integrand).find(({ name, time }) =>
      states.every(({ state }) => state.name !== name || state.time !== time),
    );
    if (rate)
      entry.fail(`an integrand cannot use ${stateName(rate)}; write out its equation instead`);
    return { name: key.text(), integrand, entry };
  });
}
