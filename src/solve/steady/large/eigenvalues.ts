/** The eigenvalues that are asked for on one large grid. They are found in order, from the end that the spectrum has. */
import { pointCount } from '../../../discrete/grid.js';
import { isGlobal } from '../../../discrete/operator.js';
import { brief, NumericalError } from '../../../errors.js';
import { type Complex, modulus } from '../../../linalg/complex.js';
import { Davidson } from '../../../linalg/davidson.js';
import { distanceFrom, nearestFirst } from '../../../linalg/eigen.js';
import type { Pair } from '../../../linalg/krylov.js';
import { uniformRandom } from '../../../linalg/random.js';
import type { Equilibrium } from '../../../model/model.js';
import type { Solution } from '../solver.js';
import { joined, split } from '../unknowns.js';
import { GridPencil } from './pencil.js';
import type { Residuals, State } from './residuals.js';

/** For a mode's error. Cells are symmetric, so their eigenvalues are far better than that; a series' are not. */
const TOLERANCE = { local: 3e-8, global: 1e-10 };
/** Vectors beyond those that are wanted. They speed up the last of those, and complete a repeated eigenvalue. */
const SPARE = 2;
const MOST_STEPS = 150;
const MOST_SHIFTS = 6;
/** The most eigenvalues that are passed on the way to those that are wanted. */
const MOST_PASSED = 40;

export type Modes = Pick<Solution, 'eigenvalueScale' | 'passedOver' | 'rounding' | 'iterative'> & {
  readonly pairs: readonly Pair[];
};

/** Iterates until the first `count` pairs are accurate. Gives the largest of their residuals. */
async function converge(
  pencil: GridPencil,
  davidson: Davidson,
  count: number,
  tolerance: number,
  guesses: readonly Float64Array[],
): Promise<number> {
  const block = count + Math.max(SPARE, Math.ceil(count / 5));
  const known = davidson.values.length;
  // A random vector has some of every mode, so none is missed, however often it is repeated.
  const random = (stream: number): Float64Array => {
    const [own, smooth] = [0, 1].map(() => new Float64Array(pencil.size));
    for (let k = 0; k < own.length; k++) own[k] = uniformRandom(1, stream, k) - 0.5;
    pencil.mass(own, smooth);
    pencil.precondition(smooth);
    return smooth;
  };
  const first = Array.from({ length: Math.max(1, block - known) }, (_, k) =>
    guesses[known + k] ? pencil.clear(guesses[known + k]) : random(known + k),
  );
  await davidson.extend(first, block);
  let [worst, shifts] = [Infinity, 0];
  let open: number[] = [];
  for (let step = 1; step <= MOST_STEPS && davidson.values.length >= count; step++) {
    const { values } = davidson;
    const [lowest, spread] = [values[0].re, values.at(-1)!.re - values[0].re];
    const isAstray = lowest - pencil.shift > 2 * spread || lowest < pencil.shift;
    if (step % 3 === 0 && isAstray && spread > 0 && shifts++ < MOST_SHIFTS)
      pencil.moveShift(lowest - spread / 4);
    // Pairs that have converged rest until the others have, and are then looked at again.
    const isWhole = !open.some((k) => k < count);
    const which = isWhole ? [...values.keys()] : open.filter((k) => k < values.length);
    const corrections = davidson.corrections(which);
    // A far shift makes every residual look small.
    const gain = Math.max(1, (lowest - pencil.shift) / Math.max(spread, 1e-3 * pencil.scale));
    const shares = corrections.map(({ share }) => gain * share);
    worst = Math.max(...shares.filter((_, j) => which[j] < count));
    if (isWhole && worst <= tolerance) return worst;
    open = which.filter((_, j) => shares[j] > tolerance);
    const added = corrections.filter((_, j) => shares[j] > tolerance).map(({ vector }) => vector);
    davidson.makeRoom(added.length, 4 * block);
    await davidson.extend(added, block);
  }
  throw new NumericalError(
    `the eigenvalue iteration did not converge: its relative residual is ${brief(worst, 2)}, where ` +
      `${tolerance} is needed. The eigenvalues may cluster, or be far from real. Ask for fewer, or leave "points" out`,
  );
}

