/**
 * Chooses the nodes of a coarser level, and interpolates from them, by the matrix alone: Ruge and
 * Stüben, "Algebraic multigrid" (1987), sections 4.6.1 and 4.6.2. All fields share the nodes.
 */
import { type BlockMatrix, type Compressed, type Pattern, rowCount } from './compressed.js';

/** A neighbour is strong if its entry is at least this share of the row's most negative one. */
const STRONG = 0.25;
/** Smoothing alone settles a row whose neighbours sum to less than this share of its diagonal. */
const DOMINATED = 0.1;
const [OPEN, FINE, COARSE] = [0, 1, 2];

/** 1 for each entry whose node the row depends on strongly, in any field. */
function strongEntries({ starts, guides }: BlockMatrix): Uint8Array {
  const strong = new Uint8Array(guides[0].length);
  for (const values of guides) {
    for (let i = 0; i + 1 < starts.length; i++) {
      const first = starts[i];
      const end = starts[i + 1];
      let least = 0;
      let total = 0;
      for (let k = first + 1; k < end; k++) {
        if (values[k] < least) least = values[k];
        total -= values[k];
      }
      if (!(least < 0 && total > DOMINATED * values[first])) continue;
      for (let k = first + 1; k < end; k++) if (values[k] <= STRONG * least) strong[k] = 1;
    }
  }
  return strong;
}

/** For each node, those that depend on it strongly. */
function dependants({ starts, columns }: Pattern, strong: Uint8Array): Pattern {
  const size = starts.length - 1;
  const firsts = new Int32Array(size + 1);
  for (let k = 0; k < columns.length; k++) firsts[columns[k] + 1] += strong[k];
  for (let j = 0; j < size; j++) firsts[j + 1] += firsts[j];
  const [next, rows] = [firsts.slice(), new Int32Array(firsts[size])];
  for (let i = 0; i < size; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) if (strong[k]) rows[next[columns[k]]++] = i;
  }
  return { starts: firsts, columns: rows };
}

/** Nodes by a small whole merit. Of equal ones the earliest leaves first, which keeps the coarse nodes regular. */
class Ranking {
  private readonly before: Int32Array;
  private readonly after: Int32Array;
  private readonly merits: Int32Array;
  private top = 0;

  /** Each merit's nodes form a ring, with one place beyond the nodes as its head. */
  constructor(
    private readonly size: number,
    highest: number,
  ) {
    this.before = new Int32Array(size + highest + 1);
    for (let head = size; head <= size + highest; head++) this.before[head] = head;
    this.after = this.before.slice();
    this.merits = new Int32Array(size);
  }

  add(node: number, merit: number): void {
    const { before, after } = this;
    const head = this.size + merit;
    this.merits[node] = merit;
    before[node] = before[head];
    after[node] = head;
    after[before[head]] = node;
    before[head] = node;
    if (merit > this.top) this.top = merit;
  }

  remove(node: number): void {
    const { before, after } = this;
    after[before[node]] = after[node];
    before[after[node]] = before[node];
  }

  change(node: number, by: number): void {
    this.remove(node);
    this.add(node, this.merits[node] + by);
  }

  /** −1 if none is left. */
  best(): number {
    const { size, after } = this;
    while (this.top > 0 && after[size + this.top] >= size) this.top--;
    return after[size + this.top] < size ? after[size + this.top] : -1;
  }
}

/** Takes the node that most others need as coarse, and makes those fine, until none is open. */
function firstPass(pattern: Pattern, strong: Uint8Array): Uint8Array {
  const { starts, columns } = pattern;
  const { starts: firsts, columns: needing } = dependants(pattern, strong);
  const size = rowCount(pattern);
  const kinds = new Uint8Array(size).fill(FINE);
  let most = 0;
  for (let i = 0; i < size; i++) most = Math.max(most, firsts[i + 1] - firsts[i]);
  const ranking = new Ranking(size, 2 * most);
  for (let i = 0; i < size; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) if (strong[k]) kinds[i] = OPEN;
    if (kinds[i] === OPEN) ranking.add(i, firsts[i + 1] - firsts[i]);
  }
  for (let i = ranking.best(); i >= 0; i = ranking.best()) {
    ranking.remove(i);
    kinds[i] = COARSE;
    for (let k = firsts[i]; k < firsts[i + 1]; k++) {
      const j = needing[k];
      if (kinds[j] !== OPEN) continue;
      ranking.remove(j);
      kinds[j] = FINE;
      for (let l = starts[j]; l < starts[j + 1]; l++)
        if (strong[l] && kinds[columns[l]] === OPEN) ranking.change(columns[l], 1);
    }
    for (let k = starts[i]; k < starts[i + 1]; k++)
      if (strong[k] && kinds[columns[k]] === OPEN) ranking.change(columns[k], -1);
  }
  return kinds;
}

