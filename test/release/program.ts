/** A user's program for 0.1.0, which uses every export. It must go on compiling as it is. */
import {
  type AdvanceOptions,
  type AxisInfo,
  type BasisName,
  type BeamProperties,
  type BeamSpec,
  type Brush,
  checkSteady,
  type Complex,
  createGSplineWeights,
  createSimulation,
  createWeights,
  type DataArray,
  type Datum,
  DeviceError,
  type DiagnosticValue,
  type EquationsSpec,
  type ErrorNorms,
  type Estimate,
  type Fields,
  type GridData,
  type GSplineSpec,
  InputError,
  type JoinSpec,
  type Matrix,
  type ModeShape,
  type NodeSet,
  NumericalError,
  type ParameterInfo,
  type Place,
  type PlateSpec,
  preferredBackend,
  type Probe,
  type ProblemSpec,
  type Requests,
  type ResumeOptions,
  resumeSimulation,
  saveCheckpoint,
  type Simulation,
  type SimulationInfo,
  type SimulationOptions,
  solveSteady,
  type StationSpec,
  type Status,
  type SteadyOptions,
  type SteadyOutline,
  type SteadyResult,
  type SteadySpec,
  type Support,
  type Weights,
  type WeightsSpec,
} from 'dqgpu';
import { type AdapterKind, requestDevice } from 'dqgpu/node';
import {
  ArrayField,
  COLOUR_MAPS,
  type ColourMap,
  deviceField,
  type Field,
  type FieldAxis,
  FieldPlot,
  FieldView,
  History,
  type Pick,
  PLOT_KINDS,
  type PlotKind,
  type PlotOptions,
  type Pose,
  type Style,
  type Summary,
} from 'dqgpu/view';

function check(name: string, holds: boolean): void {
  if (!holds) throw new Error(`wrong: ${name}`);
}

function near(name: string, found: number | undefined, expected: number): void {
  check(`${name} is ${found}`, Math.abs((found ?? NaN) - expected) < 1e-3);
}

const heat: ProblemSpec = {
  title: 'Heat',
  parameters: { k: { value: 2, min: 0, max: 5 } },
  define: { rate: 'k*c' },
  data: { c: 'ones' },
  domain: { x: [0, 'pi'] },
  equations: ['u_t = rate*u_xx'],
  exact: 'u = exp(-t)*sin(x)',
  initial: 'exact',
  boundary: { all: 'u = 0', xmax: ['u = 0'] },
  diagnostics: { total: 'u' },
  grid: { points: { x: 17 }, basis: 'quintic', nodes: 'uniform' },
  time: { end: 1, scheme: 'rk4', step: 'auto' },
};
// @ts-expect-error The types are real ones: there is no such basis.
export const wrong: ProblemSpec['grid'] = { basis: 'qubic' };
const ones: DataArray = { shape: [2], values: [1, 1] };
const options: SimulationOptions = { backend: 'cpu', points: 33, data: { c: ones } };

async function inTime(): Promise<void> {
  const first: Simulation = await createSimulation(heat, options);
  const info: SimulationInfo = first.info;
  const axis: AxisInfo = info.axes[0];
  check('axis', axis.name === 'x' && axis.nodes.length === 33 && info.precision === 'f64');
  first.setParameter('k', 1);
  const parameter: ParameterInfo = first.parameters[0];
  check('parameter', parameter.value === 1 && parameter.max === 5 && !parameter.fixed);
  let share = 0;
  const advance: AdvanceOptions = {
    signal: new AbortController().signal,
    onProgress: ({ fraction }) => (share = fraction),
  };
  await first.step(2);
  await first.advance(0.25, advance);
  const status: Status = first.status;
  check('status', share > 0 && status.time === 0.25 && status.step?.scheme === 'rk4');

  const resume: ResumeOptions = { end: 0.5, backend: 'cpu', parameters: { k: 1 } };
  const second = await resumeSimulation(await saveCheckpoint(first), resume);
  await second.advance();
  near('probe', (await second.probe([1])).u, Math.exp(-0.5) * Math.sin(1));
  const norms: ErrorNorms = (await second.errors()).u;
  near('error', norms.max + norms.rms, 0);
  const total: DiagnosticValue = (await second.diagnostics()).total;
  near('integral', total.value, 2 * Math.exp(-0.5));
  const warnings: readonly string[] = second.warnings;
  check('warnings', Array.isArray(warnings) && (await second.checkResolution()).length === 0);

  const brush: Brush = { at: [Math.PI / 2], radius: 0.5, value: 3 };
  await second.write('u', new Float64Array(33));
  await second.paint('u', brush);
  near('brush', (await second.read('u'))[16], 3);
  await second.reset();
  check('reset', second.time === 0);
  for (const simulation of [first, second]) simulation.dispose();
  check(
    'backend',
    (await preferredBackend(heat, { ...options, scheme: 'radau' })).backend === 'cpu',
  );
}

