/** A circular or annular plate, by making its energy stationary. Each harmonic in theta is a problem of its own. */
import { volume } from '../../discrete/grid.js';
import { modulus } from '../../linalg/complex.js';
import { roundingError, SINGULAR, SingularError } from '../../linalg/conditioning.js';
import { smallestEigenvalues } from '../../linalg/eigen.js';
import { factor } from '../../linalg/lu.js';
import { addScaled, dot, mix } from '../../linalg/rows.js';
import { readCoordinates } from '../../model/coordinates.js';
import { fromObject } from '../../model/document.js';
import type { Source } from '../../model/source.js';
import type { Mode, Shape, Solution, SteadySolver } from '../../solve/steady/solver.js';
import { makeLine } from '../../weights/nodes.js';
import { PLATE_KEYS } from '../plate.js';
import { withStabilityCheck } from '../stability.js';
import { type Analysis, Structure } from '../structure.js';
import { HIGHEST_HARMONIC, loadHarmonics, TURN } from './loads.js';
import { readRadii, readRoundPlate, type RoundPlate } from './plate.js';
import { type Energy, RadialBasis, type Strains } from './radial.js';

const POINTS = { least: 5, most: 100 };

/** Factors on strains. A quantity that `turns` has one derivative in theta more than they show. */
interface Resultant {
  readonly terms: readonly (readonly [number, keyof Strains])[];
  readonly turns?: boolean;
}

function resultants({ rigidity, poisson, outer }: RoundPlate): Record<string, Resultant> {
  const [moment, shear] = [-rigidity / outer ** 2, -rigidity / outer ** 3];
  // prettier-ignore
  return {
    deflection: { terms: [[1, 'value']] },
    slope_r: { terms: [[1 / outer, 'slope']] },
    slope_theta: { terms: [[1 / outer, 'turn']], turns: true },
    moment_r: { terms: [[moment, 'radial'], [poisson * moment, 'hoop']] },
    moment_theta: { terms: [[moment, 'hoop'], [poisson * moment, 'radial']] },
    moment_rtheta: { terms: [[(1 - poisson) * moment, 'twist']], turns: true },
    shear_r: { terms: [[shear, 'shear']] },
    shear_theta: { terms: [[shear, 'cross']], turns: true },
  };
}

function stiffness({ rigidity, poisson, foundation, outer }: RoundPlate): Energy {
  const bending = rigidity / outer ** 2;
  return [
    [bending, 'radial', 'radial'],
    [bending, 'hoop', 'hoop'],
    [poisson * bending, 'radial', 'hoop'],
    [poisson * bending, 'hoop', 'radial'],
    [2 * (1 - poisson) * bending, 'twist', 'twist'],
    [foundation * outer ** 2, 'value', 'value'],
  ];
}

const softening = ({ compression }: RoundPlate): Energy => [
  [-compression, 'slope', 'slope'],
  [-compression, 'turn', 'turn'],
];

/** f(r) cos(m theta − phase), with f by its factors on the basis. */
interface Wave {
  readonly basis: RadialBasis;
  readonly factors: Float64Array;
  readonly phase: number;
}

const shapeOf =
  (plate: RoundPlate, waves: readonly Wave[]): Shape =>
  ([radii, angles]) => {
    const wanted = Object.entries(resultants(plate));
    const totals = wanted.map(() => new Float64Array(radii.length * angles.length));
    for (const { basis, factors, phase } of waves) {
      const coefficients = mix(basis.functions, factors);
      const strains = Array.from(radii, (r) => basis.polynomials(r / plate.outer));
      wanted.forEach(([, { terms, turns }], k) => {
        const along = Float64Array.from(strains, (own) =>
          terms.reduce((total, [weight, name]) => total + weight * dot(own[name], coefficients), 0),
        );
        angles.forEach((theta, j) => {
          const angle = basis.m * theta - phase;
          addScaled(totals[k], turns ? -Math.sin(angle) : Math.cos(angle), along, j * radii.length);
        });
      });
    }
    return Object.fromEntries(wanted.map(([name], k) => [name, totals[k]]));
  };

const isHeld = ({ rims, foundation }: RoundPlate): boolean =>
  foundation > 0 || rims.some(({ deflection }) => deflection);

function gridOf(
  { inner, outer }: RoundPlate,
  points: readonly number[],
): Pick<Solution, 'points' | 'nodes' | 'expansions' | 'unknowns' | 'warnings'> {
  return {
    ...{ points, unknowns: volume(points), warnings: [] },
    nodes: [
      makeLine(inner, outer, points[0], 'chebyshev').nodes,
      makeLine(0, TURN, points[1], 'uniform', true).nodes,
    ],
    expansions: [
      { ends: [inner, outer], kind: 'other' },
      { ends: [0, TURN], kind: 'other' },
    ],
  };
}

