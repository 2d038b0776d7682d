/**
 * A rectangular plate, by making its energy stationary over polynomials. Free edges and corners
 * then need no conditions, and every mix of supports converges.
 */
import { volume } from '../discrete/grid.js';
import { roundingError, SINGULAR, SingularError } from '../linalg/conditioning.js';
import { smallestEigenvalues } from '../linalg/eigen.js';
import { factor } from '../linalg/lu.js';
import { addScaled, alongAxes } from '../linalg/rows.js';
import type { Source } from '../model/source.js';
import {
  type Expansion,
  requireRoom,
  type Shape,
  type Solution,
  type SteadySolver,
} from '../solve/steady/solver.js';
import { makeLine } from '../weights/nodes.js';
import { PlateBasis } from './plate-basis.js';
import { assemble, MASS, membrane, resultants, scaled, stiffness } from './plate-energy.js';
import { type Plate, PLATE_KEYS, readPlate, readSize } from './plate.js';
import { withStabilityCheck } from './stability.js';
import { type Analysis, Structure } from './structure.js';

/** The basis costs the cube of its size, and one side needs no more than this. */
const MOST_POINTS = 200;

function shapeOf(plate: Plate, bases: readonly PlateBasis[], coefficients: Float64Array): Shape {
  const extents = bases.map(({ size }) => size);
  return (grid) =>
    Object.fromEntries(
      Object.entries(resultants(plate)).map(([name, terms]) => {
        const total = new Float64Array(volume(grid.map(({ length }) => length)));
        for (const [weight, ...orders] of terms) {
          const rows = bases.map((basis, axis) => basis.values(grid[axis], orders[axis]));
          addScaled(total, weight, alongAxes(rows, coefficients, extents));
        }
        return [name, total];
      }),
    );
}

/** The work of the loads on each function. */
function loadVector({ load, forces }: Plate, bases: readonly PlateBasis[]): Float64Array {
  const work = new Float64Array(volume(bases.map(({ size }) => size)));
  if (load) {
    const rules = bases.map((basis, axis) => basis.rule(load.cuts[axis], 40));
    const [xs, ys] = rules.map(({ points }) => [...points]);
    const samples = Float64Array.from(ys.flatMap((y) => xs.map((x) => load.at(x, y))));
    const rows = bases.map((basis, axis) => basis.moments(rules[axis]));
    work.set(alongAxes(rows, samples, [xs.length, ys.length]));
  }
  for (const { at, force } of forces) {
    const rows = bases.map((basis, axis) =>
      basis.moments({ points: Float64Array.of(at[axis]), weights: Float64Array.of(1) }),
    );
    addScaled(work, force, alongAxes(rows, Float64Array.of(1), [1, 1]));
  }
  return work;
}

/** Whether the supports and the foundation leave a translation or a rotation free. */
function isMechanism({ edges, foundation, compression }: Plate): boolean {
  const held = edges.map((ends) => ends.filter(({ deflection }) => deflection).length);
  if (foundation > 0 || held[0] + held[1] > 1) return false;
  const axis = held.indexOf(1);
  return axis < 0 || !(edges[axis].some(({ slope }) => slope) || compression[axis ? 'y' : 'x'] < 0);
}