/** Adds coarse nodes until each two fine ones that are strongly joined share one. */
function secondPass({ starts, columns }: Pattern, strong: Uint8Array, kinds: Uint8Array): void {
  const serves = new Int32Array(kinds.length).fill(-1);
  for (let i = 0; i < kinds.length; i++) {
    if (kinds[i] !== FINE) continue;
    for (let k = starts[i]; k < starts[i + 1]; k++)
      if (strong[k] && kinds[columns[k]] === COARSE) serves[columns[k]] = i;
    let added = -1;
    for (let k = starts[i]; k < starts[i + 1]; k++) {
      const j = columns[k];
      if (!strong[k] || kinds[j] !== FINE) continue;
      let isShared = false;
      let isJoined = false;
      for (let l = starts[j]; l < starts[j + 1] && !isShared; l++) {
        isJoined ||= strong[l] === 1;
        isShared = strong[l] === 1 && serves[columns[l]] === i;
      }
      if (isShared || !isJoined) continue;
      if (added >= 0) {
        kinds[added] = FINE;
        kinds[i] = COARSE;
        break;
      }
      kinds[(added = j)] = COARSE;
      serves[j] = i;
    }
  }
}

/** A fine node's strong fine neighbours are spread over its coarse ones, and the weak ones count as itself. */
function interpolation(
  { starts, columns, values }: Compressed,
  strong: Uint8Array,
  numbers: Int32Array,
): Compressed {
  const size = numbers.length;
  const firsts = new Int32Array(size + 1);
  for (let i = 0; i < size; i++) {
    let count = numbers[i] >= 0 ? 1 : 0;
    if (count === 0) {
      for (let k = starts[i]; k < starts[i + 1]; k++)
        if (strong[k] && numbers[columns[k]] >= 0) count++;
    }
    firsts[i + 1] = firsts[i] + count;
  }
  const [sources, weights] = [new Int32Array(firsts[size]), new Float64Array(firsts[size])];
  const places = new Int32Array(size).fill(-1);
  for (let i = 0; i < size; i++) {
    const first = firsts[i];
    let diagonal = values[starts[i]];
    if (numbers[i] >= 0) {
      sources[first] = numbers[i];
      weights[first] = diagonal === 0 ? 0 : 1;
      continue;
    }
    for (let k = starts[i] + 1, used = first; k < starts[i + 1]; k++) {
      if (!strong[k] || numbers[columns[k]] < 0) continue;
      sources[used] = numbers[columns[k]];
      places[columns[k]] = used++;
    }
    for (let k = starts[i] + 1; k < starts[i + 1]; k++) {
      const j = columns[k];
      if (places[j] >= first) {
        weights[places[j]] += values[k];
        continue;
      }
      let total = 0;
      if (strong[k]) {
        for (let l = starts[j] + 1; l < starts[j + 1]; l++)
          if (places[columns[l]] >= first && values[l] < 0) total += values[l];
      }
      if (total === 0) {
        diagonal += values[k];
        continue;
      }
      for (let l = starts[j] + 1; l < starts[j + 1]; l++) {
        if (places[columns[l]] >= first && values[l] < 0)
          weights[places[columns[l]]] += (values[k] * values[l]) / total;
      }
    }
    const factor = diagonal > 0 ? -1 / diagonal : 0;
    for (let k = first; k < firsts[i + 1]; k++) weights[k] *= factor;
  }
  return { starts: firsts, columns: sources, values: weights };
}

/** The number of coarse nodes, and each field's interpolation from them. */
export function coarsened(matrix: BlockMatrix): { size: number; interpolations: Compressed[] } {
  const { starts, columns, guides } = matrix;
  const strong = strongEntries(matrix);
  const kinds = firstPass(matrix, strong);
  secondPass(matrix, strong, kinds);
  const numbers = new Int32Array(kinds.length);
  let size = 0;
  for (let i = 0; i < kinds.length; i++) numbers[i] = kinds[i] === COARSE ? size++ : -1;
  return {
    size,
    interpolations: guides.map((values) =>
      interpolation({ starts, columns, values }, strong, numbers),
    ),
  };
}
