/**
 * Multigrid for a sum of three-point operators, one along each axis, on any count of nodes. It stores
 * no matrix and needs no set-up, so it costs far less than the algebraic kind.
 */
import { addScaled } from '../rows.js';

/** Nodes in a row. `conductances` has one more entry than `volumes`: the first and the last lead to a value of 0. */
export interface Chain {
  readonly conductances: Float64Array;
  readonly volumes: Float64Array;
}

/** An axis is coarsened while it couples at least this share as strongly as the strongest. */
const STRONG = 0.4;

/** Arrays have a node of zeros beyond each end of each axis that has more than one. */
class Level {
  readonly counts: number[];
  readonly strides: number[];
  readonly first: number;
  readonly right: Float64Array;
  readonly solution: Float64Array;
  readonly before: Float64Array[];
  readonly after: Float64Array[];
  /** Along x: the weights of the two neighbours, where there are any, and the node's own. */
  private readonly left: Float64Array;
  private readonly next: Float64Array;
  private readonly diagonal: Float64Array;

  constructor(
    readonly chains: readonly Chain[],
    readonly reaction: number,
  ) {
    this.counts = chains.map(({ volumes }) => volumes.length);
    const [nx, ny, nz] = this.counts.map((count) => (count > 1 ? count + 2 : 1));
    this.strides = [1, nx, nx * ny].map((stride, axis) => (this.counts[axis] > 1 ? stride : 0));
    this.first = this.strides.reduce((a, b) => a + b);
    [this.right, this.solution] = [0, 1].map(() => new Float64Array(nx * ny * nz));
    [this.before, this.after] = [0, 1].map((side) =>
      chains.map(({ conductances, volumes }) =>
        volumes.map((own, i) => conductances[i + side] / own),
      ),
    );
    this.diagonal = this.before[0].map((own, x) => own + this.after[0][x]);
    [this.left, this.next] = [this.before, this.after].map(([own]) =>
      own.length > 1 ? own : new Float64Array(1),
    );
  }

  /** Visits each line along x, with the place of its first node. */
  eachLine(visit: (place: number, y: number, z: number) => void): void {
    const { counts, strides, first } = this;
    for (let z = 0; z < counts[2]; z++)
      for (let y = 0; y < counts[1]; y++) visit(first + y * strides[1] + z * strides[2], y, z);
  }

  /** Relaxes the nodes of one colour of a chessboard. With `rest`, it puts their residuals there instead. */
  pass(colour: number, rest?: Float64Array): void {
    this.eachLine((place, y, z) => this.passAlong(place, (colour + y + z) & 1, y, z, rest));
  }

  private passAlong(place: number, first: number, y: number, z: number, rest?: Float64Array): void {
    const { right, solution: u, before, after, strides, diagonal } = this;
    const sx = strides[0];
    const sy = strides[1];
    const sz = strides[2];
    const left = this.left;
    const next = this.next;
    const across = this.reaction + before[1][y] + after[1][y] + before[2][z] + after[2][z];
    const south = sy === 0 ? 0 : before[1][y];
    const north = sy === 0 ? 0 : after[1][y];
    const down = before[2][z];
    const up = after[2][z];
    for (let x = first, p = (place + x) | 0; x < left.length; x = (x + 2) | 0, p = (p + 2) | 0) {
      let total = right[p] + left[x] * u[(p - sx) | 0] + next[x] * u[(p + sx) | 0];
      total += south * u[(p - sy) | 0] + north * u[(p + sy) | 0];
      if (sz !== 0) total += down * u[(p - sz) | 0] + up * u[(p + sz) | 0];
      if (rest === undefined) u[p] = total / (across + diagonal[x]);
      else rest[p] = total - (across + diagonal[x]) * u[p];
    }
  }
}

/** For each fine node, the two coarse ones that it lies between, its share of each, and the same for restriction. */
interface Transfer {
  readonly nodes: readonly Int32Array[];
  readonly shares: readonly Float64Array[];
  readonly weights: readonly Float64Array[];
}

/** Keeps every second node, or all of them. The conductances between those that stay are in series. */
function coarsen(chain: Chain, isHalved: boolean): { chain: Chain; transfer: Transfer } {
  const { conductances: g, volumes } = chain;
  const count = isHalved ? volumes.length >> 1 : volumes.length;
  const nodes = [0, 1].map(() => new Int32Array(volumes.length));
  const shares = [0, 1].map(() => new Float64Array(volumes.length));
  const coarse = new Float64Array(count);
  volumes.forEach((volume, i) => {
    const isKept = !isHalved || i % 2 === 1;
    for (let side = 0; side < (isKept ? 1 : 2); side++) {
      const node = isHalved ? (i >> 1) + (isKept ? 0 : side - 1) : i;
      if (node < 0 || node >= count) continue;
      nodes[side][i] = node;
      shares[side][i] = isKept ? 1 : g[i + side] / (g[i] + g[i + 1]);
      coarse[node] += shares[side][i] * volume;
    }
  });
  const weights = shares.map((own, side) =>
    own.map((share, i) => (share * volumes[i]) / coarse[nodes[side][i]]),
  );
  const inSeries = (_: unknown, k: number): number =>
    1 / (1 / g[2 * k] + 1 / (g[2 * k + 1] ?? Infinity));
  const conductances = isHalved ? Float64Array.from({ length: count + 1 }, inSeries) : g;
  return { chain: { conductances, volumes: coarse }, transfer: { nodes, shares, weights } };
}

