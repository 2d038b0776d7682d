/** Solves a steady problem, and gathers what the user asked for and should know. */
import { CONVERGED, type Judged, relativeGaps, solveAndJudge } from '../analysis/refine.js';
import { volume } from '../discrete/grid.js';
import { brief } from '../errors.js';
import { modulus } from '../linalg/krylov.js';
import { dot, largest, mix, norm } from '../linalg/rows.js';
import type { Requests } from '../model/steady-spec.js';
import type {
  Fields,
  GridData,
  ModeShape,
  SteadyOutline,
  SteadyResult,
} from '../solve/steady/result.js';
import type { Mode, Solution, SteadySolver } from '../solve/steady/solver.js';
import { readProbes, readSamples } from './requests.js';

type Grid = readonly Float64Array[];

/** An eigenvalue below this fraction of the spectrum's scale is a rigid motion's. */
const RIGID = 1e-9;

const mapFields = (
  fields: Fields,
  change: (value: number, name: string, i: number) => number,
): Fields =>
  Object.fromEntries(
    Object.entries(fields).map(([name, values]) => [
      name,
      values.map((v, i) => change(v, name, i)),
    ]),
  );

/** Divides a mode by its largest nodal value. Of values alike the first wins, so signs are stable. */
function normalised(mode: Mode, solver: SteadySolver, nodes: Grid): (grid: Grid) => ModeShape {
  const [real, imaginary] = [mode.real(nodes), mode.imaginary?.(nodes)];
  const valuesOf = (name: string): { re: number; im: number }[] =>
    Array.from(real[name], (re, i) => ({ re, im: imaginary?.[name][i] ?? 0 }));
  const peakOf = (names: readonly string[]): { re: number; im: number } =>
    names.flatMap(valuesOf).reduce((a, b) => (modulus(b) > (1 + 1e-9) * modulus(a) ? b : a));
  const peak = peakOf(solver.outline.structure ? solver.primary.slice(0, 1) : solver.primary);
  const [re, im] = [peak.re, -peak.im].map((part) => part / (modulus(peak) ** 2 || 1));
  return (grid) => {
    const [a, b] = [mode.real(grid), mode.imaginary?.(grid)];
    if (!b) return { fields: mapFields(a, (value) => re * value) };
    return {
      fields: mapFields(a, (value, name, i) => re * value - im * b[name][i]),
      imaginary: mapFields(b, (value, name, i) => re * value + im * a[name][i]),
    };
  };
}

/** Nodes where the formula has no value, as sin(x)/x at 0, are left out. */
function errorsOf(
  solver: SteadySolver,
  { axes, fields }: GridData,
  warnings: string[],
): SteadyResult['errors'] {
  if (solver.exact.size === 0) return undefined;
  const extents = axes.map(({ nodes }) => nodes.length);
  const at = (index: number): number[] =>
    axes.map(({ nodes }, k) => nodes[Math.floor(index / volume(extents.slice(0, k))) % extents[k]]);
  const pairs = [...solver.exact].map(([name, formula]) => {
    const all = fields[name].map((_, index) => formula(at(index)));
    const [ours, exact] = [fields[name], all].map((values) =>
      values.filter((_, i) => Number.isFinite(all[i])),
    );
    if (exact.length < all.length) {
      warnings.push(
        `The exact ${name} is not finite at ${all.length - exact.length} of the nodes; its error leaves them out.`,
      );
    }
    return { name, ours, exact };
  });
  const overlap = (key: 'ours' | 'exact'): number =>
    pairs.reduce((total, pair) => total + dot(pair.ours, pair[key]), 0);
  const fit = solver.count > 0 ? overlap('exact') / overlap('ours') : 1;
  return Object.fromEntries(
    pairs.map(({ name, ours, exact }) => {
      const error = mix([ours, exact], [fit, -1]);
      return [
        name,
        { max: error.length ? largest(error) : NaN, rms: norm(error) / Math.sqrt(error.length) },
      ];
    }),
  );
}

/** "eigenvalue 3", or "eigenvalues 3, 4": those for which the flag is set. */
function listed(flags: readonly boolean[]): string | undefined {
  const ranks = flags.flatMap((flag, k) => (flag ? [k + 1] : []));
  if (ranks.length === 0) return undefined;
  return ranks.length === 1 ? `eigenvalue ${ranks[0]}` : `eigenvalues ${ranks.join(', ')}`;
}