async function faults(): Promise<void> {
  const fault: unknown = await createSimulation('oops: 1', { file: 'a.yaml' }).catch((e) => e);
  const place: Place = fault instanceof InputError ? fault.place : {};
  check('InputError', place.file === 'a.yaml' && place.line === 1);
  const { field, time } = new NumericalError('it blew up', 'u', 2);
  check('NumericalError', field === 'u' && time === 2);
  check('DeviceError', new DeviceError('it was lost').name === 'DeviceError');
}

function steady(): void {
  const join: JoinSpec = { at: 0.5, continuous: 'u', jump: 'u_x = -1' };
  const string: EquationsSpec = {
    domain: { x: [0, 1] },
    fields: ['u'],
    equations: 'u_xx = 0',
    boundary: { all: 'u = 0' },
    joins: [join],
  };
  const requests: Requests = { probes: [[0.5]], samples: 5 };
  const settings: SteadyOptions = { ...requests, points: 9 };
  const result: SteadyResult = solveSteady(string, settings);
  const probe: Probe = result.probes[0];
  near('string', probe.values.u, 0.25);
  const plot: GridData = result.plot!;
  const fields: Fields = plot.fields;
  near('plot', fields.u[1], 0.125);
  const estimate: Estimate | undefined = result.estimate;
  check('estimate', estimate?.converged === true);

  const properties: BeamProperties = { EI: 1, mass: 1 };
  const support: Support = 'simple';
  const station: StationSpec = { at: 0.5, support };
  const beam: BeamSpec = {
    beam: { ...properties, ends: [support, support], stations: [station], modes: 1 },
  };
  const { frequencies, eigenvalues, modes } = solveSteady(beam);
  near('frequency', frequencies?.[0], 4 * Math.PI ** 2);
  const eigenvalue: Complex = eigenvalues[0];
  const mode: ModeShape = modes[0];
  check('mode', eigenvalue.re > 0 && eigenvalue.im === 0 && mode.fields.deflection.length > 0);

  const plate: PlateSpec = { plate: { edges: 'SSSS', modes: 1 }, grid: { points: 9 } };
  const specs: SteadySpec[] = [string, beam, plate];
  const outlines: SteadyOutline[] = specs.map((spec) => checkSteady(spec));
  check('outlines', outlines.map(({ structure }) => structure).join() === ',beam,plate');
}

function weights(): void {
  const basis: BasisName = 'polynomial';
  const nodes: NodeSet = 'uniform';
  const spec: WeightsSpec = { points: 3, interval: [0, 2], basis, nodes };
  const parabola: Weights = createWeights(spec);
  const second: Matrix = parabola.derivative(2);
  near('derivative', second[1][1], -2);
  near('integration', parabola.integration()[1], 4 / 3);
  const data: Datum[] = [0, 1].flatMap((node) =>
    [0, 1].map((derivative) => ({ node, derivative })),
  );
  const hermite: GSplineSpec = { nodes: [0, 1], order: 2, data };
  near('interpolation', createGSplineWeights(hermite).interpolation(0.5)[1], 1 / 8);
}

async function views(): Promise<void> {
  const axis: FieldAxis = { name: 'x', from: 0, to: 1, nodes: [0, 0.5, 1] };
  const line = new ArrayField('u', [axis], [0, 0, 0]);
  line.set([1, 2, 3]);
  const history = new History(line, 1);
  await history.record(0);
  const summary: Summary = await history.summary();
  check('history', summary.min === 1 && summary.max === 3);

  const colours: ColourMap = 'magma';
  const kind: PlotKind = PLOT_KINDS[2][0];
  const look: PlotOptions = { kind, colours, range: [0, 4] };
  const plot = new FieldPlot(history, look);
  plot.restyle({ contours: true });
  const style: Style = plot.style;
  check('style', style.contours && COLOUR_MAPS.includes(style.colours));
  plot.dispose();

  const adapter: AdapterKind = 'llvmpipe';
  const device: GPUDevice = await requestDevice(adapter);
  const simulation = await createSimulation(heat, {
    device,
    tuning: 'blocked',
    data: options.data,
  });
  const texture: GPUTexture = await simulation.texture('u');
  check('texture', texture.width === 17);
  const field: Field = await deviceField(simulation, 'u', { error: false });
  near('field', (await field.summary()).max, 1);
  field.dispose();
  simulation.dispose();
}

/** This needs a page, so it is only compiled. */
export async function inPage(element: HTMLElement, field: Field): Promise<number | undefined> {
  const view: FieldView = await FieldView.create(element, await requestDevice());
  const pose: Pose = [30, 20, 1];
  view.show([field], ({ axes }) => ({ kind: axes.length === 2 ? 'surface' : undefined }));
  view.pose = pose;
  await view.update();
  const pick: Pick | undefined = await view.pick(10, 10);
  view.dispose();
  return pick?.value;
}

for (const part of [inTime, faults, steady, weights, views]) await part();
console.log('done');