function solveStatic(plate: RoundPlate, points: readonly number[]): Solution {
  let rounding = 0;
  const harmonics = loadHarmonics(plate, points[0], Math.ceil(points[1] / 2));
  const waves = harmonics.flatMap(({ m, radii, parts }) => {
    const basis = new RadialBasis(points[0], m, plate);
    const matrix = basis.assemble([...stiffness(plate), ...softening(plate)]);
    const solve = factor(matrix);
    rounding = Math.max(rounding, roundingError(matrix, solve));
    const values = Array.from(radii, (r) => basis.polynomials(r).value);
    return parts.map((part, k) => {
      const work = mix(values, part);
      const factors = solve(Float64Array.from(basis.functions, (own) => dot(own, work)));
      return { basis, factors, phase: (k * Math.PI) / 2 };
    });
  });
  if (!(rounding < SINGULAR))
    throw new SingularError("the problem is singular: the plate's compression is a buckling load");
  return {
    ...gridOf(plate, points),
    shape: shapeOf(plate, waves),
    modes: [],
    iterations: 1,
    rounding,
  };
}

function solveModes(
  plate: RoundPlate,
  analysis: Analysis,
  points: readonly number[],
  count: number,
): Solution {
  const { outer, rigidity, mass, foundation, compression } = plate;
  const [own, other, scale]: [Energy, Energy, number] =
    analysis === 'buckling'
      ? [stiffness(plate), softening(plate), (10 * rigidity) / outer ** 2 / Math.abs(compression)]
      : [
          [...stiffness(plate), ...softening(plate)],
          [[-mass * outer ** 2, 'value', 'value']],
          ((100 * rigidity) / outer ** 4 + foundation) / mass,
        ];
  let modes: (Mode & { m: number })[] = [];
  let [rounding, previous] = [0, Infinity];
  const warnings: string[] = [];
  // A narrow ring buckles in many waves, so the search goes on for as long as harmonics gain.
  for (let m = 0; ; m++) {
    const basis = new RadialBasis(points[0], m, plate);
    const matrices = [basis.assemble(own), basis.assemble(other)];
    const found = smallestEigenvalues(matrices, scale, Math.min(count, basis.functions.length));
    rounding = Math.max(rounding, found.rounding);
    const added = found.pairs.flatMap(({ value, real: factors }) =>
      (m ? [0, Math.PI / 2] : [0]).map((phase) => ({
        m,
        eigenvalue: value,
        real: shapeOf(plate, [{ basis, factors, phase }]),
      })),
    );
    modes = [...modes, ...added]
      .sort((a, b) => modulus(a.eigenvalue) - modulus(b.eigenvalue))
      .slice(0, count);
    const least = added.length > 0 ? modulus(added[0].eigenvalue) : Infinity;
    if (2 * m + 1 >= points[1] && least >= previous && !modes.includes(added[0])) break;
    previous = least;
    if (m < HIGHEST_HARMONIC) continue;
    warnings.push(
      `Modes with more than ${m} waves round the plate were left out, and may be lower than these.`,
    );
    break;
  }
  const around = Math.max(points[1], ...modes.map(({ m }) => 2 * m + 1));
  return {
    ...gridOf(plate, [points[0], around]),
    ...{ shape: modes[0].real, modes, eigenvalueScale: scale, iterations: 0, rounding, warnings },
  };
}

export function roundPlateModel(source: Source): SteadySolver {
  const structure = new Structure(source, 'plate', ['r', 'theta']);
  const keys = structure.body.keys(PLATE_KEYS);
  const { analysis, count } = structure.analysis(keys);
  const [inner, outer] = readRadii(structure, keys);
  const [radius, angle] = structure.domain([outer, TURN]);
  const { coordinates, domain } = readCoordinates(fromObject('polar', 'plate'), [
    { ...radius, from: inner },
    angle,
  ]);
  const settings = structure.keys.grid?.keys(['points', 'accuracy']) ?? {};
  const { points = settings.points, basis } = source.overrides;
  basis?.fail('a round plate has its own basis; for another, write out its equation');
  const grid = structure.grids(
    domain,
    { points },
    11 + 2 * Math.floor(Math.sqrt(count)),
    coordinates,
  );
  const plate = readRoundPlate(structure, keys, domain, structure.scope());
  structure.checkLoads(Boolean(plate.load) || plate.forces.length > 0, analysis === 'static');
  const requirePoints = ([along, around]: readonly number[]): void => {
    if (along >= POINTS.least && along <= POINTS.most && around <= 2 * HIGHEST_HARMONIC + 1) return;
    (points ?? structure.body).fail(
      `a round plate takes from ${POINTS.least} to ${POINTS.most} points along r, and at most ${2 * HIGHEST_HARMONIC + 1} along theta`,
    );
  };
  requirePoints(grid.points);
  const solver =
    (kind: Analysis): SteadySolver['solve'] =>
    (counts, wanted) => {
      requirePoints(counts);
      if (kind !== 'vibration' && !isHeld(plate))
        throw new SingularError(
          'the problem is singular: the plate can move as a rigid body. Add a support or a foundation',
        );
      return kind === 'static'
        ? solveStatic(plate, counts)
        : solveModes(plate, kind, counts, wanted);
    };
  const mayBuckle = analysis === 'static' && plate.compression > 0;
  return {
    ...structure.describe(grid, Object.keys(resultants(plate)), analysis),
    count,
    advice: 'Use more points; point forces slow convergence.',
    // Loads enter by their integrals, so no grid misses one.
    features: () => [],
    missed: () => [],
    unknowns: volume,
    solve: mayBuckle ? withStabilityCheck(solver(analysis), solver('buckling')) : solver(analysis),
  };
}
