/** Reads and checks a steady problem that is given by its equations. */
import { parameter } from '../../../language/expression.js';
import { Constants, readName } from '../../../model/constants.js';
import type { Entry } from '../../../model/entry.js';
import { limitEquations } from '../../../model/scope.js';
import type { Source } from '../../../model/source.js';
import { Span } from '../collocation/mesh.js';
import type { CollocationProblem } from '../collocation/problem.js';
import { checkProblem, solveProblem } from '../collocation/solve.js';
import { type Model, requireRoom, volume } from '../solver.js';
import { readFields } from './fields.js';
import { Grid, readDomainNames } from './grid.js';
import {
  exactFunctions,
  HEADING_KEYS,
  readCount,
  readHeading,
  refuseTimeOverrides,
} from './heading.js';
import { distinctCuts, jumpPlaces, readElements, readJoinPlaces } from './joins.js';
import { projectLoad } from './loads.js';
import { type Context, readStatements } from './statements.js';
import { firstOrderInTime } from './time-axis.js';

/** The last three are known only so that a misspelling of one gets its suggestion. */
const KEYS = [
  ...HEADING_KEYS,
  ...['domain', 'periodic', 'fields', 'equations', 'initial', 'boundary', 'exact', 'grid'],
  ...['eigenvalue', 'joins', 'loads', 'outputs', 'data', 'seed', 'time', 'beam', 'plate'],
] as const;
const GRID_KEYS = ['points', 'basis', 'nodes', 'elements', 'replace', 'form'] as const;

const USUAL_COUNT = 6;
/** Elements in time are solved one by one, but all their values are kept. */
const MAX_VALUES = 2 ** 23;

function readEigenvalue(
  entry: Entry | undefined,
  constants: Constants,
  reserved: readonly string[],
): { name?: string; count: number } {
  if (!entry) return { count: 0 };
  const keys = entry.kind === 'text' ? { name: entry } : entry.keys(['name', 'count']);
  const name = readName(
    keys.name ?? entry.fail('the key "name" is missing: which name is the eigenvalue?'),
    (name) => reserved.includes(name) || constants.declared.has(name),
  );
  return { name, count: keys.count ? readCount(keys.count, constants) : USUAL_COUNT };
}

