/** Complex fields in files, pictures and text. */
import { interpolateRainbow } from 'd3-scale-chromatic';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { fieldPanels } from '../../src/io/plot/fields.js';
import { channelsOf } from '../../src/view/colours.js';
import { QuickFolder } from '../cli/in-process.js';

/** psi = 2 exp(i(x − t)). */
const WAVE = `complex: [psi]
parameters: { a: 2 }
domain: { x: [0, 2*pi] }
periodic: x
equations: psi_t = i*psi_xx
initial: psi = a*exp(i*x)
outputs: { overlap: integral(psi*exp(-i*x))/(2*pi) }
grid: { points: 16, basis: fourier }
time: { end: 1, tolerance: 1e-9 }`;

test('each format holds a complex field in its own way', async () => {
  const folder = new QuickFolder({ 'w.yaml': WAVE });
  const run = 'run w.yaml --no-estimate';
  const { stdout } = await folder.ok(
    `${run} --probe 0 --out w.npz --out w.csv --out w.vtr --out w.svg --series s.npz`,
  );
  await folder.ok(`${run} --backend gpu --tolerance 1e-5 --every 0.5 --fields psi --out g.npz`);
  await folder.ok('sweep w.yaml --no-estimate --vary a=1,2 --probe 0 --out t.csv');
  expect(stdout).toMatch(
    /^nodes +\|psi\| from 2 to 2\nvalue +overlap = 1\.0806\d+ - 1\.6829\d+i$/m,
  );
  expect(stdout).toMatch(/^probe +\(0\): psi = 1\.0806\d+ - 1\.6829\d+i$/m);
  const { types, misses, single, names } = await folder.python(`
import csv
from vtkmodules.vtkIOXML import vtkXMLRectilinearGridReader
from vtkmodules.util.numpy_support import vtk_to_numpy
reader = vtkXMLRectilinearGridReader()
reader.SetFileName('w.vtr')
reader.Update()
v = lambda name: vtk_to_numpy(reader.GetOutput().GetPointData().GetArray(name))
w, g, s, c = np.load('w.npz'), np.load('g.npz'), np.load('s.npz'), np.genfromtxt('w.csv', delimiter=',', names=True)
row = list(csv.DictReader(open('t.csv')))[1]
exact = lambda x, t=1: 2*np.exp(1j*(x - t))
misses = [psi - exact(w['x']) for psi in (w['psi'], c['psi_re'] + 1j*c['psi_im'], v('psi_re') + 1j*v('psi_im'))]
misses += [v('psi_abs') - 2, w['overlap'] - exact(0), s['psi(0)'] - exact(0, s['t']), s['overlap'] - exact(0, s['t'])]
misses += [complex(float(row['psi_re(0)']), float(row['psi_im(0)'])) - exact(0), float(row['psi_abs_max']) - 2]
dict(types=[str(w['psi'].dtype), str(g['psi'].dtype)], misses=[np.abs(m).max() for m in misses], single=float(abs(g['psi'] - exact(g['x'], g['t'][:, None])).max()), names=g.files)`);
  expect(types).toEqual(['complex128', 'complex64']);
  expect(Math.max(...misses)).toBeLessThan(1e-6);
  expect(single).toBeLessThan(1e-3);
  expect(names).toEqual(['psi', 'x', 't', 'about']);
  expect(folder.text('w.svg').match(/(?<=>)[^<>]+(?=, t = 1<)/g)).toEqual(['|psi|', 'arg psi']);
});

test('a phase has no seam where it wraps, and is blank where there is no modulus', () => {
  // Along x the phase goes from just below π to just above −π, and then the modulus is 0.
  const row = { values: [-1, -1, 0, 0], imaginary: [0.1, -0.1, 0, 0] };
  const [, phase] = fieldPanels({
    name: 'psi',
    axes: [
      { name: 'x', nodes: Float64Array.of(0, 1, 2, 3) },
      { name: 'y', nodes: Float64Array.of(0, 1) },
    ],
    values: Float64Array.of(...row.values, ...row.values),
    imaginary: Float64Array.of(...row.imaginary, ...row.imaginary),
  });
  expect(phase.bar.range).toEqual([-Math.PI, Math.PI]);
  const [, base64] = /base64,([^"]+)/.exec(phase.draw({ width: 30, height: 1 })[0]);
  const { data } = PNG.sync.read(Buffer.from(base64, 'base64'));
  const wanted = [...channelsOf(interpolateRainbow(0)), 255];
  const seam = [...data.subarray(0, 40)].map((channel, k) => Math.abs(channel - wanted[k % 4]));
  expect(Math.max(...seam)).toBeLessThan(16);
  expect([...data.subarray(80)]).toEqual(Array(40).fill(0));
});
