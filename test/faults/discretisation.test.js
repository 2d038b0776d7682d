/** Problems as their users would type them. The first line of each file gives its right value, and the source. */
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { solveSteady } from '../../src/node/index.js';
import { using } from '../support/solve.js';

const textOf = (id) => readFileSync(new URL(`${id}.yaml`, import.meta.url), 'utf8');

const run = (id, options, places = []) =>
  using(textOf(id), options, async (simulation) => {
    await simulation.advance();
    const [name] = simulation.info.fields;
    const values = await simulation.read(name);
    const probes = [];
    for (const x of places) probes.push((await simulation.probe([x]))[name]);
    const [errors, { mass }] = [await simulation.errors(), await simulation.diagnostics()];
    return {
      ...simulation.status,
      probes,
      errors,
      mass,
      low: Math.min(...values),
      high: Math.max(...values),
    };
  });

const expectWithin = (value, right, bound) => expect(Math.abs(value - right)).toBeLessThan(bound);

describe.each([
  ['cpu', 1e-13],
  ['llvmpipe', 2e-6],
])('on %s', (on, rounding) => {
  test('a porous front moves as Barenblatt says, and keeps its mass', async () => {
    const { probes, mass } = await run('porous-front', { on }, [0, 2]);
    expectWithin(probes[0], 0.80274, 0.002);
    expectWithin(probes[1], 0.4895, 0.02);
    expectWithin(mass.drift, 0, rounding);
  });

  test('water on dry ground keeps its mass, and is never negative', async () => {
    const { low, mass } = await run('dry-ground', { on });
    expect(low).toBeGreaterThanOrEqual(0);
    expectWithin(mass.drift, 0, rounding);
  });

  test('a sphere of two materials', async () => {
    const { probes, steps } = await run('two-material-sphere', { on }, [0]);
    expectWithin(probes[0], -2.87361, 0.003);
    // The GPU has no implicit scheme.
    expect(steps).toBeLessThan(on === 'cpu' ? 300 : 1000);
  });

  test('a pinned beam on a polynomial', async () => {
    const { errors } = await run('pinned-beam', { on, tolerance: on === 'cpu' ? undefined : 1e-6 });
    expect(errors.w.max).toBeLessThan(on === 'cpu' ? 1e-6 : 1e-4);
  });
});

test.each([17, 40, 64, 129, 300])(
  'a rough conductivity keeps T within [0, 1] on %i points',
  async (points) => {
    const { low, high } = await run('rough-conductivity', { points });
    expect(low).toBeGreaterThanOrEqual(0);
    expect(high).toBeLessThanOrEqual(1);
  },
);

test.each([
  ['tanh-layer', {}, 0.5, 0.864485, 0.005],
  ['sphere-in-r', {}, 6e-6, 42720, 1],
  // The kink in the payoff needs more than the default points.
  ['call-option-backward', { points: 513 }, 50, 3.19907, 0.003],
])('%s has its right value', async (id, options, at, right, bound) => {
  expectWithin((await run(id, options, [at])).probes[0], right, bound);
});

test.each([
  ['geotherm', {}, [35e3], 792.036, 0.1],
  ['geotherm', { points: 20 }, [35e3], 792.036, 0.1],
  ['point-load', {}, [0, 0], -0.73294, 0.005],
  ['radiating-slab', {}, [0.05], 714.176, 0.01],
])('%s has its right value, with %o', (id, options, at, right, bound) => {
  const { probes } = solveSteady(textOf(id), { ...options, probes: [at] });
  expectWithin(Object.values(probes[0].values)[0], right, bound);
});
