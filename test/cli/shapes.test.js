/** The commands and their files, on a shape and in curved coordinates. VTK's own readers read the VTK. */
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { openWriter } from '../../src/io/write/index.js';
import {
  createSimulation,
  readData,
  resumeSimulation,
  saveCheckpoint,
  solve,
} from '../../src/node/index.js';
import { pictureOf } from '../support/picture.js';
import { slowTest } from '../support/slow.js';
import { QuickFolder } from './in-process.js';

/** A disc with a hole off its centre. */
const RING = `parameters: { R: 0.9 }
domain: { x: [-1, 1], y: [-1, 4/3] }
shape: { rim: x^2 + y^2 < R^2, hole: (x - 0.2)^2 + y^2 > 0.09 }
equations: [u_t = lap(u)]
exact: u = x^2 + y + 2*t
initial: exact
boundary: { all: exact }
diagnostics: { area: 1 }
grid: { points: [25, 29] }
time: { end: 0.01 }
`;
const areaOf = (radius) => Math.PI * (radius ** 2 - 0.09);

/** x + 2z on the unit sphere, which stays as it is. */
const SPHERE = `coordinates: spherical
domain: { theta: [0, pi], phi: [0, 2*pi] }
periodic: [phi]
equations: [u_t = 0]
initial: [u = sin(theta)*cos(phi) + 2*cos(theta)]
grid: { points: [25, 48] }
time: { end: 1 }
`;

const DISC = `coordinates: polar
domain: { r: [0, 1], theta: [0, 2*pi] }
periodic: [theta]
equations: [lap(u) = 0]
boundary: { rmax: u = sin(theta) }
grid: { points: [7, 32] }
`;

/** Python: a file's class, its area, and the largest gap between u and a formula at the points drawn. */
const MEASURE = `
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader
from vtkmodules.vtkIOLegacy import vtkDataSetReader
from vtkmodules.vtkFiltersParallel import vtkIntegrateAttributes
from vtkmodules.util.numpy_support import vtk_to_numpy
def measure(name, formula):
    reader = vtkDataSetReader() if name.endswith('vtk') else vtkXMLGenericDataObjectReader()
    reader.SetFileName(name)
    reader.Update()
    grid, whole = reader.GetOutput(), vtkIntegrateAttributes()
    whole.SetInputData(grid)
    whole.Update()
    points = np.array([grid.GetPoint(k) for k in range(grid.GetNumberOfPoints())])
    gaps = abs(vtk_to_numpy(grid.GetPointData().GetArray('u')) - formula(*points.T))
    area = whole.GetOutput().GetCellData().GetArray('Area').GetValue(0)
    return dict(kind=grid.GetClassName(), area=area, gap=np.nanmax(gaps), blank=np.isnan(gaps).any())
`;

const outs = (...names) => names.map((name) => `--out ${name}`).join(' ');
const isColoured = (colour) => Math.max(...colour) - Math.min(...colour) > 30;

/** The first panel of a picture of a round domain: its colours from −1 to 1 each way, and the share that has one. */
function roundPanel(bytes) {
  const { width, height, pixel } = pictureOf(bytes);
  const isDrawn = (x, y) => isColoured(pixel(y * width + x));
  const upTo = (count) => Array.from({ length: count }, (_, k) => k);
  const columns = upTo(width).map((x) => upTo(height).some((y) => isDrawn(x, y)));
  const left = columns.indexOf(true);
  const across = columns.indexOf(false, left) - left;
  const rows = upTo(height).map((y) => upTo(across).filter((x) => isDrawn(left + x, y)).length);
  const [top, tall] = [rows.findIndex(Boolean), rows.filter(Boolean).length];
  return {
    aspect: tall / across,
    share: rows.reduce((a, b) => a + b) / (across * tall),
    at: (x, y) =>
      pixel(
        Math.round(top + (tall * (1 - y)) / 2) * width + Math.round(left + (across * (1 + x)) / 2),
      ),
  };
}