/** Adds every second value of a fine line, from `first` on, to a coarse line. */
function gather(
  line: Float64Array,
  { nodes, weights }: Transfer,
  fine: Float64Array,
  place: number,
  first: number,
): void {
  for (let side = 0; side < 2; side++) {
    const to = nodes[side];
    const own = weights[side];
    for (let x = first; x < to.length; x += 2) line[to[x]] += own[x] * fine[(place + x) | 0];
  }
}

/** Adds a coarse line to every second value of a fine one. */
function spread(
  line: Float64Array,
  { nodes, shares }: Transfer,
  fine: Float64Array,
  place: number,
  first: number,
): void {
  for (let side = 0; side < 2; side++) {
    const from = nodes[side];
    const own = shares[side];
    for (let x = first; x < from.length; x += 2) fine[(place + x) | 0] += own[x] * line[from[x]];
  }
}

/** One V-cycle, from `level.right` to `level.solution`. */
function cycleOn(level: Level): () => void {
  const { chains, counts, after, before, solution } = level;
  const strengths = counts.map((count, axis) =>
    count > 1 ? Math.min(before[axis][count >> 1], after[axis][(count - 1) >> 1]) : 0,
  );
  const strongest = Math.max(...strengths);
  if (strongest === 0) return () => level.pass(0);
  const coarsened = chains.map((chain, axis) =>
    coarsen(chain, strengths[axis] >= STRONG * strongest),
  );
  const below = new Level(
    coarsened.map(({ chain }) => chain),
    level.reaction,
  );
  const [cycle, [alongX, alongY, alongZ]] = [
    cycleOn(below),
    coarsened.map(({ transfer }) => transfer),
  ];
  const [rest, line] = [new Float64Array(solution.length), new Float64Array(below.counts[0])];
  /** The place of one of the four coarse lines that a fine one lies between. */
  const near = (k: number, y: number, z: number): number =>
    below.first +
    alongY.nodes[k & 1][y] * below.strides[1] +
    alongZ.nodes[k >> 1][z] * below.strides[2];
  const restrict = (place: number, y: number, z: number): void => {
    gather(line.fill(0), alongX, rest, place, (y + z) & 1);
    for (let k = 0; k < 4; k++) {
      const weight = alongY.weights[k & 1][y] * alongZ.weights[k >> 1][z];
      if (weight !== 0) addScaled(below.right, weight, line, near(k, y, z));
    }
  };
  const correct = (place: number, y: number, z: number): void => {
    line.fill(0);
    for (let k = 0; k < 4; k++) {
      const share = alongY.shares[k & 1][y] * alongZ.shares[k >> 1][z];
      const first = near(k, y, z);
      if (share !== 0) addScaled(line, share, below.solution.subarray(first, first + line.length));
    }
    spread(line, alongX, solution, place, (y + z + 1) & 1);
  };
  // The colour that was relaxed last has no residual, and the one that is relaxed next needs no correction.
  return () => {
    solution.fill(0);
    level.pass(0);
    level.pass(1);
    level.pass(0, rest);
    below.right.fill(0);
    level.eachLine(restrict);
    cycle();
    level.eachLine(correct);
    level.pass(0);
    level.pass(1);
  };
}

const NO_AXIS: Chain = { conductances: new Float64Array(2), volumes: Float64Array.of(1) };

/**
 * Overwrites values with about the operator's inverse times them. The operator is positive, and
 * `reaction` is added to its diagonal. `placeOf` says where the values of a line along x begin.
 */
export function separableMultigrid(
  chains: readonly Chain[],
  reaction: number,
  placeOf: (y: number, z: number) => number,
): (values: Float64Array, factor: number) => void {
  const level = new Level(
    [0, 1, 2].map((axis) => chains[axis] ?? NO_AXIS),
    reaction,
  );
  const [cycle, { right, solution }, [count]] = [cycleOn(level), level, level.counts];
  return (values, factor) => {
    level.eachLine((place, y, z) => {
      for (let x = 0, first = placeOf(y, z); x < count; x++)
        right[place + x] = factor * values[first + x];
    });
    cycle();
    level.eachLine((place, y, z) =>
      values.set(solution.subarray(place, place + count), placeOf(y, z)),
    );
  };
}
