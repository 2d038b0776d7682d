/** Code that solves a boundary's small systems: elimination, and Newton's method round it. */
import { NEWTON } from '../../../discrete/boundary.js';
import { float } from '../wgsl.js';

/** Beyond this the loops of `solve` are the shorter to compile. */
const MOST_WRITTEN_OUT = 6;

/** What `solve` in boundary.wgsl does. Written out, it indexes no array at run time, and so stays in registers. */
export function elimination(size: number): string {
  if (size > MOST_WRITTEN_OUT) return `solve(${size});`;
  const rows = [...Array(size).keys()];
  const at = (i: number, j: number): string => `system[${i}][${j}]`;
  return rows
    .flatMap((k) => {
      const later = rows.slice(k).map((j) => j + 1);
      const swaps = rows.slice(k + 1).map((i) => {
        const entries = [k, ...later].map(
          (j) => `{ let entry = ${at(k, j)}; ${at(k, j)} = ${at(i, j)}; ${at(i, j)} = entry; }`,
        );
        return `if (abs(${at(i, k)}) > abs(${at(k, k)})) { ${entries.join(' ')} }`;
      });
      const others = rows.filter((i) => i !== k);
      return [
        ...swaps,
        ...later.map((j) => `${at(k, j)} /= ${at(k, k)};`),
        ...others.flatMap((i) => later.map((j) => `${at(i, j)} -= ${at(i, k)} * ${at(k, j)};`)),
      ];
    })
    .join('\n');
}

/** Conditions that have no solution nearby count as a blow-up. */
export const iterated = (step: string, measures: string, blowUp: string): string =>
  `var worst = BLOWN_UP;
  for (var steps = 0; (steps < ${NEWTON.steps}) & (worst > ${float(NEWTON.settled)}); steps++) {
    ${step}
    worst = 0;
    ${measures}
  }
  if (worst >= ${float(NEWTON.tolerated)}) { ${blowUp} }`;
