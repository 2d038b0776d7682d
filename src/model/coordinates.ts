/** The key `coordinates`: the metric of polar, cylindrical and spherical axes. */
import { brief } from '../errors.js';
import type { Metric } from '../language/calculus.js';
import {
  apply,
  coordinate,
  type Expr,
  multiply,
  number,
  ONE,
  product,
} from '../language/expression.js';
import { type Extent, type Face, facesOf } from './domain.js';
import type { Entry } from './entry.js';

export const COORDINATE_NAMES = ['cartesian', 'polar', 'cylindrical', 'spherical'] as const;
export type CoordinateName = Exclude<(typeof COORDINATE_NAMES)[number], 'cartesian'>;

/** What an axis measures. `azimuth` goes round the axis of symmetry, and `colatitude` from pole to pole. */
export type AxisRole = 'radius' | 'azimuth' | 'colatitude' | 'height';

/** A face that is one point or one line: r = 0, or a pole of the sphere. */
export interface Pole {
  readonly face: Face;
  /** The axes along which its nodes are all the same place. */
  readonly around: readonly number[];
}

export interface Coordinates extends Metric {
  readonly name: CoordinateName;
  /** By axis. An axis t has none. */
  readonly roles: readonly AxisRole[];
  readonly poles: readonly Pole[];
}

const ROLES: Record<CoordinateName, Record<string, AxisRole>> = {
  polar: { r: 'radius', theta: 'azimuth' },
  cylindrical: { r: 'radius', theta: 'azimuth', z: 'height' },
  spherical: { r: 'radius', theta: 'colatitude', phi: 'azimuth' },
};
const SPELLINGS: Record<string, string> = { θ: 'theta', φ: 'phi' };

const TURN = 2 * Math.PI;
/** An angle this near a half or a whole turn, as 3.14 is, means that. */
const ANGLE_SLACK = 6e-4;

/** Whether the azimuth alone goes round a pole, and the whole way. A vector there has components that turn with it. */
export function isCircled(
  {
    domain,
    coordinates,
  }: { readonly domain: readonly Extent[]; readonly coordinates?: Coordinates },
  { around }: Pole,
): boolean {
  if (around.length !== 1 || coordinates!.roles[around[0]] !== 'azimuth') return false;
  const { periodic, from, to } = domain[around[0]];
  return periodic && to - from > 1.5 * Math.PI;
}

function checked(extent: Extent, role: AxisRole): Extent {
  const { name, from, to, periodic, entry } = extent;
  if (periodic && (role === 'radius' || role === 'colatitude'))
    entry.fail(`${name} cannot be periodic in these coordinates`);
  if (role === 'radius' && from < 0)
    entry.fail(`a radius cannot be negative, but ${name} starts at ${brief(from)}; start it at 0`);
  const most = role === 'azimuth' ? TURN : Math.PI;
  const isWhole = Math.abs((role === 'azimuth' ? to - from : to) - most) < ANGLE_SLACK * most;
  if (role === 'azimuth' && isWhole) return { ...extent, to: from + TURN, periodic: true };
  if (role === 'azimuth' && to - from > TURN)
    entry.fail(`${name} is an angle in radians, so it spans at most 2*pi`);
  if (role !== 'colatitude') return extent;
  if (from < 0 || (to > most && !isWhole))
    entry.fail(`${name} is the angle from the pole in radians, so it lies within [0, pi]`);
  return isWhole ? { ...extent, to: most } : extent;
}

/** The domain comes back with an angle that goes the whole way round as a periodic one. */
export function readCoordinates(
  entry: Entry | undefined,
  given: readonly Extent[],
): { coordinates?: Coordinates; domain: readonly Extent[] } {
  const name = entry?.choice('coordinate system', COORDINATE_NAMES) ?? 'cartesian';
  if (name === 'cartesian') return { domain: given };
  const known = ROLES[name];
  const roles = given
    .filter((axis) => axis.name !== 't')
    .map(({ name: own, entry: interval }) => {
      const spelt = SPELLINGS[own] ?? own;
      if (Object.hasOwn(known, spelt)) return known[spelt];
      return interval.fail(
        `in ${name} coordinates the axes are ${Object.keys(known).join(', ')}, and not ${own}`,
      );
    });
  const twice = roles.findIndex((role, k) => roles.indexOf(role) < k);
  given[twice]?.entry.fail(`the axis ${given[twice].name} is given twice, in two spellings`);
  const domain = given.map((axis, k) => (roles[k] ? checked(axis, roles[k]) : axis));
  const along = (role: AxisRole): number[] => (roles.includes(role) ? [roles.indexOf(role)] : []);
  const [radius = ONE] = along('radius').map(coordinate);
  const [sine = ONE] = along('colatitude').map((axis) => apply('sin', coordinate(axis)));
  const isSphere = name === 'spherical';
  const densities: Record<AxisRole, Expr> = {
    radius: isSphere ? multiply(radius, radius) : radius,
    colatitude: sine,
    azimuth: ONE,
    height: ONE,
  };
  const scales = { radius: ONE, colatitude: radius, azimuth: multiply(radius, sine), height: ONE };
  if (isSphere && roles.includes('azimuth') && sine === ONE)
    entry!.fail('a field that varies with phi varies with theta too: add theta: [0, pi]');
  const leftOut = (roles.includes('azimuth') ? 1 : TURN) * (isSphere && sine === ONE ? 2 : 1);
  const poles = facesOf(domain).flatMap((face) => {
    const { from, to } = domain[face.axis];
    const [role, at] = [roles[face.axis], face.side ? to : from];
    if (role === 'radius' && at === 0)
      return { face, around: [...along('colatitude'), ...along('azimuth')] };
    return role === 'colatitude' && (at === 0 || at === Math.PI)
      ? { face, around: along('azimuth') }
      : [];
  });
  const own = roles.map((role) => densities[role]);
  return {
    domain,
    coordinates: {
      ...{ name, roles, poles, densities: own },
      scales: roles.map((role) => scales[role]),
      volume: product([number(leftOut), ...own]),
    },
  };
}