function solvePlate(
  plate: Plate,
  analysis: Analysis,
  points: readonly number[],
  count: number,
): Solution {
  const { size, edges, gradientLength, rigidity, mass, foundation, compression } = plate;
  const bases = points.map((n, axis) => new PlateBasis(n, size[axis], edges[axis], gradientLength));
  const nodes = points.map((n, axis) => makeLine(0, size[axis], n, 'chebyshev').nodes);
  const expansions = size.map((side): Expansion => ({
    ends: [0, side],
    // The layers of the gradient theory are no polynomials.
    kind: gradientLength > 0 ? 'other' : 'polynomial',
  }));
  const common = { points, nodes, expansions, unknowns: volume(points), warnings: [] };
  const softening = scaled(membrane(plate), -1);
  const matrix = assemble(
    [...stiffness(plate), ...(analysis === 'buckling' ? [] : softening)],
    bases,
  );
  if (analysis === 'static') {
    const solve = factor(matrix);
    const rounding = roundingError(matrix, solve);
    if (isMechanism(plate) || !(rounding < SINGULAR)) {
      throw new SingularError(
        'the problem is singular: the plate can move as a rigid body, or its compression is a ' +
          'buckling load. Add a support or a foundation',
      );
    }
    const shape = shapeOf(plate, bases, solve(loadVector(plate, bases)));
    return { ...common, shape, modes: [], iterations: 1, rounding };
  }
  if (
    analysis === 'buckling' &&
    foundation === 0 &&
    !edges.flat().some(({ deflection }) => deflection)
  ) {
    throw new SingularError('the problem is singular: no edge or foundation holds the plate');
  }
  const wave = Math.PI / Math.max(...size);
  const force = Math.max(...Object.values(compression).map(Math.abs));
  const [other, expected] =
    analysis === 'buckling'
      ? [softening, (rigidity * wave ** 2) / force]
      : [scaled(MASS, -mass), (rigidity * wave ** 4 + foundation) / mass];
  const { pairs, scale, rounding } = smallestEigenvalues(
    [matrix, assemble(other, bases)],
    expected,
    count,
  );
  const modes = pairs.map(({ value, real }) => ({
    eigenvalue: value,
    real: shapeOf(plate, bases, real),
  }));
  return {
    ...common,
    shape: modes[0].real,
    modes,
    eigenvalueScale: scale,
    iterations: 0,
    rounding,
  };
}

export function plateModel(source: Source): SteadySolver {
  const structure = new Structure(source, 'plate', ['x', 'y']);
  const keys = structure.body.keys(PLATE_KEYS);
  const { analysis, count } = structure.analysis(keys);
  const size = readSize(structure, keys);
  const settings = structure.keys.grid?.keys(['points', 'accuracy', 'basis']) ?? {};
  const { points = settings.points, basis = settings.basis } = source.overrides;
  const firstPoints = Math.max(13, 5 + 2 * Math.ceil(Math.sqrt(count)));
  const grid = structure.grids(structure.domain(size), { points, basis }, firstPoints);
  if (grid.axes.some((axis) => axis.basis.name !== 'polynomial')) {
    basis!.fail('a plate takes only the polynomial basis; for another, write out its equation');
  }
  const plate = readPlate(structure, keys, size, structure.scope());
  structure.checkLoads(Boolean(plate.load) || plate.forces.length > 0, analysis === 'static');
  const pointsEntry = points ?? structure.body;
  requireRoom(volume(grid.points), grid.points, pointsEntry.place());
  const requirePoints = (counts: readonly number[]): void => {
    const least = plate.gradientLength > 0 ? 7 : 5;
    if (counts.every((n) => n >= least && n <= MOST_POINTS)) return;
    pointsEntry.fail(`this plate takes from ${least} to ${MOST_POINTS} points along each side`);
  };
  requirePoints(grid.points);
  const solver =
    (kind: Analysis): SteadySolver['solve'] =>
    (points, count) => {
      requirePoints(points);
      return solvePlate(plate, kind, points, count);
    };
  const { x, y, xy } = plate.compression;
  const mayBuckle = analysis === 'static' && (x > 0 || y > 0 || xy !== 0);
  return {
    ...structure.describe(grid, Object.keys(resultants(plate)), analysis),
    count,
    advice: 'Use more points; point forces and clamped-free corners slow convergence.',
    // Loads enter by their integrals, so no grid misses one.
    features: () => [],
    missed: () => [],
    unknowns: volume,
    solve: mayBuckle ? withStabilityCheck(solver(analysis), solver('buckling')) : solver(analysis),
  };
}
