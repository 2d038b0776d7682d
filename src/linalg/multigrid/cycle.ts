/** An approximate inverse of a large sparse matrix: one V-cycle of algebraic multigrid. It is linear. */
import { coarsened } from './coarsening.js';
import {
  addProduct,
  type BlockMatrix,
  type Compressed,
  galerkin,
  type Pattern,
  rowCount,
  transposed,
} from './compressed.js';
import { type BlockSolver, directSolver, directWork } from './direct.js';
import { sweepOf } from './smoother.js';

const FEWEST_NODES = 200;
/** Multiplications that the coarsest level's factors may take, where waves call for a fine one. */
const MOST_DIRECT_WORK = 2e9;
/**
 * A term such as k²u lowers the diagonal by a share of about (kh)²/5. From the first share on, a
 * coarser level would have the wrong wavelength. From the second, sweeps diverge.
 */
const WAVY = { felt: 0.015, unresolved: 0.25 };

function waviness({ starts, blocks, guides }: BlockMatrix): number {
  let most = 0;
  guides.forEach((guide, f) => {
    const own = blocks[f][f]!;
    for (let i = 0; own !== guide && i + 1 < starts.length; i++)
      if (guide[starts[i]] > 0) most = Math.max(most, 1 - own[starts[i]] / guide[starts[i]]);
  });
  return most;
}

/**
 * A flow outweighs diffusion more on each coarser level, until the level's own solution oscillates.
 * This adds the diffusion that takes its positive entries away (Kuzmin and Turek, 2002). A symmetric pair is left alone.
 */
function leanUpwind({ starts, columns }: Pattern, guide: Float64Array, own: Float64Array): void {
  for (let i = 0; i + 1 < starts.length; i++) {
    for (let k = starts[i] + 1; k < starts[i + 1]; k++) {
      if (!(guide[k] > 0)) continue;
      const j = columns[k];
      let back = starts[j];
      while (back < starts[j + 1] && columns[back] !== i) back++;
      const added = back < starts[j + 1] ? Math.min(guide[k], guide[k] - guide[back]) : 0;
      for (let values = guide; added > 0; values = own) {
        values[k] -= added;
        values[back] -= added;
        values[starts[i]] += added;
        values[starts[j]] += added;
        if (values === own) break;
      }
    }
  }
}

function coarseMatrix(
  { starts, columns, blocks, guides }: BlockMatrix,
  restrictions: readonly Compressed[],
  interpolations: readonly Compressed[],
): BlockMatrix {
  const product = (values: Float64Array, e: number, f: number): Compressed =>
    galerkin(restrictions[e], { starts, columns, values }, interpolations[f]);
  const coarse = guides.map((guide, f) => product(guide, f, f));
  const matrix = {
    starts: coarse[0].starts,
    columns: coarse[0].columns,
    guides: coarse.map(({ values }) => values),
    blocks: blocks.map((row, e) =>
      row.map((own, f) => own && (own === guides[f] ? coarse[f] : product(own, e, f)).values),
    ),
  };
  matrix.guides.forEach((guide, f) => leanUpwind(matrix, guide, matrix.blocks[f][f]!));
  return matrix;
}

/** `floating` marks the fields to which any constant can be added. Their right sides must balance. */
export function multigrid(matrix: BlockMatrix, floating: readonly boolean[]): BlockSolver {
  const { starts, columns, blocks, guides } = matrix;
  const [nodes, share] = [rowCount(matrix), waviness(matrix)];
  if (nodes <= FEWEST_NODES || (share > WAVY.felt && directWork(matrix) < MOST_DIRECT_WORK))
    return directSolver(matrix, floating);
  if (share > WAVY.unresolved) {
    const calm = blocks.map((row, e) => row.with(e, guides[e]));
    return multigrid({ starts, columns, guides, blocks: calm }, floating);
  }
  const { size, interpolations } = coarsened(matrix);
  const restrictions = interpolations.map((own) => transposed(own, size));
  const below =
    size > 0 && size < nodes
      ? multigrid(coarseMatrix(matrix, restrictions, interpolations), floating)
      : undefined;
  const sweep = sweepOf(matrix);
  const rest = new Float64Array(nodes);
  const [coarseRight, correction] = [0, 1].map(() => guides.map(() => new Float64Array(size)));
  return (right, solution) => {
    for (const own of solution) own.fill(0);
    sweep(right, solution, 1);
    if (below) {
      blocks.forEach((row, e) => {
        rest.set(right[e]);
        row.forEach((values, f) => {
          if (values) addProduct(rest, -1, { starts, columns, values }, solution[f]);
        });
        addProduct(coarseRight[e].fill(0), 1, restrictions[e], rest);
      });
      below(coarseRight, correction);
      solution.forEach((own, f) => addProduct(own, 1, interpolations[f], correction[f]));
    }
    sweep(right, solution, -1);
  };
}
