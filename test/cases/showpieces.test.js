/** The gallery's showpieces stay resolved, and keep what their equations conserve. */
import { expect, test } from 'vitest';
import { preferredBackend } from '../../src/api/preferred.ts';
import { solveSteady } from '../../src/index.js';
import { galleryProblem, galleryText, using } from '../support/solve.js';
import { atEnd } from './tools.js';

/** The bounds on each integral's drift, and an earlier end where the whole run is long. */
const kept = (share) => [-share, share];
const SHOWPIECES = [
  ['kdv-collision', { mass: kept(1e-12), momentum: kept(1e-7), energy: kept(1e-6) }],
  ['breather', { energy: kept(1e-5) }],
  ['benjamin-bona-mahony', { mass: kept(1e-12), momentum: kept(1e-5), energy: kept(1e-5) }],
  ['kuramoto-sivashinsky', { energy: [0.5, 4] }],
  ['sine-gordon-rings', { energy: kept(1e-3) }, 6],
  ['plate-vibration', { energy: kept(1e-2) }, 1],
  ['cahn-hilliard', { mass: kept(1e-2), energy: [-1, -0.1] }, 5],
];

test.each(SHOWPIECES)('%s suits the GPU, and runs without a warning', async (id, bounds, end) => {
  expect(await preferredBackend(galleryText(id))).toMatchObject({ backend: 'gpu' });
  // The GPU has no implicit scheme, which keeps a soliton's invariants only to the tolerance.
  const scheme = id === 'kdv-collision' ? 'ssp-rk54' : undefined;
  await atEnd(galleryText(id), { end, scheme }, async (simulation) => {
    expect([...simulation.warnings, ...(await simulation.checkResolution())]).toEqual([]);
    const integrals = await simulation.diagnostics();
    for (const [name, [least, most]] of Object.entries(bounds)) {
      expect(integrals[name].drift).toBeGreaterThan(least);
      expect(integrals[name].drift).toBeLessThan(most);
    }
  });
});

test("the drum's eigenvalues are the squares of the zeros of Bessel functions", () => {
  const zeros = [2.404825558, 3.83170597, 3.83170597, 5.135622302, 5.135622302, 5.52007811];
  const { eigenvalues, warnings } = solveSteady(galleryText('drum-modes'));
  expect(warnings).toEqual([]);
  expect(eigenvalues.slice(0, 6).map(({ re }) => re)).toEqual(
    zeros.map((zero) => expect.closeTo(zero ** 2, 7)),
  );
});

const parametersOf = (simulation) =>
  Object.fromEntries(simulation.parameters.map(({ name, value }) => [name, value]));
const meanOf = (values) => values.reduce((a, b) => a + b) / values.length;

test("a packet keeps its norm, and tunnels as Eckart's formula says", () =>
  atEnd(galleryText('tunnelling'), {}, async (simulation) => {
    expect([...simulation.warnings, ...(await simulation.checkResolution())]).toEqual([]);
    expect((await simulation.diagnostics()).norm.value).toBeCloseTo(1, 5);
    const { k, height, thickness, spread } = parametersOf(simulation);
    // Landau and Lifshitz, Quantum Mechanics, section 25, problem 4.
    const barrier = Math.cosh((Math.PI / 2) * Math.sqrt(8 * height * thickness ** 2 - 1)) ** 2;
    const passing = (q) => 1 / (1 + barrier / Math.sinh(Math.PI * q * thickness) ** 2);
    // The packet's wave numbers are normal about k, with the deviation 1/(2 spread).
    const deviations = Array.from({ length: 49 }, (_, j) => (j - 24) / 4);
    const weightOf = (z) => Math.exp(-(z ** 2) / 2);
    const share =
      meanOf(deviations.map((z) => weightOf(z) * passing(k + z / (2 * spread)))) /
      meanOf(deviations.map(weightOf));
    expect((await simulation.values()).transmitted).toBeCloseTo(share, 3);
  }));

test('a KPZ interface has the spectrum of a random walk, and grows along its normal', () => {
  const diagnostics = { height: 'h', slopes: 'h_x^2' };
  return using(galleryProblem('kardar-parisi-zhang', { diagnostics }), {}, async (simulation) => {
    const { nu, lambda, D } = parametersOf(simulation);
    const [{ nodes, to: length }] = simulation.info.axes;
    // Waves that the grid resolves, and that forget their past between two looks.
    const waves = Array.from({ length: 60 }, (_, j) => (2 * Math.PI * (j + 30)) / length);
    const [powers, looks] = [[], []];
    // The shortest waves swell towards the ends of the noise's intervals, so looks fall all over those.
    const gap = 1.0386;
    for (let look = 0; look <= 40; look++) {
      await simulation.advance(10 + look * gap);
      const h = await simulation.read('h');
      looks.push(await simulation.diagnostics());
      for (const k of waves) {
        const along = (wave) => meanOf(h.map((own, node) => own * wave(k * nodes[node])));
        powers.push(length * k ** 2 * (along(Math.cos) ** 2 + along(Math.sin) ** 2));
      }
    }
    // In 1-D the stationary slope is white, of strength D/nu whatever lambda is. Chance moves this by 2%.
    expect(Math.abs(meanOf(powers) / (D / nu) - 1)).toBeLessThan(0.07);
    const rise = (looks.at(-1).height.value - looks[0].height.value) / (40 * gap);
    const drive = (lambda / 2) * meanOf(looks.map(({ slopes }) => slopes.value));
    expect(Math.abs(rise / drive - 1)).toBeLessThan(0.05);
  });
});

test('the conserved Allen-Cahn run keeps its mass, and a drop has the pressure of Gibbs and Thomson', async () => {
  await atEnd(galleryText('allen-cahn-conserved'), { end: 4 }, async (simulation) => {
    const { mass, energy } = await simulation.diagnostics();
    expect(Math.abs(mass.drift)).toBeLessThan(1e-12);
    expect(energy.drift).toBeLessThan(-0.5);
  });
  const drop = galleryProblem('allen-cahn-conserved', {
    domain: { x: [-18, 18], y: [-18, 18] },
    initial: 'u = tanh((10 - sqrt(x^2 + y^2))/sqrt(2))',
  });
  await atEnd(drop, { points: 48, end: 10 }, async (simulation) => {
    const inside = meanOf((await simulation.read('u')).map((u) => Number(u > 0)));
    const radius = 36 * Math.sqrt(inside / Math.PI);
    // The tension is 2√2/3, and u jumps by 2.
    const { pressure } = await simulation.values();
    expect(Math.abs((pressure * radius) / (Math.SQRT2 / 3) - 1)).toBeLessThan(0.03);
  });
});
