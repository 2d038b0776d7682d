/** What the command writes, read back by NumPy, VTK and pngjs. */
import { symlinkSync } from 'node:fs';
import { interpolateViridis } from 'd3-scale-chromatic';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { csvLine } from '../../src/io/write/csv.js';
import { Folder, HEAT, heatAt } from '../cli/folder.js';
import { QuickFolder } from '../cli/in-process.js';
import { slowTest } from '../support/slow.js';

const TITLE = 'α <b>&amp; "x" ]]>';

/** No two axes are alike, and the solution is exact on any grid. */
const RAMP = `title: '${TITLE}'
domain: { x: [0, 1], y: [2, 4], z: [-1, 2] }
equations: [φ_t = 1000, v_t = 0]
initial: [φ = x + 10*y + 100*z, v = -x]
grid: { points: [5, 6, 7] }
time: { end: 0.25 }`;

const READ_VTK = `
from vtkmodules import vtkIOXML, vtkIOLegacy
from vtkmodules.util.numpy_support import vtk_to_numpy
def read(name):
    reader = vtkIOLegacy.vtkDataSetReader() if name.endswith('.vtk') else vtkIOXML.vtkXMLGenericDataObjectReader()
    reader.SetFileName(name)
    reader.Update()
    grid = reader.GetOutput()
    points = np.array([grid.GetPoint(k) for k in range(grid.GetNumberOfPoints())])
    arrays = lambda data: {data.GetArrayName(k): vtk_to_numpy(data.GetArray(k)) for k in range(data.GetNumberOfArrays()) if data.GetArray(k)}
    about = json.loads(grid.GetFieldData().GetAbstractArray('about').GetValue(0))
    return points.T, arrays(grid.GetPointData()), arrays(grid.GetFieldData()), about
`;

test('every format holds each value at its own point, and says where it came from', async () => {
  const folder = new QuickFolder({ 'ramp.yaml': RAMP });
  const outs = ['npz', 'csv', 'vtr', 'vti', 'vtk', 'png', 'svg'].map((kind) => `--out r.${kind}`);
  await folder.ok(`run ramp.yaml ${outs.join(' ')}`);
  const { shape, errors, abouts, texts } = await folder.python(`${READ_VTK}
import zipfile, xml.etree.ElementTree as xml
assert zipfile.ZipFile('r.npz').testzip() is None
miss = lambda x, y, z, t, phi, v: max(abs(phi - (x + 10*y + 100*z + 1000*t)).max(), abs(v + x).max())
f, c = np.load('r.npz'), np.genfromtxt('r.csv', delimiter=',', names=True, encoding='utf8')
errors = [miss(f['x'], f['y'][:, None], f['z'][:, None, None], f['t'], f['φ'], f['v']), miss(*(c[n] for n in 'xyztφv'))]
abouts = [json.loads(str(f['about']))]
for points, fields, lists, about in map(read, ['r.vtr', 'r.vti', 'r.vtk']):
    errors.append(miss(*points, lists['TimeValue'], fields['φ'], fields['v']))
    abouts.append(about)
svg = xml.parse('r.svg')
abouts.append(json.loads(svg.find('{*}metadata').text))
dict(shape=[*f['φ'].shape, len(c)], errors=errors, abouts=abouts, texts=[t.text for t in svg.iterfind('.//{*}text')])`);
  expect(shape).toEqual([7, 6, 5, 210]);
  expect(Math.max(...errors)).toBeLessThan(1e-10);
  const about = { problem: RAMP, backend: 'cpu', dqgpu: expect.stringMatching(/^\d+\./) };
  expect(abouts).toMatchObject(Array(5).fill(about));
  expect(texts).toEqual(expect.arrayContaining([TITLE, 'φ, z = 0.5, t = 0.25']));
  expect(folder.bytes('r.png').includes(`iTXtComment\0\0\0\0\0${JSON.stringify(abouts[0])}`)).toBe(
    true,
  );
});