/** The eigenvalues that a value of the clock stands for. The sums with 0 keep −0 out of them. */
function rootsOf(value: Complex, power: number): Complex[] {
  const { re, im } = value;
  if (power === 1) return [{ re, im: im + 0 }];
  const size = modulus(value);
  const root = {
    re: Math.sqrt((size + re) / 2),
    im: (im < 0 ? -1 : 1) * Math.sqrt((size - re) / 2),
  };
  return [root, { re: 0 - root.re, im: 0 - root.im }];
}

export async function solveModes(
  residuals: Residuals,
  { near, eigenvalue, entries }: Equilibrium,
  power: number,
  count: number,
  guesses: readonly State[],
): Promise<Modes> {
  const pencil = new GridPencil(residuals);
  const { sign } = pencil;
  const fewer = 'Leave "points" out, or give at most 5,000 unknowns';
  if (sign === 0)
    entries.equations.fail(
      `on a grid this large the factor on ${eigenvalue} must keep one sign. ${fewer}`,
    );
  const [wanted, end] = [near?.value ?? 0, sign > 0 ? 'lowest' : 'highest'] as const;
  if (typeof wanted === 'string' && (power === 1 ? wanted !== end : sign > 0)) {
    near!.entry.fail(
      `there is no ${wanted} ${eigenvalue}: shorter waves carry it on without end. Give ${power === 1 ? `${end} or ` : ''}a number`,
    );
  }
  const order =
    typeof wanted === 'number'
      ? nearestFirst(wanted)
      : (a: Pair, b: Pair): number =>
          (wanted === 'lowest' ? 1 : -1) * (a.value.re - b.value.re) ||
          modulus(a.value) - modulus(b.value);
  const tolerance = TOLERANCE[residuals.system.problem.axes.every(isGlobal) ? 'global' : 'local'];
  const davidson = new Davidson(pencil, pencil.size);
  const starts = guesses
    .filter((_, k) => typeof wanted === 'string' || k % power === 0)
    .map(joined);
  const least = typeof wanted === 'number' ? Math.ceil(count / power) : count;
  for (let found = least; ; found = Math.min(2 * found + SPARE, least + MOST_PASSED)) {
    const residual = await converge(pencil, davidson, found, tolerance, starts.splice(0));
    const own = davidson.pairs(found);
    const all = own.map((pair) =>
      rootsOf({ re: sign * pair.value.re, im: sign * pair.value.im }, power).map((value): Pair => ({
        ...pair,
        value,
      })),
    );
    const pairs = all.flat().sort(order).slice(0, count);
    const [first, last] = [own[0].value.re, own.at(-1)!.value.re];
    const centre = typeof wanted === 'number' ? sign * wanted ** power : -Infinity;
    const distance = ({ value }: Pair): number => distanceFrom(wanted as number, value);
    // Any that has not been found lies beyond the last that has.
    const isEnough =
      typeof wanted === 'string' ||
      (centre <= last &&
        Math.min(...all.at(-1)!.map(distance)) >= (1 - 1e-6) * distance(pairs.at(-1)!));
    const outermost = all[0][0].value.re;
    if (!isEnough) {
      const isFar = found > SPARE && centre - first > MOST_PASSED * (last - first);
      if (found < least + MOST_PASSED && !isFar) continue;
      (near?.entry ?? entries.points).fail(
        `on a grid this large, eigenvalues are found from the ${end} on, which is near ${brief(outermost)}, ` +
          `and those nearest ${brief(wanted as number)} lie too far in. ${fewer}` +
          (power === 1 || sign < 0 ? `; or give "near: ${end}" under "eigenvalue"` : ''),
      );
    }
    for (const vector of own.flatMap(({ real, imaginary }) =>
      imaginary ? [real, imaginary] : [real],
    ))
      residuals.impose(split(vector, pointCount(residuals.system.shape)));
    const isPassed = !near && outermost !== 0 && !pairs.some((pair) => all[0].includes(pair));
    const size = Math.max(...davidson.values.map(modulus));
    return {
      pairs,
      eigenvalueScale: Math.min(pencil.scale, size || Infinity) ** (1 / power),
      passedOver: isPassed ? () => ({ value: outermost, near: end }) : undefined,
      rounding: 0.03 * residual,
      iterative: {
        backend: 'cpu',
        preconditioner: 'multigrid',
        evaluations: pencil.evaluations,
        residual,
      },
    };
  }
}
