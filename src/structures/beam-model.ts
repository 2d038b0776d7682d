/** A beam, lowered to equations on elements that meet wherever something changes. */
import { evaluate } from '../language/evaluate.js';
import { multiply, number, ONE, parameter, ZERO } from '../language/expression.js';
import type { Source } from '../problem/source.js';
import { Span } from '../steady/collocation/mesh.js';
import type { CollocationProblem } from '../steady/collocation/problem.js';
import { checkProblem, solveProblem } from '../steady/collocation/solve.js';
import { type Model, requireRoom } from '../steady/model.js';
import { Grid } from '../steady/reading/grid.js';
import {
  coincide,
  distinctCuts,
  type Interval,
  jumpPlaces,
  readElements,
} from '../steady/reading/joins.js';
import {
  BEAM_KEYS,
  plainStation,
  readProperties,
  readSegments,
  readStations,
  readTheory,
} from './beam.js';
import { beamEquations, endCondition, freedomsAt, joinConditions } from './beam-equations.js';
import { records, Structure } from './structure.js';

/** The eigenvalue's name in messages. With its space, it cannot be a name of the user's. */
const EIGENVALUE = 'the eigenvalue';
const OUTPUTS = { deflection: 'deflection', slope: 'slope', moment: 'M', shear: 'V' };
const GRADIENT_OUTPUTS = { ...OUTPUTS, curvature: 'curvature', higher_moment: 'H' };

/** More cuts beside each one, for the layers exp(−x/g) of the gradient theory. */
function withLayers(cuts: readonly number[], g: number, whole: Interval): number[] {
  const ends = [whole.from, ...cuts, whole.to];
  const layers = ends.slice(1).flatMap((to, k) => {
    const widths = [6 * g, 30 * g].filter((width) => width < (to - ends[k]) / 4);
    return widths.flatMap((width) => [ends[k] + width, to - width]);
  });
  return distinctCuts([...cuts, ...layers], whole);
}

export function beamModel(source: Source): Model {
  const structure = new Structure(source, 'beam', ['x']);
  const { body: entry, constants } = structure;
  const keys = entry.keys(BEAM_KEYS);
  const length = keys.length ? constants.positive(keys.length) : 1;
  const whole = { from: 0, to: length };
  const { analysis, count } = structure.analysis(keys);
  const stations = readStations(structure, keys, length);
  const segments = readSegments(structure, keys, length);
  const stated = readTheory(keys, segments);
  const g = structure.gradientLength(keys['gradient-length'], length);
  const theory = stated === 'strain-gradient' && g === 0 ? 'euler-bernoulli' : stated;

  const settings = structure.keys.grid?.keys(['points', 'basis', 'nodes', 'elements']) ?? {};
  const { points = settings.points, basis = settings.basis } = source.overrides;
  const domain = structure.domain([length]);
  const grid = new Grid(
    { ...settings, domain, points, basis },
    constants,
    11 + 2 * Math.floor(count / 2),
  );
  const parts = [{ ...whole, given: keys }, ...segments];
  const properties = readProperties(
    structure,
    structure.scope(grid),
    parts,
    analysis === 'buckling',
  );
  const loaded =
    parts.some(({ given }) => given.load) ||
    records(keys.stations).some((station) => station.get('force') ?? station.get('moment'));
  structure.checkLoads(loaded, analysis === 'static');

  const squared = analysis === 'vibration' ? parameter(EIGENVALUE) : ZERO;
  const beam = entry.blame(() =>
    beamEquations(theory, {
      EI: properties.EI,
      GA: properties.GA,
      J: multiply(squared, properties.mass),
      R: multiply(squared, properties['rotary-inertia']),
      k: properties.foundation,
      P: multiply(analysis === 'buckling' ? parameter(EIGENVALUE) : ONE, properties.compression),
      q: analysis === 'static' ? properties.load : ZERO,
      g: number(g),
      L: number(length),
      EI0: number(
        evaluate(properties.EI, { parameters: constants.values, at: [length * (24.5 / 97)] }),
      ),
    }),
  );
  const places = [
    ...stations.map(({ at }) => at),
    ...segments.flatMap(({ from, to }) => [from, to]),
    ...jumpPlaces(Object.values(properties), constants.values),
  ];
  const cuts = distinctCuts(
    [
      ...withLayers(distinctCuts(places, whole), g, whole),
      ...readElements(settings.elements, whole, constants),
    ],
    whole,
  );
  const unknowns = ([points]: readonly number[]): number =>
    beam.fields.length * points * (cuts.length + 1);
  const pointsEntry = points ?? settings.elements ?? entry;
  requireRoom(unknowns(grid.points), grid.points, pointsEntry.place());

  const freedoms = (x: number): ReturnType<typeof freedomsAt> => {
    const station = stations.find(({ at }) => coincide(at, x, whole)) ?? plainStation(x);
    return freedomsAt(station, beam, squared, analysis === 'static', x === 0 || x === length);
  };
  const reported = Object.entries(theory === 'strain-gradient' ? GRADIENT_OUTPUTS : OUTPUTS);
  const lowered = {
    marches: false,
    fields: beam.fields,
    equations: beam.equations.map((residual) => ({ residual, entry })),
    constraints: ([0, 1] as const).flatMap((side) =>
      freedoms(side * length).map((freedom, k) => {
        return {
          residual: endCondition(freedom, side),
          entry,
          axis: 0,
          side,
          field: beam.fields[k],
        };
      }),
    ),
    joins: cuts.map((x) => freedoms(x).flatMap((freedom) => joinConditions(freedom, entry))),
    parameters: constants.values,
    tables: new Map(),
    eigenvalue: count > 0 ? EIGENVALUE : undefined,
    guess: new Map(),
    outputs: new Map(
      reported.map(([name, key]) => [name, { residual: beam.quantities.get(key)!, entry }]),
    ),
    replaced: [],
    form: { name: 'strong' },
    seed: 0,
    entries: { equations: entry, boundary: entry, points: pointsEntry },
    singularCause:
      'the beam can move without bending, as a rigid body or about its hinges, or its ' +
      'compression is a buckling load. Add a support, a spring or a foundation',
  } as const;
  const problemWith = (points: readonly number[]): CollocationProblem => ({
    ...lowered,
    spans: [Span.cut('x', grid.axesWith(points)[0], cuts)],
  });
  for (const warning of checkProblem(problemWith(grid.points))) structure.warnings.add(warning);
  return {
    ...structure.describe(
      grid,
      reported.map(([name]) => name),
      analysis,
    ),
    count,
    advice: 'Use more points, or more elements.',
    unknowns,
    solve: (points, count) => solveProblem(problemWith(points), count),
  };
}