export function readEquations({ root, overrides, arrays }: Source): Model {
  const keys = root.keys(KEYS);
  keys.time?.fail('a problem with the key "time" is not steady; run it as a simulation');
  refuseTimeOverrides(overrides);
  const [domain, equations] = (['domain', 'equations'] as const).map(
    (key) => keys[key] ?? root.fail(`the key "${key}" is missing`),
  );
  limitEquations(equations);
  const names = readDomainNames(domain);
  const hasTime = names.includes('t');
  const constants = new Constants(keys.parameters, names, overrides.parameters);
  constants.admitDefinitions(keys.define);
  const heading = readHeading(keys, constants);
  const { name: eigenvalue, count } = readEigenvalue(keys.eigenvalue, constants, names);
  if (eigenvalue) constants.parameters.push({ name: eigenvalue, formula: parameter(eigenvalue) });

  const settings = keys.grid?.keys(GRID_KEYS) ?? {};
  const [points, basis] = [overrides.points ?? settings.points, overrides.basis ?? settings.basis];
  // A line needs about three points for each eigenvalue that it is to resolve.
  const firstPoints = names.length === 1 && count > 7 ? 2 * Math.ceil(1.2 * count) + 5 : undefined;
  const grid = new Grid(
    { domain, periodic: keys.periodic, ...settings, points, basis },
    constants,
    { firstPoints, projectsLoads: Boolean(keys.loads) },
  );
  const last = grid.axes.at(-1)!;
  const marches = hasTime && !last.periodic;
  if (marches) keys.eigenvalue?.fail('an eigenvalue problem has no initial values, so no axis t');
  if (names.length > 1 || hasTime)
    keys.joins?.fail('joins are for a domain with one axis in space');
  if (names.length > 1 && !marches)
    settings.elements?.fail('elements are for a single axis, or for t');
  if (last.periodic)
    (keys.joins ?? settings.elements)?.fail('a periodic axis cannot have elements');
  const joins = readJoinPlaces(keys.joins, last, constants);

  const declared = [...names, ...constants.parameters.map(({ name }) => name)];
  const loads = new Map<string, Entry>();
  for (const { key, value } of keys.loads?.members() ?? []) {
    loads.set(
      readName(key, (name) => declared.includes(name) || loads.has(name)),
      value,
    );
  }
  const fields = readFields(keys, equations, [...declared, ...loads.keys()]);
  const pointsEntry = points ?? settings.elements ?? domain;

  const warnings = new Set<string>();
  const context: Context = {
    keys: { ...keys, equations },
    constants,
    fields,
    loads: [...loads.keys()],
    arrays,
    hasTime,
    joins,
    warnings,
  };
  const uncut = readStatements(context, grid.axes, []);
  // With the grid left to us, elements meet at the steps and kinks of the data.
  const mayCut = names.length === 1 && !hasTime && !last.periodic && !grid.fixed && !keys.loads;
  const rough = mayCut ? uncut.equations.map(({ residual }) => residual) : [];
  const cuts = distinctCuts(
    [
      ...readElements(settings.elements, last, constants),
      ...joins.map(({ at }) => at),
      ...jumpPlaces(rough, constants.values),
    ],
    last,
  );
  const nodes = (points: readonly number[]): number =>
    volume(points) * (marches ? 1 : cuts.length + 1);
  requireRoom(fields.length * nodes(grid.points), grid.points, pointsEntry.place());
  if (marches && fields.length * nodes(grid.points) * (cuts.length + 1) > MAX_VALUES) {
    settings.elements!.fail(`too many elements: the solution would have over ${MAX_VALUES} values`);
  }

  const problemWith = (points: readonly number[]): CollocationProblem => {
    const axes = grid.axesWith(points);
    const spans = axes.map((axis, k) =>
      Span.cut(names[k], axis, k === axes.length - 1 ? cuts : []),
    );
    const problem: CollocationProblem = {
      ...readStatements(context, axes, marches ? [] : cuts),
      spans,
      marches,
      fields,
      parameters: constants.values,
      tables: new Map(
        [...loads].map(([name, entry]) => [name, projectLoad(entry, spans, constants)]),
      ),
      eigenvalue,
      replaced: grid.replaced(settings.replace, points),
      form: {
        name: settings.form?.choice('form', ['auto', 'strong', 'weak']) ?? 'auto',
        entry: settings.form,
      },
      seed: keys.seed ? constants.whole(keys.seed) : 0,
      entries: { equations, boundary: keys.boundary ?? equations, points: pointsEntry },
    };
    const repeats = marches && cuts.length > 0 && !problem.replaced.at(-1);
    return repeats ? firstOrderInTime(problem) : problem;
  };
  const first = problemWith(grid.points);
  const unknowns = (points: readonly number[]): number => first.fields.length * nodes(points);
  requireRoom(unknowns(grid.points), grid.points, pointsEntry.place());
  for (const warning of checkProblem(first)) warnings.add(warning);
  return {
    outline: {
      ...heading,
      analysis: eigenvalue ? 'eigenvalue' : 'static',
      domain: grid.domain,
      points: grid.points,
      warnings: [...warnings],
    },
    fixed: grid.fixed,
    primary: fields,
    count,
    exact: exactFunctions(uncut.exact, constants),
    advice:
      names.length > 1 && !marches
        ? 'Use more points; a jump in the data or a singular corner slows convergence.'
        : 'Use more points, or elements that meet where the solution is rough.',
    unknowns,
    solve: (points, count, near) => solveProblem(problemWith(points), count, near),
  };
}
