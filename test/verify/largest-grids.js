/** The largest grids, within WebGPU's default limits. */
import { expect, test } from 'vitest';
import { FINDERS } from '../../src/node/adapters.js';
import { createSimulation } from '../../src/node/index.js';
import { withSolution } from '../support/solve.js';

const moving = (axes, fields) => {
  const phase = [...axes].join(' + ');
  const flow = (name) => [...axes].map((axis) => `${name}_${axis}`).join(' + ');
  return withSolution(
    axes,
    fields.map((name) => `${name}_t + ${flow(name)} = 0`),
    fields.map((name, k) => `${name} = ${k + 1} (${phase} - ${axes.length} t)^2`),
  );
};

test.each([
  ['two fields on 4096²', moving('xy', ['u', 'v']), 4096],
  ['one field on 256³', moving('xyz', ['u']), 256],
  ['a million points on a line', moving('x', ['u']), 1_000_000],
])('%s', async (_, problem, points) => {
  const device = await (await FINDERS.llvmpipe()).requestDevice();
  expect(device.limits.maxStorageBufferBindingSize).toBe(2 ** 27);
  const step = 0.5 / points;
  const simulation = await createSimulation(problem, {
    device,
    tuning: 'blocked',
    points,
    scheme: 'ssp-rk43',
    step,
  });
  await simulation.step();
  const at = Object.keys(problem.domain).map(() => 0.9);
  const { u } = await simulation.probe(at);
  // The step moves the value by several times this bound.
  expect(Math.abs(u / (at.length * (0.9 - step)) ** 2 - 1)).toBeLessThan(3e-7);
  simulation.dispose();
  device.destroy();
});