test('on a shape, every file holds the inside and nothing else', async () => {
  const folder = new QuickFolder({ 'ring.yaml': RING });
  const files = outs('a.npz', 'a.csv', 'a.png', 'a.vtu', 'a.vts', 'a.vtk', 'a.vtr');
  const result = await folder.json(`run ring.yaml --probe 0,0.89 ${files}`);
  expect(result.probes[0].values.u).toBeCloseTo(0.91, 8);
  expect(result.estimate.converged).toBe(true);
  expect(JSON.stringify(result)).not.toMatch(/null|depth/);

  const { vtk, npz } = await folder.python(`${MEASURE}
exact = lambda x, y, z=0: x*x + y + 0.02
run, rows = np.load('a.npz'), np.genfromtxt('a.csv', delimiter=',', names=True)
x, y = np.meshgrid(run['x'], run['y'])
depth = np.minimum(0.9 - np.hypot(x, y), np.hypot(x - 0.2, y) - 0.3)
mask, near = run['mask'], abs(depth) < 0.08
dict(vtk=[measure('a.' + end, exact) for end in ['vtu', 'vtk', 'vts', 'vtr']], npz=dict(mask=(mask == (depth > -1e-9)).all(), blank=(np.isnan(run['u']) == ~mask).all(), depth=np.allclose(run['depth'][near], depth[near]), u=np.allclose(run['u'][mask], exact(x, y)[mask]), csv=all(np.array_equal(rows[name], own[mask]) for name, own in dict(x=x, y=y, u=run['u']).items())))`);
  expect(npz).toEqual({ mask: true, blank: true, depth: true, u: true, csv: true });
  const [unstructured, legacy, structured, straight] = vtk;
  expect(unstructured).toMatchObject({ kind: 'vtkUnstructuredGrid', blank: false });
  expect(legacy).toEqual(unstructured);
  expect(structured.kind).toBe('vtkStructuredGrid');
  for (const { area, gap } of [unstructured, structured]) {
    expect(area / areaOf(0.9)).toBeCloseTo(1, 2);
    // A value on the wall is extrapolated along a line by up to a cell, which errs by up to u_xx h².
    expect(gap).toBeLessThan(2 * (2 / 24) ** 2);
  }
  // A straight grid cannot follow the outline, so it keeps within it.
  expect(straight.area / areaOf(0.9)).toBeGreaterThan(0.8);
  expect(straight.area / areaOf(0.9)).toBeLessThan(1);
  expect(straight.gap).toBeLessThan(1e-9);

  const panel = roundPanel(folder.bytes('a.png'));
  expect(panel.aspect).toBeCloseTo(1, 1.7);
  expect(panel.share).toBeCloseTo(areaOf(0.9) / 1.8 ** 2, 1.7);
  expect([panel.at(0.5, 0), panel.at(-0.5, 0)].map(isColoured)).toEqual([false, true]);
});

slowTest('a sphere and a disc are saved and drawn where they are in space', async () => {
  const folder = new QuickFolder({ 'sphere.yaml': SPHERE, 'disc.yaml': DISC });
  await folder.ok(`run sphere.yaml --no-estimate ${outs('s.npz', 's.vtk', 's.png')}`);
  await folder.ok(`run disc.yaml --no-estimate ${outs('d.npz', 'd.pvd', 'd.png')}`);
  const { sphere, disc, gaps } = await folder.python(`${MEASURE}
import glob
s, d = np.load('s.npz'), np.load('d.npz')
dict(sphere=measure('s.vtk', lambda x, y, z: x + 2*z), disc=measure(glob.glob('d-*.vts')[0], lambda x, y, z: y), gaps=[abs(gap).max() for gap in [s['u'] - s['x'] - 2*s['z'], s['y'] - np.outer(np.sin(s['phi']), np.sin(s['theta'])), d['u'] - d['y']]])`);
  expect(Math.max(...gaps, sphere.gap, disc.gap)).toBeLessThan(1e-9);
  // The seam is closed: without its cells a 48th and a 32nd would be missing.
  expect(sphere.area / (4 * Math.PI)).toBeCloseTo(1, 2);
  expect(disc.area).toBeCloseTo(16 * Math.sin(Math.PI / 16), 9);

  const green = (panel, x, y) => panel.at(x, y)[1];
  const [ball, flat] = ['s.png', 'd.png'].map((name) => roundPanel(folder.bytes(name)));
  for (const panel of [ball, flat]) expect(panel.share).toBeCloseTo(Math.PI / 4, 1.7);
  // Viridis grows greener with the value.
  expect(green(ball, -0.3, 0.4)).toBeCloseTo(green(ball, 0.7, -0.1), -0.8);
  expect(green(ball, 0.7, 0.4)).toBeGreaterThan(green(ball, -0.3, 0.4) + 30);
  expect(green(flat, -0.6, 0.3)).toBeCloseTo(green(flat, 0.7, 0.3), -0.8);
  expect(green(flat, 0, 0.3)).toBeGreaterThan(green(flat, 0, -0.3) + 30);

  const polar = {
    axes: ['r', 'theta'].map((name) => ({ name, nodes: [0, 1] })),
    coordinates: 'polar',
  };
  expect(() => openWriter('d.vtr', polar)).toThrow('for polar coordinates use .vts');
});

