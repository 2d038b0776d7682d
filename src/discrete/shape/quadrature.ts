/** The weights of an integral over a shape, to fourth order, on the evolved nodes. */
import { EVOLVED, neighboursOf, UNUSED } from '../../model/shape/cut.js';
import type { Figure } from '../../model/shape/figure.js';
import { moved, offsetsWithin, type Point } from '../../model/shape/lattice.js';
import { atBestDegree, type Fitter, sizeOf } from './fits.js';

/** Gauss's rule of two points, which is exact for cubics, on [0, 1]. */
const GAUSS = [-1, 1].map((sign) => 0.5 + sign / Math.sqrt(12));
/** A cell's edge is looked at in so many pieces, and a crossing is then halved so often. */
const [PIECES, HALVINGS] = [2, 20];
const DEGREE = 3;
/** The most that a cell's weights may sum to in size. */
const MOST_SIZE = 30;
/** Keeps a line of the search off a wall that runs along a cell's side. */
const HALF = 0.5 - 1e-7;

/** Where the shape's wall crosses a cell's line along an axis, as offsets from its middle. */
function crossings(figure: Figure, point: Point, axis: number): number[] {
  const probe = point.slice();
  const holds = (offset: number): boolean => {
    probe[axis] = point[axis] + offset;
    return figure.holds(probe);
  };
  const found: number[] = [];
  for (let [piece, before] = [1, holds(-HALF)]; piece <= PIECES; piece++) {
    let [low, high] = [piece - 1, piece].map((k) => HALF * ((2 * k) / PIECES - 1));
    if (holds(high) === before) continue;
    for (let k = 0; k < HALVINGS; k++) {
      if (holds((low + high) / 2) === before) low = (low + high) / 2;
      else high = (low + high) / 2;
    }
    found.push((low + high) / 2);
    before = !before;
  }
  return found;
}

/**
 * Points and weights for the part of a cell that lies inside, by iterated integrals (after Saye, SIAM J. Sci.
 * Comput. 37, 2015). Each axis is split where the wall crosses an edge, so that what lies between is smooth.
 */
function* pointsInCell(
  figure: Figure,
  point: Point,
  [axis, ...inner]: readonly number[],
  weight = 1,
): Generator<[Point, number]> {
  const edges = inner.reduce(
    (ends, own) =>
      ends.flatMap((end) => [-HALF, HALF].map((side) => end.with(own, end[own] + side))),
    [point],
  );
  const splits = [
    -0.5,
    ...edges.flatMap((edge) => crossings(figure, edge, axis)).sort((a, b) => a - b),
    0.5,
  ];
  for (let k = 1; k < splits.length; k++) {
    const width = splits[k] - splits[k - 1];
    const at = (share: number): Point =>
      point.with(axis, point[axis] + splits[k - 1] + share * width);
    if (width < 1e-6 || (inner.length === 0 && !figure.holds(at(0.5)))) continue;
    for (const share of GAUSS) {
      if (inner.length === 0) yield [at(share), (weight * width) / 2];
      else yield* pointsInCell(figure, at(share), inner, (weight * width) / 2);
    }
  }
}

/** Each node's weight, in whole cells. */
export function sharesOf(fitter: Fitter): Float64Array {
  const { lattice, kinds, feet, figure } = fitter.cut;
  const axes = [...lattice.counts.keys()];
  const [shares, isDone] = [new Float64Array(lattice.size), new Uint8Array(lattice.size)];
  const addWhole = (node: number): void => {
    // The mean over a cell is f + h² f''/24.
    shares[node] += 1 - axes.length / 12;
    for (let way = 0; way < 2 * axes.length; way++)
      shares[lattice.beside(node, way >> 1, way & 1 || -1)] += 1 / 24;
  };
  const addCut = (node: number): void => {
    const [point, normal] = [lattice.pointOf(node), feet.get(node)?.normal];
    const order = normal
      ? axes.toSorted((a, b) => Math.abs(normal[a]) - Math.abs(normal[b]))
      : axes;
    const points = [...pointsInCell(figure, point, order)];
    const factors = points.map(([, weight]) => weight);
    const area = factors.reduce((a, b) => a + b, 0);
    if (
      area > 1 - 1e-6 &&
      [node, ...neighboursOf(lattice, node)].every((own) => kinds[own] === EVOLVED)
    )
      return addWhole(node);
    const patch = area > 0 && fitter.patch(node, false, DEGREE);
    if (!patch) return;
    const functionals = points.map(([at]) => ({
      at: moved(at, point, -1),
      orders: axes.map(() => 0),
    }));
    const { nodes, weights } = atBestDegree((degree, isLast) => {
      if (isLast)
        return {
          nodes: [kinds[node] === EVOLVED ? node : patch.nodes[0]],
          weights: Float64Array.of(area),
        };
      const fit =
        kinds[node] === EVOLVED
          ? fitter.through(node, patch, degree)
          : fitter.beside(patch, degree);
      const own = fit.weights(functionals, factors);
      return sizeOf(own) < MOST_SIZE ? { nodes: fit.nodes, weights: own } : undefined;
    }, DEGREE);
    nodes.forEach((own, k) => (shares[own] += weights[k]));
  };
  const block = offsetsWithin(axes.length, 1);
  kinds.forEach((kind, node) => {
    if (kind === UNUSED || kind === EVOLVED) return;
    const point = lattice.pointOf(node);
    for (const other of block.map((offset) => lattice.nodeAt(point, offset))) {
      if (other >= 0 && !isDone[other]) addCut(other);
      isDone[other] = 1;
    }
  });
  kinds.forEach((kind, node) => kind === EVOLVED && !isDone[node] && addWhole(node));
  return shares;
}
