/** Solves a steady problem on one cut grid, and gives its outputs, its integrals and its values between the nodes. */
import type { Region } from '../../../discrete/shape/region.js';
import type { DiscreteSystem } from '../../../discrete/system.js';
import { modulus } from '../../../linalg/complex.js';
import type { Spectrum } from '../../../linalg/eigen.js';
import type { Pair } from '../../../linalg/krylov.js';
import { dot, norm } from '../../../linalg/rows.js';
import type { Equilibrium, Quantity } from '../../../model/model.js';
import { isLinearSystem, solveBoundaryValue } from '../collocation/boundary-value.js';
import { solveEigenvalues } from '../collocation/eigenvalue.js';
import type { Collocation } from '../collocation/system.js';
import type { Shape, Solution } from '../solver.js';
import { joined, scaledToOne, split } from '../unknowns.js';
import { Interpolator } from './values.js';

/** How far rounding may split a double root at 0, squared and over the spectrum's scale: a share of the solves' rounding, and its limit. */
const SPLIT = { share: 0.01, most: 1e-10 };

/** For each solution of a nonlinear problem, its fields as a start on another grid. */
const starts = new WeakMap<Solution, (grid: Solution['nodes']) => Float64Array>();

/** A quantity at the nodes inside. At a wall it may have no value of its own, as u_r/r has none on the axis. */
function sampled(
  region: Region,
  system: Collocation,
  { value, entry }: Quantity,
  unknowns: Float64Array,
): Float64Array {
  const { lattice, figure } = region.cut;
  const values = entry.blame(() => system.sampler(unknowns).values(value));
  return values.map((own, node) => {
    if (Number.isFinite(own) || !region.inside[node]) return own;
    const point = lattice.pointOf(node);
    const limit = region.evolved[node] ? NaN : region.valueAt(lattice.placeOf(point), values);
    return Number.isFinite(limit)
      ? limit
      : entry.fail(`this is not a finite number at ${figure.describe(point)}`);
  });
}

/**
 * A rigid mode is a double root if the eigenvalue enters as a square, so rounding splits it by its own square root,
 * into a pair that may be complex.
 */
function withExactZeros({ pairs, scale, rounding }: Spectrum): Pair[] {
  const least = scale * Math.sqrt(Math.min(SPLIT.share * rounding, SPLIT.most));
  const small = pairs.filter(({ value }) => modulus(value) < least);
  const isSplit = (own: Pair): boolean =>
    small.includes(own) &&
    small.some(
      ({ value: { re, im } }) =>
        Math.hypot(re + own.value.re, im + own.value.im) < 0.01 * modulus(own.value),
    );
  return pairs.map((own) => {
    if (!isSplit(own)) return own;
    const { real, imaginary = real } = own;
    return { value: { re: 0, im: 0 }, real: norm(real) < norm(imaginary) ? imaginary : real };
  });
}

export function solveOnShape(
  { fields, eigenvalue }: Equilibrium,
  discrete: DiscreteSystem,
  system: Collocation,
  count: number,
  near?: Solution,
): Solution {
  const { outputs, diagnostics, axes } = discrete.problem;
  const region = discrete.region!;
  const { size, spacings } = region.cut.lattice;
  const nodes = axes.map((axis) => axis.nodes);
  const interpolator = new Interpolator(region, nodes);
  const names = [...fields, ...outputs.map(({ name }) => name)];
  const takesWalls = fields.every((_, state) => region.marksOf(state) === region.evolved);
  const shapeOf = (unknowns: Float64Array): Shape => {
    const derived = outputs.map((own) => sampled(region, system, own, unknowns));
    return (grid) => {
      const arrays = [
        ...interpolator.at(grid, split(unknowns, size), takesWalls),
        ...interpolator.at(grid, derived, false),
      ];
      return Object.fromEntries(arrays.map((values, k) => [names[k], values]));
    };
  };
  const cells = new Float64Array(size).fill(spacings.reduce((a, b) => a * b));
  const integralsOf = (unknowns: Float64Array): Solution['integrals'] =>
    diagnostics.length > 0
      ? Object.fromEntries(
          diagnostics.map((own) => [own.name, dot(cells, sampled(region, system, own, unknowns))]),
        )
      : undefined;
  const grid = {
    ...{ nodes, points: nodes.map(({ length }) => length), warnings: discrete.warnings },
    expansions: axes.map(({ from, to }) => ({ ends: [from, to], kind: 'other' as const })),
    unknowns: fields.length * region.cut.kinds.filter(Boolean).length,
    depth: (places: Solution['nodes']) => interpolator.depth(places),
  };

  if (eigenvalue) {
    const { passedOver, ...spectrum } = solveEigenvalues(system, count);
    const [{ scale, rounding }, pairs] = [spectrum, withExactZeros(spectrum)];
    const modes = pairs.map(({ value, real, imaginary }) => ({
      ...{ eigenvalue: value, real: shapeOf(real) },
      imaginary: imaginary && shapeOf(imaginary),
    }));
    const first = scaledToOne(pairs[0].real, (i) => Boolean(region.inside[i % size]));
    return {
      ...{ ...grid, modes, rounding, passedOver, iterations: 0 },
      shape: modes[0].real,
      eigenvalueScale: scale,
      integrals: integralsOf(first),
    };
  }
  const { unknowns, steps, rounding } = solveBoundaryValue(
    system,
    near && starts.get(near)?.(nodes),
  );
  const solution = {
    ...{ ...grid, rounding, modes: [], iterations: steps },
    ...{ shape: shapeOf(unknowns), integrals: integralsOf(unknowns) },
  };
  if (isLinearSystem(system)) return solution;
  starts.set(solution, (places) =>
    joined(split(unknowns, size).map((values) => interpolator.roughlyAt(places, values))),
  );
  return solution;
}