test('a sweep moves the shape, and a probe that it leaves outside fails that member', async () => {
  const folder = new QuickFolder({ 'ring.yaml': RING });
  const words = 'sweep ring.yaml --no-estimate --vary R=0.82,0.9,0.97 --probe 0,0.85 --out r.csv';
  const { code, stderr } = await folder.run(words);
  expect(code).toBe(2);
  expect(stderr).toMatch(/R = 0.82.*x = 0, y = 0.85 is outside the shape, beyond its face rim/);
  const [header, , ...rows] = folder
    .text('r.csv')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const column = (name) => rows.map((row) => Number(row[header.indexOf(name)]));
  expect(column('area_value')).toEqual([0.9, 0.97].map((R) => expect.closeTo(areaOf(R), 3)));
  expect(column('u_min').every(Number.isFinite)).toBe(true);
});

test('a run on a shape resumes bit for bit, but not on another shape', async () => {
  const first = await createSimulation(RING, { backend: 'cpu' });
  await first.advance(0.005);
  const bytes = await saveCheckpoint(first);
  const second = await resumeSimulation(bytes);
  for (const simulation of [first, second]) await simulation.advance();
  expect(await second.read('u')).toEqual(await first.read('u'));
  await expect(resumeSimulation(bytes, { parameters: { R: 0.95 } })).rejects.toThrow(
    /moves the shape/,
  );
});

test("a disc's spectrum has nothing from the nodes outside it", async () => {
  const folder = new QuickFolder({ 'disc.yaml': RING.replace(/, hole:.* }/, ' }') });
  const { growth } = await folder.json('stability disc.yaml --points 15');
  expect(growth).toBeCloseTo(-((2.404826 / 0.9) ** 2), 1.5);
});

test('the library takes an outline from a picture, in a file or in the text, the right way up', async () => {
  // An ellipse above the centre, dark on a transparent ground.
  const image = new PNG({ width: 160, height: 160 });
  for (let k = 0; k < 160 * 160; k++) {
    const [x, y] = [(k % 160) / 79.5 - 1, 1 - Math.floor(k / 160) / 79.5];
    image.data[4 * k + 3] = Math.hypot(x / 0.8, (y - 0.3) / 0.6) < 1 ? 255 : 0;
  }
  const bytes = PNG.sync.write(image);
  const folder = new QuickFolder({ 'outline.png': bytes });
  const problem = {
    data: { picture: 'outline.png' },
    domain: { x: [-1, 1], y: [-1, 1] },
    shape: { edge: 'picture < 0.5' },
    equations: 'u_t = lap(u)',
    initial: 'u = 1',
    boundary: { edge: 'u_n = 0' },
    diagnostics: { area: 'u', moment: 'y*u' },
    grid: { points: 25 },
    time: { end: 0.001 },
  };
  const data = readData(problem, folder.root);
  const inline = { picture: `data:image/png;base64,${bytes.toString('base64')}` };
  expect(readData({ ...problem, data: inline })).toEqual(data);
  const { area, moment } = (await solve(problem, { data, estimate: false })).diagnostics;
  expect(area.value / (Math.PI * 0.8 * 0.6)).toBeCloseTo(1, 1.5);
  expect(moment.value / area.value).toBeCloseTo(0.3, 2);
});
