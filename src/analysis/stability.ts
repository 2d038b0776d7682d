/** Matrix stability analysis: the spectrum of a problem linearised about its initial state. */

import { CpuBackend } from '../backend/cpu/backend.js';
import { checkCapacity } from '../discrete/capacity.js';
import { pointCount } from '../discrete/grid.js';
import { type Linearisation, linearise } from '../discrete/linearisation.js';
import { discretise } from '../discrete/system.js';
import { brief } from '../errors.js';
import { type Complex, modulus } from '../linalg/complex.js';
import { type Matrix, matrixProduct, solveInPlace, tabulate, zeros } from '../linalg/matrix.js';
import { difference } from '../linalg/rows.js';
import { allEigenvalues } from '../linalg/spectrum.js';
import { parameterValues } from '../model/constants.js';
import { readEvolution } from '../model/read-evolution.js';
import type { Source } from '../model/source.js';
import { loadInitialState } from '../solve/time/initial.js';
import { lacksInverse } from '../solve/time/policy.js';
import { amplification, stableStep } from '../solve/time/stability.js';
import { Stepper } from '../solve/time/stepper.js';
import { EXPLICIT_SCHEMES, type ExplicitName, type Scheme } from '../solve/time/tableaux.js';

export interface SchemeStability {
  readonly scheme: ExplicitName;
  /** The largest step under which no mode grows that should not. Infinity if nothing limits it. */
  readonly largestStep: number;
  /** The edge of the scheme's stability region, as a closed curve of λ dt. */
  readonly outline: Complex[];
}

export interface StabilityReport {
  readonly points: number[];
  /** Of the evolved nodes, with the boundary conditions built in; by falling modulus. */
  readonly eigenvalues: Complex[];
  readonly radius: number;
  /** The largest real part. Above zero a mode grows whatever the step: by physics, or by the weights. */
  readonly growth: number;
  /** `rkc2` adds stages to fit any step on the real axis, and `radau` is stable for every step. */
  readonly schemes: SchemeStability[];
  /** The problem's own scheme and step, where it gives them. */
  readonly scheme?: string;
  readonly step?: number;
  readonly warnings: string[];
}

/** Finding every eigenvalue of this many unknowns takes about a minute. */
const MOST_UNKNOWNS = 1300;
/** Real parts below this share of the radius are rounding. */
const ROUNDING = 1e-7;

/** The operator on the evolved unknowns, with the others eliminated through their conditions and constraints. */
function condense(
  { isCondition, isConstraint, forEach, coupled }: Linearisation,
  isUsed: (unknown: number) => boolean,
): Matrix {
  const used = [...isCondition.keys()].filter((k) => isCondition[k] || isUsed(k));
  const places = new Map(used.map((unknown, k) => [unknown, k]));
  const [full, mass] = [zeros(used.length), tabulate(used.length, (i, j) => Number(i === j))];
  const add = (matrix: Matrix, row: number, column: number, value: number): void => {
    if (places.has(row) && places.has(column))
      matrix[places.get(row)!][places.get(column)!] += value;
  };
  forEach((...entry) => add(full, ...entry));
  for (const entry of coupled) add(mass, ...entry);
  const [evolved, set] = [0, 1].map((kind) =>
    [...used.keys()].filter((k) => (isCondition[used[k]] | isConstraint[used[k]]) === kind),
  );
  const part = (matrix: Matrix, rows: number[], columns: number[]): Matrix =>
    rows.map((row) => Float64Array.from(columns, (column) => matrix[row][column]));
  const fromEvolved =
    set.length > 0 && solveInPlace(part(full, set, set), part(full, set, evolved));
  const reduced = (matrix: Matrix): Matrix => {
    const through = fromEvolved && matrixProduct(part(matrix, evolved, set), fromEvolved);
    return part(matrix, evolved, evolved).map((row, i) =>
      through ? difference(row, through[i]) : row,
    );
  };
  return coupled.length > 0 ? solveInPlace(reduced(mass), reduced(full)) : reduced(full);
}

const outlines = new Map<Scheme, Complex[]>();

function outlineOf(scheme: Scheme): Complex[] {
  if (outlines.has(scheme)) return outlines.get(scheme)!;
  const centre = -stableStep(scheme, -1, 0) / 3;
  const outline = Array.from({ length: 361 }, (_, degrees) => {
    const [re, im] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    let reach = 0;
    while (amplification(scheme, centre + reach * re, reach * im) <= 1) reach += 0.002;
    return { re: centre + reach * re, im: reach * im };
  });
  outlines.set(scheme, outline);
  return outline;
}

export async function analyseStability(source: Source): Promise<StabilityReport> {
  const system = discretise(readEvolution(source));
  const { problem, region } = system;
  if (lacksInverse(system)) {
    problem.states
      .find(({ role }) => role)!
      .entry.fail(
        'the spectrum cannot be found with a pressure, or a field whose level no condition gives',
      );
  }
  const states = problem.states.filter(({ role }) => !role);
  const inside = region ? region.inside.reduce((a, b) => a + b) / region.inside.length : 1;
  checkCapacity(system, (shape) =>
    inside * pointCount(shape) * states.length > MOST_UNKNOWNS
      ? `the whole spectrum takes at most ${MOST_UNKNOWNS} unknowns`
      : undefined,
  );
  const { start: time, scheme, step } = problem.timing;
  const parameters = parameterValues(problem.parameters);
  const backend = new CpuBackend(system, false);
  loadInitialState(system, backend, 0, parameters);
  await new Stepper(system, backend, () => parameters).now();
  const whole = system.unreduced ?? system;
  // A node outside a shape has the rate 0, which is no eigenvalue of the problem.
  const count = whole.states.length;
  const isUsed = (k: number): boolean => region?.marksOf(k % count)[Math.floor(k / count)] !== 0;
  const eigenvalues = allEigenvalues(
    condense(linearise(whole, backend.register(0), { time, parameters }), isUsed),
  );
  const radius = modulus(eigenvalues[0]);
  const growth = Math.max(...eigenvalues.map(({ re }) => re));
  const grows = `A mode grows at the rate ${brief(growth)} whatever the step. If that rate rises with the points, the cause is the weights and not the physics.`;
  return {
    points: problem.axes.map(({ nodes }) => nodes.length),
    eigenvalues,
    radius,
    growth,
    schemes: Object.entries(EXPLICIT_SCHEMES).map(([name, table]) => ({
      scheme: name as ExplicitName,
      largestStep: Math.min(
        ...eigenvalues.map(({ re, im }) => stableStep(table, Math.min(re, 0), im)),
      ),
      outline: outlineOf(table),
    })),
    scheme: scheme === 'auto' ? undefined : scheme,
    step: step === 'auto' ? undefined : step,
    warnings: [...system.warnings, ...(growth > ROUNDING * radius ? [grows] : [])],
  };
}
