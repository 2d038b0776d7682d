/** The gallery's showpieces stay resolved, and keep what their equations conserve. */
import { expect, test } from 'vitest';
import { preferredBackend } from '../../src/api/preferred.ts';
import { solveSteady } from '../../src/index.js';
import { galleryText } from '../support/solve.js';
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