test('a series from the GPU lands on each time, and on the end', async () => {
  const folder = new QuickFolder({ 'heat.yaml': HEAT });
  await folder.ok(
    'run heat.yaml --backend gpu --every 0.03 --out u.npz --out u.csv --out u.pvd --out u.png',
  );
  const result = await folder.python(`${READ_VTK}
import xml.etree.ElementTree as xml
f, c = np.load('u.npz'), np.genfromtxt('u.csv', delimiter=',', names=True)
sets = list(xml.parse('u.pvd').iter('DataSet'))
assert np.array_equal([read(s.get('file'))[1]['u'] for s in sets], f['u'])
assert np.array_equal(c['u'].astype('f4'), f['u'].ravel())
dict(times=[f['t'], np.unique(c['t']), [float(s.get('timestep')) for s in sets]], type=str(f['u'].dtype), middle=f['u'][:, 16], about=json.loads(str(f['about'])))`);
  const times = [0, 0.03, 0.06, 0.09, 0.1];
  expect(result).toMatchObject({
    times: [times, times, times],
    type: 'float32',
    about: { adapter: expect.any(String) },
  });
  expect(result.middle).toEqual(times.map((t) => expect.closeTo(heatAt(0.5, t), 4)));
  expect(folder.list().filter((name) => name.endsWith('.png'))).toEqual(
    times.map((_, k) => `u-000${k}.png`),
  );
});

test('modes and steady solutions, on nodes that are not uniform', async () => {
  const folder = new QuickFolder({
    'modes.yaml': 'beam: { ends: SS, modes: 3 }',
    'load.yaml': 'beam: { ends: SS, load: 1 }',
    'spin.yaml':
      'domain: {x: [0, 2*pi]}\nperiodic: x\nequations: u_xx + u_x = l*u\neigenvalue: {name: l, count: 3}',
  });
  await folder.ok('run modes.yaml --out m.npz --out m.csv --out m.vtr --out m.svg');
  await folder.ok('run load.yaml --fields moment --out s.npz');
  await folder.ok('run spin.yaml --out c.npz');
  const { errors, names } = await folder.python(`${READ_VTK}
m, s, z, c = np.load('m.npz'), np.load('s.npz'), np.load('c.npz'), np.genfromtxt('m.csv', delimiter=',', names=True)
shape = lambda w, n, x: abs(abs(w) - abs(np.sin(n*np.pi*x))/abs(np.sin(n*np.pi*x)).max()).max()
(x, _, _), fields, lists, about = read('m.vtr')
third = c[c['mode'] == 3]
wave = (z['u'][1] + 1j*z['u_imaginary'][1])*np.exp(-1j*z['eigenvalues_imaginary'][1]*z['x'])
errors = [shape(m['deflection'][1], 2, m['x']), shape(fields['deflection_mode3'], 3, x), shape(third['deflection'], 3, third['x'])]
errors += [abs(f['frequencies'] - (np.pi*np.arange(1, 4))**2).max() for f in (m, lists)]
errors += [abs(s['moment'] - s['x']*(1 - s['x'])/2).max(), abs(wave - wave[0]).max(), abs(abs(wave[0]) - 1)]
dict(errors=errors, names=s.files)`);
  expect(Math.max(...errors)).toBeLessThan(1e-6);
  expect(names).toEqual(['moment', 'x', 'about']);
  expect(folder.text('m.svg')).toContain('deflection, mode 3, ω = 88.8264');
  expect(await folder.fails(2, 'run load.yaml --out s.vti')).toContain('use .vtr');
});