function doubts(
  solver: SteadySolver,
  { solution, estimate }: Judged,
  modes: readonly Mode[],
): string[] {
  const warnings: string[] = [];
  if (modes.length < solver.count) {
    warnings.push(`This grid has only ${modes.length} finite eigenvalues, not ${solver.count}.`);
  }
  const complex = listed(modes.map(({ eigenvalue }) => eigenvalue.im !== 0));
  if (complex) {
    warnings.push(`Complex: ${complex}. If the problem is self-adjoint, the grid is too coarse.`);
  }
  if (!estimate)
    return [...warnings, 'There is no error estimate: no second grid could be solved.'];
  if (estimate.converged) return warnings;
  if (solution.missesPeak) {
    return [
      ...warnings,
      `Not converged: a source or a coefficient has a peak between the nodes. ${solver.advice}`,
    ];
  }
  const doubtful = listed(relativeGaps(solution, estimate.eigenvalues).map((r) => r > CONVERGED));
  const grids = [solution, estimate].map(({ points }) => points.join('×')).join(' and on ');
  const rounded = solution.rounding > 0.01 * estimate.relative;
  return [
    ...warnings,
    `${doubtful ? `Not converged, and perhaps spurious: ${doubtful}` : 'Not converged'}. ` +
      `The results on ${grids} points differ by ${brief(100 * estimate.relative, 2)}%. ` +
      (rounded ? 'Rounding is a likely cause: try fewer points.' : solver.advice),
  ];
}

function frequencyOf({ eigenvalue: { re, im } }: Mode, { eigenvalueScale }: Solution): number {
  if (Math.hypot(re, im) < RIGID * eigenvalueScale!) return 0;
  return im === 0 ? Math.sqrt(re) : NaN;
}

/** Checks the requests too, so that a bad one is refused before the solve. */
export function outlineOf(solver: SteadySolver, requests: Requests = {}): SteadyOutline {
  const { outline } = solver;
  const unknowns = solver.unknowns(outline.points);
  readProbes(requests.probes, outline.domain);
  readSamples(requests.samples, outline.domain);
  return { ...outline, unknowns };
}

/** `read` is called here so that the time it takes is counted as setup. */
export function solveAndReport(read: () => SteadySolver, requests: Requests = {}): SteadyResult {
  const started = performance.now();
  const solver = read();
  const outline = outlineOf(solver, requests);
  const ready = performance.now();
  const judged = solveAndJudge(solver);
  const { solution, estimate } = judged;
  const modes = solution.modes.slice(0, solver.count);
  const shapes = modes.map((mode) => normalised(mode, solver, solution.nodes));
  const fieldsOn = (grid: Grid): Fields => shapes[0]?.(grid).fields ?? solution.shape(grid);
  const dataOn = (grid: Grid): GridData => ({
    axes: grid.map((nodes, k) => ({ name: outline.domain[k].name, nodes })),
    fields: fieldsOn(grid),
    modes: shapes.map((shape) => shape(grid)),
  });
  const data = dataOn(solution.nodes);
  const samples = readSamples(requests.samples, outline.domain);
  const probes = readProbes(requests.probes, outline.domain).map((at) => {
    const fields = Object.entries(fieldsOn(at.map((x) => Float64Array.of(x))));
    return { at, values: Object.fromEntries(fields.map(([name, values]) => [name, values[0]])) };
  });

  const warnings = [...outline.warnings, ...solution.warnings, ...doubts(solver, judged, modes)];
  const eigenvalues = modes.map(({ eigenvalue }) => eigenvalue);
  const frequencies =
    outline.analysis === 'vibration' ? modes.map((mode) => frequencyOf(mode, solution)) : undefined;
  const unstable = listed(frequencies?.map((f, k) => Number.isNaN(f) && !eigenvalues[k].im) ?? []);
  if (unstable) warnings.push(`Negative: ${unstable}. The structure has buckled under its load.`);
  const loads = eigenvalues.map(({ re, im }) => (im === 0 ? re : NaN));
  return {
    ...outline,
    ...data,
    points: solution.points,
    unknowns: solver.unknowns(solution.points),
    errors: errorsOf(solver, data, warnings),
    probes,
    diagnostics:
      solution.integrals &&
      Object.fromEntries(
        Object.entries(solution.integrals).map(([name, value]) => [name, { value }]),
      ),
    eigenvalues,
    frequencies,
    bucklingLoads: outline.analysis === 'buckling' ? loads : undefined,
    estimate,
    iterations: solution.iterations,
    warnings: [...new Set(warnings)],
    plot: samples && dataOn(samples),
    seconds: { setup: (ready - started) / 1000, solve: (performance.now() - ready) / 1000 },
  };
}
