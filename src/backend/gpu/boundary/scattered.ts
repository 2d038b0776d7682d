/** Code for the solves at the scattered nodes of a wall, one thread for each. */
import type { ScatteredSolve } from '../../../discrete/boundary.js';
import { roundUp } from '../layout.js';
import type { RowWords } from '../rows.js';
import { type Blueprint, float, pointCode } from '../wgsl.js';
import { BLOCK_THREADS } from './blocks.js';
import { elimination, iterated } from './solving.js';

/** For the node numbered `k`. */
function scatteredCode(
  blueprint: Blueprint,
  { states, residuals, terms, isLinear }: ScatteredSolve,
  words: RowWords,
): string {
  const offsetOf = (state: number): number => 4 * blueprint.layout.stateCells * state;
  const heads = terms.map(({ rows }, t) => `let r${t} = head_of(${words.placeOf(rows)} + k);`);
  const values = terms.map(
    ({ state, rows }, t) => `let v${t} = row_times(r${t}, ${offsetOf(state)}, ${float(rows.sum)});`,
  );
  const { statements, results } = pointCode(
    blueprint,
    residuals.flatMap((residual, i) => [residual, ...terms.map(({ factors }) => factors[i])]),
    (term) => `v${terms.findIndex((other) => other.term === term)}`,
  );
  const stores = residuals.flatMap((_, i) => {
    const [residual, ...factors] = results.slice(i * (terms.length + 1));
    const entries = states.map((state) =>
      terms
        .map((term, t) => (term.state === state ? `${factors[t]}.x * rows[r${t}.y].y` : '0'))
        .join(' + '),
    );
    return [...entries, `-${residual}.x`].map((entry, j) => `system[${i}][${j}] = ${entry};`);
  });
  const each = (code: (own: string, next: string, change: string) => string): string =>
    states
      .map((state, j) => {
        const [own, next] = ['index', 'next'].map((at) => `state[${offsetOf(state)} + ${at}]`);
        return code(own, next, `system[${j}][${states.length}]`);
      })
      .join('\n');
  const moves = each((own, _, change) => `${own} += ${change};`);
  const step = [...values, statements, ...stores, elimination(states.length), moves].join('\n');
  const measures = each(
    (own, next, change) => `worst = max(worst, roundings(${change}, ${own}, ${next}));`,
  );
  return `${heads.join('\n')}
    let index = r0.x;
    let next = whole(rows[r0.y]).z;
    let node = unflatten(index, vec3u(4 * CELLS.x, CELLS.yz));
    ${each((own, next) => `${own} = ${next};`)}
    ${
      isLinear
        ? step
        : iterated(
            step,
            measures,
            each((own) => `${own} = BLOWN_UP;`),
          )
    }`;
}

/** Runs of solves in which none reads what another sets, so that they can share a dispatch. */
function independentRuns(solves: readonly ScatteredSolve[]): ScatteredSolve[][] {
  const reads = (a: ScatteredSolve, b: ScatteredSolve): boolean => {
    const set = new Set(b.nodes);
    return a.terms.some(
      ({ state, rows }) => b.states.includes(state) && rows.columns.some((node) => set.has(node)),
    );
  };
  const runs: ScatteredSolve[][] = [];
  for (const solve of solves) {
    const last = runs.at(-1);
    if (last?.every((other) => !reads(solve, other) && !reads(other, solve))) last.push(solve);
    else runs.push([solve]);
  }
  return runs;
}

/** The body of each dispatch, in order. */
export function scatteredBodies(
  blueprint: Blueprint,
  words: RowWords,
): { body: string; workgroups: number }[] {
  return independentRuns(blueprint.system.boundary.scattered ?? []).map((solves) => {
    let first = 0;
    const parts = solves.map((solve) => {
      const k = `group * BLOCK_THREADS + lane - ${first}`;
      // A workgroup then has one solve, and takes one branch.
      first += roundUp(solve.nodes.length, BLOCK_THREADS);
      return `if (${k} < ${solve.nodes.length}) { let k = ${k}; ${scatteredCode(blueprint, solve, words)} }`;
    });
    return { body: parts.join('\n'), workgroups: first / BLOCK_THREADS };
  });
}
