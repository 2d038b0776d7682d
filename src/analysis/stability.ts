/** Matrix stability analysis: the spectrum of a problem linearised about its initial state. */
import { EigenvalueDecomposition } from 'ml-matrix';
import { CpuBackend } from '../backend/cpu/backend.js';
import { type Linearisation, linearise } from '../discrete/jacobian.js';
import { checkCapacity } from '../discrete/capacity.js';
import { pointCount } from '../discrete/grid.js';
import { discretise } from '../discrete/system.js';
import { brief } from '../errors.js';
import { parameterValues } from '../model/constants.js';
import { readProblem } from '../model/problem.js';
import type { Source } from '../model/source.js';
import { loadInitialState } from '../solve/time/initial.js';
import { EXPLICIT_SCHEMES, type ExplicitName, type Scheme } from '../solve/time/schemes.js';
import { amplification, stableStep } from '../solve/time/stability.js';
import { matrixProduct, solveInPlace, zeros } from '../linalg/matrix.js';

export interface Complex {
  readonly re: number;
  readonly im: number;
}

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

/** The operator on the evolved unknowns, with the others eliminated through their conditions. */
function condense({ isCondition, forEach }: Linearisation): number[][] {
  const full = zeros(isCondition.length);
  forEach((row, column, value) => (full[row][column] += value));
  const [evolved, set] = [0, 1].map((kind) =>
    [...isCondition.keys()].filter((k) => isCondition[k] === kind),
  );
  const part = (rows: number[], columns: number[]): Float64Array[] =>
    rows.map((row) => Float64Array.from(columns, (column) => full[row][column]));
  const through =
    set.length > 0 &&
    matrixProduct(part(evolved, set), solveInPlace(part(set, set), part(set, evolved)));
  return part(evolved, evolved).map((row, i) =>
    Array.from(row, (value, j) => value - (through ? through[i][j] : 0)),
  );
}

/** Scales rows and columns to like sizes, which a wave's matrix needs to keep its eigenvalues' digits. */
function balance(matrix: number[][]): number[][] {
  for (let sweep = 0; sweep < 5; sweep++) {
    matrix.forEach((row, i) => {
      const across = row.reduce((total, value, j) => total + (i === j ? 0 : Math.abs(value)), 0);
      const down = matrix.reduce(
        (total, other, j) => total + (i === j ? 0 : Math.abs(other[i])),
        0,
      );
      const scale = across > 0 && down > 0 ? 2 ** Math.round(Math.log2(across / down) / 2) : 1;
      row.forEach((_, j) => (row[j] /= scale));
      for (const other of matrix) other[i] *= scale;
    });
  }
  return matrix;
}

function outlineOf(scheme: Scheme): Complex[] {
  const centre = -stableStep(scheme, -1, 0) / 3;
  return Array.from({ length: 361 }, (_, degrees) => {
    const [re, im] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    let reach = 0;
    while (amplification(scheme, centre + reach * re, reach * im) <= 1) reach += 0.002;
    return { re: centre + reach * re, im: reach * im };
  });
}

export function analyseStability(source: Source): StabilityReport {
  const system = discretise(readProblem(source));
  const { problem, states } = system;
  checkCapacity(system, (shape) =>
    pointCount(shape) * states.length > MOST_UNKNOWNS
      ? `the whole spectrum takes at most ${MOST_UNKNOWNS} unknowns`
      : undefined,
  );
  const { start: time, scheme, step } = problem.timing;
  const parameters = parameterValues(problem.parameters);
  const backend = new CpuBackend(system, false);
  loadInitialState(system, backend, 0, parameters);
  backend.impose(0, time);
  const solved = new EigenvalueDecomposition(
    balance(condense(linearise(system, backend, 0, { time, parameters }))),
  );
  const imaginary = solved.imaginaryEigenvalues;
  const modulus = ({ re, im }: Complex): number => Math.hypot(re, im);
  const eigenvalues = solved.realEigenvalues
    .map((re, k) => ({ re, im: imaginary[k] }))
    .sort((a, b) => modulus(b) - modulus(a));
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
