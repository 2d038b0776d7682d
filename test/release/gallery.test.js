import { expect, onTestFinished, test, vi } from 'vitest';
import * as library from '../../src/node/index.js';
import { galleryText } from '../support/solve.js';
import { fixtureJson, galleryResult, gap } from './measure.js';

/** The release had no exponential scheme. Without it, `scheme: auto` must take the very steps that it took. */
const exponential = vi.hoisted(() => ({ isAllowed: false }));
vi.mock('../../src/solve/time/fit.js', async (original) => {
  const fit = await original();
  return {
    ...fit,
    mayGoExponential: (system) => exponential.isAllowed && fit.mayGoExponential(system),
  };
});

/** As a share of the size of a field or an eigenvalue. Steady solves magnify rounding more. */
const TOLERANCE = { inTime: 1e-9, steady: 1e-7 };

/** Problems that may differ by more, as `id: { tolerance, reason }`. */
const LOOSER_BOUNDS = {
  'cahn-hilliard': {
    tolerance: 0.02,
    reason:
      'It is differenced as a flux and keeps its mass, and its start is noise that no grid resolves',
  },
};

const GALLERY = fixtureJson('gallery/expected.json');

/** What is smaller than this share of the largest of its kind may be all rounding. */
const FLOOR = 1e-3;

/** By name, how far each part of a result is from the release's. */
function gapsOf(found, { fields, lists }, isMode) {
  const gaps = {};
  const floor = FLOOR * Math.max(...Object.values(fields).map(({ max }) => max));
  const signs = isMode ? [1, -1] : [1];
  const numbers = ({ max, rms, samples }, sign) => [max, rms, ...samples.map((v) => sign * v)];
  for (const [name, field] of Object.entries(fields)) {
    expect(found.fields).toHaveProperty([name]);
    const gapWith = (sign) =>
      gap(numbers(found.fields[name], sign), numbers(field, 1), Math.max(field.max, floor));
    gaps[name] = Math.min(...signs.map(gapWith));
  }
  for (const [name, values] of Object.entries(lists)) {
    expect(found.lists[name], name).toHaveLength(values.length);
    const least = FLOOR * Math.max(...values.map(Math.abs));
    values.forEach((value, k) => {
      const size = Math.max(Math.abs(value), least);
      gaps[`${name}[${k}]`] = gap([found.lists[name][k]], [value], size);
    });
  }
  return gaps;
}

test.each(Object.keys(GALLERY))('%s gives the result of the release', async (id) => {
  const { run, text, result } = GALLERY[id];
  const tolerance =
    LOOSER_BOUNDS[id]?.tolerance ?? TOLERANCE[run.until === undefined ? 'steady' : 'inTime'];
  // If the file has been edited since, both its texts are run.
  for (const problem of new Set([text, galleryText(id)])) {
    const found = await galleryResult(library, problem, run);
    expect(found.points).toEqual(result.points);
    for (const [name, size] of Object.entries(gapsOf(found, result, run.mode !== undefined))) {
      expect(size, name).toBeLessThanOrEqual(tolerance);
    }
  }
});

// Both results have the error of their steps, and chaos magnifies that of Kuramoto-Sivashinsky.
test.each([
  ['brusselator-spots', 1e-3],
  ['kdv-collision', 1e-5],
  ['kuramoto-sivashinsky', 5e-3],
  ['plate-vibration', 1e-3],
  ['turing-3d', 1e-3],
])('with the exponential scheme, %s is within %d of it', async (id, tolerance) => {
  exponential.isAllowed = true;
  onTestFinished(() => (exponential.isAllowed = false));
  const { run, text, result } = GALLERY[id];
  const gaps = gapsOf(await galleryResult(library, text, run), result, false);
  expect(Math.max(...Object.values(gaps))).toBeLessThanOrEqual(tolerance);
});

test('each looser bound is of a recorded problem, and has a reason', () => {
  for (const [id, { reason }] of Object.entries(LOOSER_BOUNDS)) {
    expect(Object.keys(GALLERY)).toContain(id);
    expect(reason, id).toBeTruthy();
  }
});