test('a heat map has y upwards, labels, and a colour bar', async () => {
  const folder = new QuickFolder({
    'p.yaml':
      'domain: {x: [0, 1], y: [0, 1]}\nequations: u_t = 0\ninitial: u = x + 3*y\ngrid: {points: 9}\ntime: {end: 0}',
  });
  await folder.ok('run p.yaml --out p.png');
  const { width, height, data } = PNG.sync.read(folder.bytes('p.png'));
  const pixel = (x, y) => [...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)];
  const isColoured = (x, y) => Math.max(...pixel(x, y)) - Math.min(...pixel(x, y)) > 30;
  const counting = (length) => Array.from({ length }, (_, k) => k);
  const columns = counting(width).filter((x) => isColoured(x, height >> 1));
  const rows = counting(height).filter((y) => isColoured(width >> 1, y));
  const mapWidth = columns.findIndex((x, k) => x !== columns[0] + k);
  const expectLevel = (x, up, level) => {
    const wanted = Buffer.from(interpolateViridis(level).slice(1), 'hex');
    const found = pixel(x, rows[Math.round((1 - up) * rows.length)]);
    expect(Math.max(...found.map((channel, k) => Math.abs(channel - wanted[k])))).toBeLessThan(6);
  };
  for (const [x, y] of [
    [0.1, 0.1],
    [0.9, 0.1],
    [0.1, 0.9],
  ])
    expectLevel(columns[Math.round(x * mapWidth)], y, (x + 3 * y) / 4);
  for (const level of [0.2, 0.8]) expectLevel(columns.at(-5), level, level);
  const ink = (xs) => xs.flatMap((x) => rows.filter((y) => pixel(x, y)[0] < 120)).length;
  expect(ink(counting(columns[0] - 8))).toBeGreaterThan(100);
  expect(ink(counting(width).slice(columns.at(-1) + 7))).toBeGreaterThan(50);
});

slowTest('memory does not grow with the frames', async () => {
  const folder = new Folder({
    'p.yaml':
      'domain: {x: [0, 1], y: [0, 1]}\nequations: u_t = 1\ninitial: u = x\ngrid: {points: 256}\ntime: {end: 1, scheme: ssp-rk43}',
  });
  const peak = (frames) =>
    folder.python(`import resource, subprocess
subprocess.run('dqgpu run p.yaml --backend cpu --step ${1 / frames} --every ${1 / frames} --out u.npz'.split(), check=True, capture_output=True)
assert np.load('u.npz')['t'].size == ${frames + 1}
resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024`);
  // The 250 further frames are 125 MiB.
  expect((await peak(350)) - (await peak(100))).toBeLessThan(60);
});

test('a blow-up keeps the frames before it', async () => {
  const folder = new QuickFolder({
    'up.yaml':
      'domain: {x: [0, 1]}\nequations: w_t = w^2\ninitial: w = 2\ngrid: {points: 8}\ntime: {end: 1}',
  });
  await folder.fails(3, 'run up.yaml --every 0.2 --out w.npz');
  expect(await folder.python(`np.load('w.npz')['w'][:, 0]`)).toEqual(
    [0, 0.2, 0.4].map((t) => expect.closeTo(1 / (0.5 - t), 3)),
  );
  expect(folder.list()).toEqual(['up.yaml', 'w.npz']);
});

test.each([
  ['--out none/u.npz', 'none/u.npz: cannot be written: no such file or folder'],
  ['--out u.npz --out u.mat', 'u.mat: the name should end in one of'],
  ['--out taken.csv', 'it is a folder'],
  ['--out device.csv', 'not an ordinary file'],
  ['--checkpoint heat.yaml/c', 'cannot be written'],
  ['--checkpoint heat.yaml', 'is also an input'],
  ['--out u.npz --fields v', '--fields: unknown field "v"'],
])('%s is refused before an endless run', async (flags, message) => {
  const folder = new QuickFolder({ 'heat.yaml': HEAT, 'taken.csv/file': '' });
  symlinkSync('/dev/null', folder.path('device.csv'));
  expect(await folder.fails(2, `run heat.yaml --step 1e-5 --end 1e6 ${flags}`)).toContain(message);
  expect(folder.list()).toEqual(['device.csv', 'heat.yaml', 'taken.csv']);
});

test('text in a CSV file stays text', () => {
  expect(csvLine(['=1+1', '-a, "b"', -1, undefined])).toBe(`'=1+1,"'-a, ""b""",-1,\n`);
});
