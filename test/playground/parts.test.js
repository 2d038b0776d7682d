// The page's parts that need no browser.
import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { patch } from '../../demos/playground/patch.ts';
import { defaultSettings, readSettings } from '../../demos/playground/settings.ts';
import { decodeLink, encodeLink, LinkError } from '../../demos/playground/sharing/link.ts';
import { Pacer } from '../../demos/playground/solving/pacer.ts';
import { Series } from '../../demos/playground/solving/series.ts';
import { createSimulation } from '../../src/index.ts';
import { HEAT, NOISY } from './problems.js';

const SEEDED = { seed: 7, numRuns: 100 };

describe('patch', () => {
  test.each([
    ['grid:\n  points:\n    - 3\n    - 4\n# end\n', 'grid:\n  points: 9\n# end\n'],
    ['Grid:\n  basis: cubic # why\ntime: 1', 'Grid:\n  basis: cubic # why\n  points: 9\ntime: 1'],
    ['grid: {}\n', 'grid: { points: 9 }\n'],
    ['grid:\ntime: 1\n', 'grid: { points: 9 }\ntime: 1\n'],
    ['time:\n  end: 1\n', 'time:\n  end: 1\ngrid: { points: 9 }\n'],
    ['{"grid": {"points": [3, 4]}}', '{"grid": {"points": 9}}'],
    ['grid: [unclosed', 'grid: [unclosed'],
  ])('%j', (text, expected) => expect(patch(text, ['grid', 'points'], '9')).toBe(expected));

  test('changes one value of any gallery problem, and nothing else', () => {
    for (const name of readdirSync('demos/problems')) {
      const text = readFileSync(`demos/problems/${name}`, 'utf8');
      const problem = parse(text);
      expect(parse(patch(text, ['grid', 'basis'], 'quintic'))).toEqual({
        ...problem,
        grid: { ...problem.grid, basis: 'quintic' },
      });
      for (const [key, old] of Object.entries(problem.parameters ?? {})) {
        const parameters = {
          ...problem.parameters,
          [key]: typeof old === 'object' ? { ...old, value: -7 } : -7,
        };
        expect(parse(patch(text, ['parameters', key, 'value'], '-7'))).toEqual({
          ...problem,
          parameters,
        });
      }
    }
  });
});

describe('a link', () => {
  test('gives back any text, with its view', async () => {
    const settings = {
      ...defaultSettings(),
      kind: 'slices',
      pose: [10, -20, 1.5],
      probe: [1, 2, 3],
    };
    const property = fc.asyncProperty(fc.string({ unit: 'binary' }), async (text) => {
      const link = await encodeLink({ text, settings });
      expect(link).toMatch(/^v1\.[\w-]+$/);
      expect(await decodeLink(link)).toEqual({ text, settings });
    });
    await fc.assert(property, SEEDED);
  });

  test('is not made if it could not be read, and nonsense is refused', async () => {
    await expect(encodeLink({ text: ' '.repeat(3e5), settings: {} })).rejects.toThrow(/too long/);
    const property = fc.asyncProperty(
      fc.constantFrom('', 'v1.'),
      fc.base64String(),
      async (start, rest) => {
        await expect(decodeLink(start + rest)).rejects.toThrow(LinkError);
      },
    );
    await fc.assert(property, SEEDED);
  });

  test('cannot bring in a setting of another name or type', () => {
    const defaults = defaultSettings();
    const key = fc.constantFrom(...Object.keys(defaults), '__proto__', 'constructor', 'other');
    const property = fc.property(fc.dictionary(key, fc.jsonValue()), (view) => {
      const settings = readSettings(view);
      const types = (object) =>
        Object.entries(object).map(([name, value]) => [name, value.constructor]);
      expect(types(settings)).toEqual(types(defaults));
    });
    fc.assert(property, SEEDED);
  });
});

describe('the pacer', () => {
  /** Plays to the end on a pretended device, on which each evaluation costs so many milliseconds. */
  async function play(step, cost, duration) {
    const simulation = await createSimulation(HEAT, { backend: 'cpu', step, points: 21, end: 4 });
    const now = () => cost * simulation.status.evaluations;
    const pacer = new Pacer(simulation, step, {}, now);
    const frames = [];
    while (simulation.time < 4) {
      const started = now();
      await pacer.run({ duration, until: 4, longest: Infinity, budget: 12, look: async () => {} });
      frames.push(now() - started);
    }
    expect(simulation.time).toBe(4);
    return { simulation, frames };
  }

  test('takes whole steps of a noisy run, so that frames do not change its path', async () => {
    const [played, direct] = [
      await createSimulation(NOISY, { backend: 'cpu' }),
      await createSimulation(NOISY, { backend: 'cpu' }),
    ];
    const pacer = new Pacer(played, 'auto');
    const stint = { duration: 0.0137, until: 1, longest: 0.0031, budget: 12, look: async () => {} };
    while (played.time < 1) await pacer.run(stint);
    await direct.advance();
    expect([played.time, played.status.steps]).toEqual([1, direct.status.steps]);
    expect(await played.read('u')).toEqual(await direct.read('u'));
  });

  test.each(['auto', 0.004])('with step %s, a quick device keeps to the speed', async (step) => {
    expect((await play(step, 1e-4, 0.1)).frames.length).toBeCloseTo(40, -0.6);
  });

  test.each(['auto', 0.004])(
    'with step %s, a slow device keeps its frames short, and uses them',
    async (step) => {
      const { frames } = await play(step, 0.1, 100);
      expect(Math.max(...frames)).toBeLessThan(36);
      expect(frames.reduce((a, b) => a + b) / frames.length).toBeGreaterThan(7);
    },
  );

  test('a given step gives the very numbers of an unbroken run', async () => {
    const { simulation } = await play(0.0037, 0.3, 0.0123);
    const unbroken = await createSimulation(HEAT, { backend: 'cpu', step: 0.0037, points: 21 });
    await unbroken.advance(4);
    expect(await simulation.read('u')).toEqual(await unbroken.read('u'));
  });
});

test('a series of a run backward in time starts afresh at a later time', () => {
  const series = new Series('u', -1);
  for (let time = 5000; time >= 0; time--) series.add(time, 1);
  expect([series.points[0][0], series.points.at(-1)[0]]).toEqual([5000, 0]);
  expect(series.points.length).toBeLessThanOrEqual(1200);
  series.add(5000, 2);
  expect(series.points).toEqual([[5000, 2]]);
});

test('a series keeps the whole of a long run in few points, and starts afresh at a reset', () => {
  const series = new Series('u');
  for (let time = 0; time <= 50_000; time++) series.add(time, 2 * time);
  const gaps = series.points.slice(1).map(([time], k) => time - series.points[k][0]);
  expect([series.points[0], series.points.at(-1)]).toEqual([
    [0, 0],
    [50_000, 100_000],
  ]);
  expect(gaps.length).toBeLessThanOrEqual(1200);
  expect(Math.max(...gaps)).toBeLessThan(250);
  series.add(0, 5);
  expect(series.points).toEqual([[0, 5]]);
});
