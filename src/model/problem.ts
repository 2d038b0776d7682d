/** Reads and checks a time-dependent problem. */
import type { Place } from '../errors.js';
import { nodesOf, Uses } from '../language/expression.js';
import { type Condition, readConditions } from './boundary.js';
import { Constants, type Parameter, readName } from './constants.js';
import { type Diagnostic, readDiagnostics } from './diagnostics.js';
import type { Entry } from './entry.js';
import { type StateEquation, toFirstOrder } from './evolution.js';
import {
  type Assignment,
  readAssignments,
  readExact,
  type Solution,
  stateName,
} from './formulas.js';
import { type Axis, readAxes, readAxisNames } from './grid.js';
import { findEvolvingFields, limitEquations, readScope, readStatement } from './scope.js';
import type { Source } from './source.js';
import { readTiming, type Timing } from './timing.js';

export interface Problem {
  readonly title?: string;
  readonly description?: string;
  readonly source?: string;
  readonly parameters: readonly Parameter[];
  /** Parameters that the grid or the time span was computed from. */
  readonly structural: ReadonlySet<string>;
  readonly axes: readonly Axis[];
  readonly fields: readonly string[];
  readonly states: readonly (StateEquation & { readonly initial: Assignment })[];
  readonly conditions: readonly Condition[];
  readonly exact: Solution;
  readonly diagnostics: readonly Diagnostic[];
  readonly timing: Timing;
  readonly seed: number;
  readonly warnings: readonly string[];
  /** Where to point when the trouble is a whole key. */
  readonly places: { readonly boundary: Place; readonly points: Place; readonly exact: Place };
}

const KEYS = [
  ...['title', 'description', 'source', 'parameters', 'define', 'domain', 'periodic', 'fields'],
  ...['equations', 'initial', 'boundary', 'exact', 'grid', 'time', 'seed', 'data', 'diagnostics'],
] as const;

const DEFAULT_POINTS = [
  { banded: 129, dense: 32 },
  { banded: 65, dense: 24 },
  { banded: 33, dense: 16 },
];

const optionalText = (entry?: Entry): string | undefined =>
  entry?.kind === 'empty' ? undefined : entry?.text();

export function readProblem({ root, overrides, arrays }: Source): Problem {
  const keys = root.keys(KEYS);
  const required = (key: (typeof KEYS)[number]): Entry =>
    keys[key] ?? root.fail(`the key "${key}" is missing`);
  const [domain, equationList, time] = [
    required('domain'),
    required('equations'),
    required('time'),
  ];

  limitEquations(equationList);
  const reserved = [...readAxisNames(domain), 't'];
  const constants = new Constants(keys.parameters, reserved, overrides.parameters);
  constants.admitDefinitions(keys.define);
  const grid = keys.grid?.keys(['points', 'basis', 'nodes']) ?? {};
  const points = overrides.points ?? grid.points;
  const basis = overrides.basis ?? grid.basis;
  const axes = readAxes({ domain, periodic: keys.periodic, ...grid, points, basis }, constants, {
    basis: 'cubic',
    points: DEFAULT_POINTS[reserved.length - 2],
  });
  const timing = readTiming(time, overrides, constants);

  const fields = keys.fields ? [] : findEvolvingFields(equationList.list(), keys.define, constants);
  for (const entry of keys.fields?.list() ?? []) {
    fields.push(readName(entry, (name) => fields.includes(name) || constants.values.has(name)));
  }
  if (fields.length === 0) {
    equationList.fail('no undeclared name carries a time derivative, as u does in u_t');
  }
  const clash = fields.find((name) => reserved.includes(name));
  if (clash) equationList.fail(`${clash} is a coordinate, so it cannot be a field`);

  const warnings = new Set<string>();
  const definitions = keys.define;
  const data = { names: keys.data, arrays };
  const scope = readScope({ axes, constants, fields, definitions, data, hasTime: true, warnings });
  const equations = equationList.list().map((entry) => readStatement(entry, scope));
  const evolution = equationList.blame(() =>
    toFirstOrder(fields, equations, equationList, axes.length, constants.values),
  );
  if (nodesOf(evolution.map(({ rate }) => rate)).some((node) => node.uses & Uses.random)) {
    warnings.add('random() in an equation is drawn once for each point: it is not noise in time.');
  }

  const exact = readExact(keys.exact, scope);
  const targets = evolution.map(({ state }) => state);
  const initial = readAssignments(keys.initial, targets, scope, exact);
  const states = evolution.map((equation) => ({
    ...equation,
    initial:
      initial.get(equation.state) ??
      (keys.initial ?? equation.entry).fail(
        `missing initial condition: add ${stateName(equation.state)} = ... under "initial"`,
      ),
  }));

  return {
    title: optionalText(keys.title),
    description: optionalText(keys.description),
    source: optionalText(keys.source),
    parameters: constants.parameters,
    structural: constants.structural,
    axes,
    fields,
    states,
    conditions: readConditions(keys.boundary, axes, scope, exact),
    exact,
    diagnostics: readDiagnostics(keys.diagnostics, scope, evolution),
    timing,
    seed: keys.seed ? constants.whole(keys.seed) : 0,
    warnings: [...warnings],
    places: {
      boundary: (keys.boundary ?? equationList).place(),
      points: (points ?? domain).place(),
      exact: (keys.exact ?? root).place(),
    },
  };
}
