/** Reads and checks a problem in time. */
import {
  type Expr,
  field,
  fieldsOf,
  multiply,
  negate,
  NO_ORDERS,
  number,
  replace,
  TIME,
  Uses,
} from '../language/expression.js';
import { readBounds } from './bounds.js';
import { toFirstOrder } from './evolution.js';
import { readAssignments, stateName } from './formulas.js';
import { defaultsInTime, Grids } from './grid.js';
import type { Evolution } from './model.js';
import { mapModel, readModel } from './read.js';
import type { Source } from './source.js';
import { readTiming } from './timing.js';

export function readEvolution(source: Source): Evolution {
  const time = source.root.get('time') ?? source.root.fail('the key "time" is missing');
  const { keys, settings, constants, scope, model } = readModel(source, true);
  const steady = [
    keys.eigenvalue,
    keys.joins,
    keys.beam,
    keys.plate,
    settings.elements,
    settings.replace,
    settings.form,
  ].find(Boolean);
  steady?.fail(`${steady.path} is for a steady problem, but this one has the key "time"`);
  const timing = readTiming(time, source.overrides, constants);

  const { fields, equations, domain, exact } = model;
  const evolution = keys.equations.blame(() =>
    toFirstOrder(fields, equations, keys.equations, domain.length, constants.values),
  );
  const targets = evolution.map(({ state }) => state);
  const initial = readAssignments(keys.initial, targets, scope, exact);
  for (const [kind, quantities] of [
    ['an integrand', model.diagnostics],
    ['an output', model.outputs],
  ] as const) {
    for (const { value, entry } of quantities) {
      const rate = fieldsOf(value).find(
        ({ name, time }) => !targets.includes(field(name, NO_ORDERS, time)),
      );
      if (rate) entry.fail(`${kind} cannot use ${stateName(rate)}; write out its equation instead`);
    }
  }

  // Backward in time the clock is −t. A velocity stays the derivative by t.
  const sign = number(timing.direction);
  const onClock = (expression: Expr): Expr =>
    timing.direction > 0
      ? expression
      : replace(expression, (node) => (node === TIME ? negate(TIME) : undefined));
  const states = evolution.map((equation) => {
    const { formula, entry } =
      initial.get(equation.state) ??
      (keys.initial ?? equation.entry).fail(
        `missing initial condition: add ${stateName(equation.state)} = ... under "initial"`,
      );
    const [rate, expanded] = [equation.rate, equation.expanded].map((own) =>
      multiply(sign, onClock(own)),
    );
    return { ...equation, rate, expanded, initial: { formula: onClock(formula), entry } };
  });
  const isRandom = states.some(({ rate }) => rate.uses & Uses.random);
  return {
    ...mapModel(model, onClock),
    states,
    timing,
    bounds: readBounds(keys.bounds, states, constants),
    namesTolerance: Boolean(source.overrides.tolerance ?? time.get('tolerance')),
    grids: new Grids(domain, settings, constants, defaultsInTime(domain.length)),
    warnings: isRandom
      ? ['random() in an equation is drawn once for each point: it is not noise in time.']
      : [],
  };
}
