import { type Expr, nodesOf } from '../../../src/language/expression.js';
import { throughIntegrals } from '../../../src/language/integrals.js';
import type { Evolution } from '../../../src/model/model.js';

/** The parameters that act through the initial state alone, so that only a restart shows them. */
export function startingParameters({
  parameters,
  states,
  conditions,
  noise,
}: Evolution): Set<string> {
  const behind = (roots: readonly Expr[]): string[] => {
    const used = new Set<string>();
    const add = (more: readonly Expr[]): void => {
      for (const node of nodesOf(more.map(throughIntegrals)))
        if (node.kind === 'parameter') used.add(node.name);
    };
    add(roots);
    // A formula uses only earlier parameters, so one pass backwards finds them all.
    for (const { name, formula } of parameters.toReversed()) if (used.has(name)) add([formula]);
    return [...used];
  };
  const acting = behind([
    ...states.map(({ rate }) => rate),
    ...conditions.map(({ residual }) => residual),
    ...(noise?.terms.flat() ?? []).flatMap(({ factor, flux }) =>
      flux ? [factor, flux.outer] : factor,
    ),
  ]);
  const starting = behind(states.map(({ initial }) => initial.formula));
  return new Set(starting.filter((name) => !acting.includes(name)));
}
