/** An outline and its box on a lattice: which points are inside, and where the nearest walls are. */
import { brief } from '../../errors.js';
import type { ParameterValues } from '../../language/evaluate.js';
import type { GridValues } from '../../language/expression.js';
import { type Logic, mapLogic, simpleParts } from '../../language/inequality.js';
import { type Extent, wallsOf } from '../domain.js';
import { type Border, borderOf } from './borders.js';
import { type Lattice, lengthOf, moved, offsetsWithin, type Point } from './lattice.js';
import type { Outline } from './outline.js';
import { type Picture, pictureOn } from './pictures.js';

/** The nearest point of a wall. */
export interface Foot {
  readonly at: Point;
  /** Outward, and of unit length in cells. */
  readonly normal: Point;
  readonly distance: number;
  /** The name of a face of the shape or of the box. */
  readonly face: string;
}

/** In cells. Places nearer than this are one, and a wall is looked at from so far off. */
export const TOUCHING = 1e-6;
/** Directions that lie along no wall that someone would write. */
const SKEW = [0.83, 0.61, 0.47];

function holds(logic: Logic<Border>, point: Point): boolean {
  if (logic.kind === 'simple') return logic.simple.holds(point);
  if (logic.kind === 'not') return !holds(logic.part, point);
  const isAll = logic.kind === 'and';
  for (const part of logic.parts) if (holds(part, point) !== isAll) return !isAll;
  return isAll;
}

export class Figure {
  readonly pictures = new Map<GridValues, Picture>();
  private readonly parts: Logic<Border>[];
  private readonly whole: Logic<Border>;
  private readonly borders: {
    readonly face: string;
    readonly border: Border;
    readonly part: Logic<Border>;
  }[];
  private readonly diagonals: Point[];

  constructor(
    readonly outline: Outline,
    readonly domain: readonly Extent[],
    readonly lattice: Lattice,
    parameters: ParameterValues,
  ) {
    const pictureOf = (data: GridValues): Picture =>
      this.pictures.get(data) ??
      this.pictures.set(data, pictureOn(data, lattice, parameters)).get(data)!;
    const parts = outline.walls.map(({ inside }) =>
      mapLogic(inside, (piece) => borderOf(piece, lattice, parameters, pictureOf)),
    );
    this.parts = parts;
    this.whole = { kind: 'and', parts };
    this.borders = outline.walls.flatMap(({ name }, k) =>
      simpleParts(parts[k]).map((border) => ({ face: name, border, part: parts[k] })),
    );
    this.diagonals = offsetsWithin(domain.length, 1)
      .filter((offset) => offset.every(Boolean))
      .map((offset) => offset.map((sign, axis) => sign * SKEW[axis]));
  }

  /** Whether the shape's own inequalities hold, in the box or beyond. A seam between two parts has no width. */
  private isInShape(point: Point, part = this.whole): boolean {
    return holds(part, moved(point, this.diagonals[0], 1e-3 * TOUCHING));
  }

  isInBox(point: Point, slack = 0): boolean {
    const { lines, counts } = this.lattice;
    for (let axis = 0; axis < point.length; axis++) {
      const x = point[axis];
      if (!lines[axis].periodic && !(x >= -slack && x <= counts[axis] - 1 + slack)) return false;
    }
    return true;
  }

  holds(point: Point): boolean {
    return this.isInBox(point) && this.isInShape(point);
  }

  /** Whether a point is surely out of reach of every wall, and then whether it is inside. This runs for every node. */
  sideIfFar(point: number[], reach: number): boolean | undefined {
    if (!this.isInBox(point, -reach - TOUCHING)) return undefined;
    for (const { border } of this.borders) if (border.mayBeNear(point, reach)) return undefined;
    return holds(this.whole, point);
  }

  /** The first face whose inequalities fail at a point. */
  faceBeyond(point: Point): string | undefined {
    return this.outline.walls.find((_, k) => !holds(this.parts[k], point))?.name;
  }

  /** On the shape's own walls, the nearest first. */
  feetOnShape(point: Point, reach: number): Foot[] {
    const feet: Foot[] = [];
    for (const { face, border, part } of this.borders) {
      for (const { at, across } of border.nearest(point, reach)) {
        const [ahead, behind] = [1, -1].map((sign) =>
          this.isInShape(moved(at, across, sign * TOUCHING)),
        );
        // Two faces may share a line. Each has the stretch beyond which its own inequalities fail.
        if (
          ahead !== behind &&
          this.isInShape(moved(at, across, ahead ? -TOUCHING : TOUCHING), part)
        )
          continue;
        // At a corner the line across one border may run along another.
        const around =
          ahead === behind
            ? this.diagonals.filter((way) => this.isInShape(moved(at, way, TOUCHING)))
            : [];
        if (ahead === behind && around.length % this.diagonals.length === 0) continue;
        const inward = around.reduce(
          (total, way) => total + way.reduce((sum, x, k) => sum + x * across[k], 0),
          Number(ahead) - Number(behind),
        );
        const normal = inward > 0 ? across.map((x) => -x) : across;
        feet.push({ at, normal, face, distance: lengthOf(moved(at, point, -1)) });
      }
    }
    return feet.sort((a, b) => a.distance - b.distance);
  }

  /** On the faces of the box, where the shape goes on beyond them. */
  feetOnBox(point: Point, reach: number): Foot[] {
    if (this.isInBox(point, -reach - TOUCHING)) return [];
    return wallsOf(this.domain).flatMap(({ name, axis, side }) => {
      const end = side * (this.lattice.counts[axis] - 1);
      const distance = Math.abs(point[axis] - end);
      if (distance > reach) return [];
      const [at, normal] = [
        point.with(axis, end),
        point.map((_, k) => (k === axis ? 2 * side - 1 : 0)),
      ];
      // The face ends in a corner, which belongs to it.
      const beyond = moved(at, normal, 10 * TOUCHING);
      return this.diagonals.some((way) => this.isInShape(moved(beyond, way, TOUCHING)))
        ? { at, normal, distance, face: name }
        : [];
    });
  }

  /** The nearest wall of either kind within the box. */
  foot(point: Point, reach: number, onShape = this.feetOnShape(point, reach)): Foot | undefined {
    const [own] = onShape.filter(({ at }) => this.isInBox(at, 0.5));
    const [onBox] = this.feetOnBox(point, reach).sort((a, b) => a.distance - b.distance);
    return !own || (onBox && onBox.distance < own.distance - TOUCHING) ? onBox : own;
  }

  /** The wall between two points that lie on different sides. */
  between(from: Point, to: Point): Foot | undefined {
    const side = this.holds(from);
    let [near, far] = [from, to];
    while (lengthOf(moved(near, far, -1)) > TOUCHING) {
      const middle = near.map((x, axis) => (x + far[axis]) / 2);
      if (this.holds(middle) === side) near = middle;
      else far = middle;
    }
    return this.foot(near, 0.1);
  }

  /** For a message. */
  describe(point: Point): string {
    const { lattice, domain } = this;
    const rounded = (x: number, axis: number): number =>
      Math.abs(x) < 1e-3 * lattice.spacings[axis] ? 0 : x;
    return lattice
      .placeOf(point)
      .map((x, axis) => `${domain[axis].name} = ${brief(rounded(x, axis), 3)}`)
      .join(', ');
  }
}
