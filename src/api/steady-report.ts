/** Gathers from a steady solution what the user asked for and should know. */
import type { Judged } from '../analysis/steady/estimate.js';
import type { Trials } from '../analysis/steady/trials.js';
import { scalarOf } from '../language/integrals.js';
import { partName, splitPartName } from '../language/parts.js';
import { type Complex, modulus } from '../linalg/complex.js';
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
import { sizesOf, withComplexValues, withJoinedErrors } from './complex.js';
import { probesOf, readSamples } from './requests.js';
import { accuracyDoubts, listed, spectrumDoubts } from './steady-doubts.js';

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
  let [peak, size] = [{ re: 0, im: 0 }, 0];
  for (const name of solver.outline.structure ? solver.primary.slice(0, 1) : solver.primary) {
    real[name].forEach((re, i) => {
      const im = imaginary?.[name][i] ?? 0;
      if (re * re + im * im > ((1 + 1e-9) * size) ** 2)
        [peak, size] = [{ re, im }, Math.hypot(re, im)];
    });
  }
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
  { axes, fields, depth }: GridData,
  warnings: string[],
): SteadyResult['errors'] {
  if (solver.exact.size === 0) return undefined;
  const pairs = [...solver.exact].map(([name, formula]) => {
    const [own, all] = [fields[name], formula(axes.map(({ nodes }) => nodes))].map((values) =>
      depth ? values.filter((_, i) => depth[i] >= 0) : values,
    );
    const [ours, exact] = [own, all].map((values) =>
      largest(all) < Infinity ? values : values.filter((_, i) => Number.isFinite(all[i])),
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
  // A complex mode may be turned too: this is i times each part.
  const turned = pairs.map(({ name, ours }) => {
    const { part, name: whole = '' } = splitPartName(name) ?? {};
    const other =
      part && pairs.find((own) => own.name === partName(part === 're' ? 'im' : 're', whole));
    return other && other.ours.length === ours.length
      ? mix([other.ours], [part === 're' ? -1 : 1])
      : ours.map(() => 0);
  });
  const across = pairs.reduce((total, { exact }, k) => total + dot(turned[k], exact), 0);
  const fit =
    solver.count > 0 ? [overlap('exact'), across].map((own) => own / overlap('ours')) : [1, 0];
  const differences = pairs.map(({ name, ours, exact }, k) => [
    name,
    mix([ours, turned[k], exact], [...fit, -1]),
  ]);
  return Object.fromEntries(
    Object.entries(sizesOf(Object.fromEntries(differences))).map(([name, error]) => {
      return [
        name,
        { max: error.length ? largest(error) : NaN, rms: norm(error) / Math.sqrt(error.length) },
      ];
    }),
  );
}

function frequencyOf({ eigenvalue }: Mode, { eigenvalueScale }: Solution): number {
  if (modulus(eigenvalue) < RIGID * eigenvalueScale!) return 0;
  return eigenvalue.im === 0 ? Math.sqrt(eigenvalue.re) : NaN;
}

/** A problem that has been read, with the times at which that began and ended. */
export interface Opened {
  readonly trials: Trials;
  readonly outline: SteadyOutline;
  readonly requests: Requests;
  readonly checks: boolean;
  readonly started: number;
  readonly ready: number;
}

export function report(
  { trials, outline, requests, checks, started, ready }: Opened,
  judged: Judged,
): SteadyResult {
  const { solver } = trials;
  const { solution, estimate } = judged;
  const checking = checks ? (performance.now() - ready) / 1000 - trials.seconds.get(solution)! : 0;
  const modes = solution.modes.slice(0, solver.count);
  const shapes = modes.map((mode) => normalised(mode, solver, solution.nodes));
  const fieldsOn = (grid: Grid): Fields => shapes[0]?.(grid).fields ?? solution.shape(grid);
  const dataOn = (grid: Grid): GridData => ({
    axes: grid.map((nodes, k) => ({ name: outline.domain[k].name, nodes })),
    ...(solution.depth && { depth: solution.depth(grid) }),
    fields: fieldsOn(grid),
    modes: shapes.map((shape) => shape(grid)),
  });
  const data = dataOn(solution.nodes);
  const samples = readSamples(requests.samples, outline.domain);
  const probes = probesOf(solver, requests).map(([at, place]) => {
    const fields = Object.entries(fieldsOn(place.map((x) => Float64Array.of(x))));
    return {
      at,
      values: withComplexValues(
        Object.fromEntries(fields.map(([name, values]) => [name, values[0]])),
      ),
    };
  });

  const warnings = [
    ...outline.warnings.filter(
      (own) => !(judged.isOnElements && solver.gridWarnings?.includes(own)),
    ),
    ...solution.warnings,
    ...spectrumDoubts(solver, solution, modes),
    ...(checks ? accuracyDoubts(solver, judged) : []),
  ];
  const eigenvalues = modes.map(({ eigenvalue }) => eigenvalue);
  const frequencies =
    outline.analysis === 'vibration' ? modes.map((mode) => frequencyOf(mode, solution)) : undefined;
  const unstable = listed(frequencies?.map((f, k) => Number.isNaN(f) && !eigenvalues[k].im) ?? []);
  if (unstable) warnings.push(`Negative: ${unstable}. The structure has buckled under its load.`);
  const loads = eigenvalues.map(({ re, im }) => (im === 0 ? re : NaN));
  const elements = solution.expansions.map(({ ends }) => ends.length - 1);
  return {
    ...outline,
    ...data,
    points: solution.points,
    elements: elements.some((count) => count > 1) ? elements : undefined,
    unknowns: solution.unknowns,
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
    ...(outline.scalars && {
      values: withComplexValues<number | Complex>(
        Object.fromEntries(outline.scalars.map((name) => [name, scalarOf(data.fields[name])])),
      ),
    }),
    estimate: estimate && withJoinedErrors(estimate),
    iterations: solution.iterations,
    ...(solution.iterative && { iterative: solution.iterative }),
    warnings: [...new Set(warnings)],
    plot: samples && dataOn(samples),
    seconds: {
      setup: (ready - started) / 1000,
      solve: (performance.now() - ready) / 1000 - checking,
      checking,
    },
  };
}
