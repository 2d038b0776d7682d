/** The lowest harmonics round a pole: the circle's or the sphere's, or those of them that a sector's sides allow. */
import { addScaled } from '../../../linalg/rows.js';
import type { AxisRole } from '../../../model/coordinates.js';

/** A function of the coordinates. */
type Harmonic = (at: readonly number[]) => number;
/** A number that vanishes for the harmonics that are allowed. */
export type Test = (harmonic: Harmonic) => number;

/** An angle written with five digits passes the tests as the exact one would. */
const SLACK = 2e-4;
const STEP = 1e-5;

export const slopeAt =
  (at: readonly number[], axis: number): Test =>
  (harmonic) =>
    (harmonic(at.with(axis, at[axis] + STEP)) - harmonic(at.with(axis, at[axis] - STEP))) /
    (2 * STEP);

/** The components of the unit vector that leads away from the pole. */
function directions(around: readonly number[], roles: readonly AxisRole[]): Harmonic[] {
  const [theta, phi] = (['colatitude', 'azimuth'] as const).map((role) =>
    around.find((axis) => roles[axis] === role),
  );
  const radius: Harmonic = (at) => (theta === undefined ? 1 : Math.sin(at[theta]));
  const across = [Math.cos, Math.sin].flatMap((wave): Harmonic[] =>
    phi === undefined ? [] : [(at) => radius(at) * wave(at[phi])],
  );
  return theta === undefined ? across : [...across, (at) => Math.cos(at[theta])];
}

const productsOf = (factors: readonly Harmonic[], degree: number): Harmonic[] =>
  degree === 0
    ? [() => 1]
    : factors.flatMap((factor, k) =>
        productsOf(factors.slice(k), degree - 1).map((rest): Harmonic => {
          return (at) => factor(at) * rest(at);
        }),
      );

/** The sums of the functions that pass a test: all of them, or one fewer. */
function passing(functions: readonly Harmonic[], test: Test): readonly Harmonic[] {
  const values = functions.map(test);
  const sizes = values.map(Math.abs);
  const pivot = sizes.indexOf(Math.max(...sizes));
  if (!(sizes[pivot] > SLACK)) return functions;
  return functions.flatMap((own, k): Harmonic[] =>
    k === pivot ? [] : [(at) => own(at) - (values[k] / values[pivot]) * functions[pivot](at)],
  );
}

/** For each degree below `count`, its harmonics at the places. All are orthonormal under the weights. */
export function harmonicsOn(
  places: readonly (readonly number[])[],
  weights: Float64Array,
  around: readonly number[],
  roles: readonly AxisRole[],
  tests: readonly Test[],
  count: number,
): Float64Array[][] {
  const product = (a: Float64Array, b: Float64Array): number =>
    weights.reduce((total, weight, k) => total + weight * a[k] * b[k], 0);
  const done: Float64Array[] = [];
  return Array.from({ length: count }, (_, degree) =>
    tests.reduce(passing, productsOf(directions(around, roles), degree)).flatMap((harmonic) => {
      const values = Float64Array.from(places, harmonic);
      const before = product(values, values);
      for (const other of done) addScaled(values, -product(values, other), other);
      const after = product(values, values);
      // On the unit sphere x² + y² + z² is of degree 0.
      if (!(after > 1e-16 * before)) return [];
      done.push(values.map((value) => value / Math.sqrt(after)));
      return done.slice(-1);
    }),
  );
}
