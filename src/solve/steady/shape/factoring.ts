/** Solves with a matrix on a shape: by complete factors where they are cheap, and else by iteration. */
import { NumericalError } from '../../../errors.js';
import { type Factoring, withRounding } from '../../../linalg/conditioning.js';
import { costOf, dissect } from '../../../linalg/dissection.js';
import { fieldScales } from '../../../linalg/frontal.js';
import { iterativeSolver } from '../../../linalg/incomplete.js';
import type { Solver } from '../../../linalg/lu.js';
import { uniformRandom } from '../../../linalg/random.js';
import { columnOf, type SparseRows } from '../../../linalg/sparse.js';
import { factorSparse } from '../../../linalg/sparse-lu.js';
import type { Entry } from '../../../model/entry.js';
import { AT_WALL, type Cut, EVOLVED } from '../../../model/shape/cut.js';

/** In multiplications, by the number of axes: beyond this, iteration is tried first. */
const CHEAP_WORK = [0, 0, 3e10, 1.5e9];
/** The factors that stand in when it fails: about two minutes and a gigabyte. */
const MOST = { work: 1.5e11, entries: 1.2e8 };
const TOLERANCE = 1e-12;
/** What that leaves in a solution. */
const ITERATION_ERROR = 1e-10;

/** The matrices have a row for each field at each node of the box, and those of unused nodes are left out. */
export function sparseFactoring({ kinds, lattice }: Cut, fields: number, points: Entry): Factoring {
  // The walls come first: their rows are then eliminated exactly, even by incomplete factors.
  const nodes = [AT_WALL, EVOLVED].flatMap((kind) =>
    [...kinds.keys()].filter((node) => kinds[node] === kind),
  );
  const used = Int32Array.from(
    { length: fields * nodes.length },
    (_, i) => (i % fields) * lattice.size + nodes[Math.floor(i / fields)],
  );
  const slots = new Int32Array(fields * lattice.size).fill(-1);
  used.forEach((unknown, i) => (slots[unknown] = i));
  const places = lattice.strides.map((stride, axis) =>
    used.map((unknown) => Math.floor((unknown % lattice.size) / stride) % lattice.counts[axis]),
  );

  return (whole) => {
    const units = fieldScales(whole, fields);
    const rows: SparseRows = Array.from(used, (unknown) => {
      const row = whole[unknown];
      const [columns, weights] = [new Int32Array(row.weights.length), row.weights.slice()];
      for (let k = 0; k < weights.length; k++) {
        columns[k] = slots[columnOf(row, k)];
        weights[k] *= units[columns[k] % fields];
      }
      return { start: 0, columns, weights };
    });
    const onBox =
      (solve: Solver): Solver =>
      (right) => {
        const [own, solution] = [new Float64Array(used.length), new Float64Array(right.length)];
        for (let i = 0; i < used.length; i++) own[i] = right[used[i]];
        const x = solve(own);
        for (let i = 0; i < used.length; i++) solution[used[i]] = x[i] * units[i % fields];
        return solution;
      };
    const separators = dissect(rows, places);
    const { work, entries } = costOf(separators);
    const fits = work <= MOST.work && entries <= MOST.entries;
    let known: Solver | undefined;
    const direct = (): Solver => {
      if (fits) return (known ??= factorSparse(rows, separators));
      throw new NumericalError(
        `the iteration did not converge, and ${used.length} unknowns are too many to factor. The problem may be ` +
          `singular, or be ruled by waves or by a flow. Use fewer points under ${points.path}`,
      );
    };
    const iterate =
      work > CHEAP_WORK[places.length] || !fits ? iterativeSolver(rows, TOLERANCE) : undefined;
    // A singular matrix has no solution for a random load, so the complete factors get to judge it.
    const load = Float64Array.from(rows, ({ weights }, i) => weights[0] * uniformRandom(0, 0, i));
    if (!iterate?.(load)) {
      const { solve, rounding } = withRounding(rows, direct());
      return { solve: onBox(solve), rounding };
    }
    return {
      solve: onBox((right) => (!known && iterate(right)) || direct()(right)),
      rounding: ITERATION_ERROR,
    };
  };
}
