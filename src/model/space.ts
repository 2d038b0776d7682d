/** Where the points of a problem's axes lie in Cartesian space, for files, pictures, views and the brush. */
import type { AxisRole, CoordinateName } from './coordinates.js';

export interface Span {
  readonly name: string;
  readonly from: number;
  readonly to: number;
}

/** The mapping is written once, for numbers, expressions and shader nodes alike. */
export interface Arithmetic<T> {
  constant(value: number): T;
  multiply(a: T, b: T): T;
  sin(angle: T): T;
  cos(angle: T): T;
}

/** What the way back from space needs besides. */
export interface Trigonometry<T> extends Arithmetic<T> {
  add(a: T, b: T): T;
  min(a: T, b: T): T;
  hypot(a: T, b: T): T;
  atan2(y: T, x: T): T;
}

export const NUMBERS: Trigonometry<number> = {
  constant: (value) => value,
  add: (a, b) => a + b,
  multiply: (a, b) => a * b,
  hypot: (a, b) => Math.sqrt(a * a + b * b),
  ...{ min: Math.min, sin: Math.sin, cos: Math.cos, atan2: Math.atan2 },
};

const QUARTER = Math.PI / 2;
const SLACK = 1e-9;
/** The margin of a domain that has no edge. float32 holds its square. */
const FAR = 1e15;

function roleOf(name: string, coordinates: CoordinateName): AxisRole {
  if (name === 'r' || name === 'z') return name === 'r' ? 'radius' : 'height';
  return coordinates === 'spherical' && ['theta', 'θ'].includes(name) ? 'colatitude' : 'azimuth';
}

const isAngle = (role: AxisRole): boolean => role === 'azimuth' || role === 'colatitude';

export class Space {
  /** By axis. Empty where the axes are straight already, as x and y or r and z are. */
  readonly roles: readonly AxisRole[];
  /** Which of x, y and z the domain spreads along. Without phi, a ball is its section y = 0. */
  readonly directions: readonly number[];
  /** The box round the domain, along those directions. */
  readonly frame: readonly Span[];

  constructor(
    readonly axes: readonly Span[],
    coordinates?: CoordinateName,
  ) {
    const isSpatial = coordinates && axes.every(({ name }) => name !== 't');
    const roles = isSpatial ? axes.map(({ name }) => roleOf(name, coordinates)) : [];
    this.roles = roles.some(isAngle) ? roles : [];
    const rises = roles.includes('height') || roles.includes('colatitude');
    this.directions = this.isCurved
      ? [0, ...(roles.includes('azimuth') ? [1] : []), ...(rises ? [2] : [])]
      : axes.map((_, k) => k);
    this.frame = this.isCurved ? this.bounds() : axes;
  }

  get isCurved(): boolean {
    return this.roles.length > 0;
  }

  /** The surface of a sphere or of a cylinder, or a circle: the radius is 1. */
  get isShell(): boolean {
    return this.isCurved && !this.roles.includes('radius');
  }

  /** Whether an axis goes the whole way round, so that its ends meet. */
  isWholeTurn(axis: number): boolean {
    const { from, to } = this.axes[axis];
    return this.roles[axis] === 'azimuth' && to - from > 4 * QUARTER - SLACK;
  }

  /** A sine or a cosine is extreme only at the ends and at quarter turns. */
  private bounds(): Span[] {
    const extremes = this.axes.map(({ from, to }, axis) => {
      const quarters = [0, 1, 2, 3].map((k) => (Math.ceil(from / QUARTER) + k) * QUARTER);
      return [from, to, ...(isAngle(this.roles[axis]) ? quarters.filter((x) => x < to) : [])];
    });
    const points = extremes
      .reduce<number[][]>((all, own) => all.flatMap((at) => own.map((x) => [...at, x])), [[]])
      .map((at) => this.pointOf(NUMBERS, at));
    return this.directions.map((direction, k) => {
      const along = points.map((point) => point[k]);
      const size = Math.max(...along.map(Math.abs));
      const [from, to] = [Math.min(...along), Math.max(...along)].map((x) =>
        Math.abs(x) < SLACK * size ? 0 : x,
      );
      return { name: 'xyz'[direction], from, to };
    });
  }

  private byRole<T>(at: readonly T[]): Partial<Record<AxisRole, T>> {
    const named: Partial<Record<AxisRole, T>> = {};
    this.roles.forEach((role, axis) => (named[role] = at[axis]));
    return named;
  }

  /** The place of the coordinates `at`, along each side of the frame. */
  pointOf<T>({ constant, multiply, sin, cos }: Arithmetic<T>, at: readonly T[]): T[] {
    if (!this.isCurved) return [...at];
    const { radius = constant(1), colatitude, azimuth, height } = this.byRole(at);
    const [out, up] =
      colatitude === undefined
        ? [radius, height]
        : [multiply(radius, sin(colatitude)), multiply(radius, cos(colatitude))];
    const level =
      azimuth === undefined ? [out] : [multiply(out, cos(azimuth)), multiply(out, sin(azimuth))];
    return up === undefined ? level : [...level, up];
  }

  /** A point's distance from the axis of symmetry, and from the centre or that axis as r measures it. */
  distancesOf<T>({ hypot }: Trigonometry<T>, point: readonly T[]): { out: T; radius: T } {
    const out = this.roles.includes('azimuth') ? hypot(point[0], point[1]) : point[0];
    return { out, radius: this.roles.includes('colatitude') ? hypot(out, point.at(-1)!) : out };
  }

  /** The coordinates of a point. They may lie beyond the axes' ends, and a shell drops the radius. */
  coordinatesOf<T>(math: Trigonometry<T>, point: readonly T[]): T[] {
    if (!this.isCurved) return [...point];
    const { constant, add, multiply, atan2 } = math;
    const { out, radius } = this.distancesOf(math, point);
    return this.roles.map((role, axis) => {
      if (role === 'radius') return radius;
      if (role === 'height') return point.at(-1)!;
      if (role === 'colatitude') return atan2(out, point.at(-1)!);
      // Measured from the middle of its range, the angle jumps only opposite that.
      const middle = (this.axes[axis].from + this.axes[axis].to) / 2;
      const mixed = (a: number, b: number): T =>
        add(multiply(point[0], constant(a)), multiply(point[1], constant(b)));
      const [cos, sin] = [Math.cos(middle), Math.sin(middle)];
      return add(constant(middle), atan2(mixed(-sin, cos), mixed(cos, sin)));
    });
  }

  /** About how far the coordinates `at` lie inside the domain's curved or slanting edges. */
  marginAt<T>({ constant, add, multiply, sin, min }: Trigonometry<T>, at: readonly T[]): T {
    const { radius = constant(1), colatitude } = this.byRole(at);
    let margin = constant(FAR);
    this.roles.forEach((role, axis) => {
      if (role === 'height' || this.isWholeTurn(axis)) return;
      const { from, to } = this.axes[axis];
      const isRing = role === 'azimuth' && colatitude !== undefined;
      const scale =
        role === 'radius' ? constant(1) : isRing ? multiply(radius, sin(colatitude)) : radius;
      // The centre and the poles are no edges.
      if (role === 'azimuth' || from > 0)
        margin = min(margin, multiply(scale, add(at[axis], constant(-from))));
      if (role !== 'colatitude' || to < Math.PI - SLACK)
        margin = min(margin, multiply(scale, add(multiply(at[axis], constant(-1)), constant(to))));
    });
    return margin;
  }
}
