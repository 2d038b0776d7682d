/** Orders and both backends in curved coordinates. docs/coordinates.md quotes them. */
import { expect, test } from 'vitest';
import { solve as solveChecked } from '../../src/node/index.js';
import * as posed from '../coordinates/problems.js';
import { distance, solve, using } from '../support/solve.js';

const { BALL, CYLINDER, DISC, RING, SPHERE } = posed;
const EXPONENTIAL = { scheme: 'etdrk4' };

test.each([
  ['heat in a disc, with slopes', posed.heat(DISC, { all: 'u_n = exact' }), [13, 24], 3.7],
  ['heat in a ring', posed.heat(RING), [13, 24], 3.7, EXPONENTIAL],
  ['heat in a cylinder', posed.heat(CYLINDER), [11, 16, 11], 3.5, EXPONENTIAL],
  ['heat in a ball', posed.heat(BALL), [11, 13, 16], 3.5, EXPONENTIAL],
  ['heat on a sphere', posed.HARMONICS, [17, 16], 3.7, EXPONENTIAL],
  ['a potential in a cylinder', posed.poisson(CYLINDER), [11, 16, 11], 3.5],
  ['velocity and pressure in a disc', posed.flow(DISC), [13, 16], 3.5],
  ['velocity and pressure in a ring', posed.flow(RING), [13, 16], 3.5],
  ['a stream function in a disc', posed.vorticity(DISC), [13, 16], 3],
  ['advection over the poles', posed.carried('dot(V, grad(c))'), [17, 32], 3.7],
  ['a flux over the poles', posed.carried('div(c V)'), [17, 32], 3],
  ['a bounded flux', { ...posed.carried('div(c V)'), bounds: { c: [0, 'inf'] } }, [33, 64], 2.8],
  ['shallow water over the poles', posed.SHALLOW_WATER, [17, 16], 3.5],
])('the order of %s', async (name, problem, points, least, options) => {
  const order = await posed.orderOf(problem, points, options);
  console.log(`${name}: order ${order.toFixed(1)}`);
  expect(order).toBeGreaterThan(least);
});

test.each([
  ['the exponential scheme in a cylinder', posed.heat(CYLINDER), [11, 12, 9], EXPONENTIAL],
  ['a potential in a ring', posed.poisson(RING), [13, 16]],
  ['Cahn-Hilliard in a disc', posed.cahnHilliard(DISC), [17, 24], EXPONENTIAL],
  ['a stream function in a disc', posed.vorticity(DISC), [13, 16]],
  ['velocity and pressure in a disc', posed.flow(DISC), [13, 16]],
  ['shallow water, on an odd count of meridians', posed.SHALLOW_WATER, [13, 15]],
])('the GPU agrees with the CPU on %s', async (_, problem, points, options) => {
  const run = (on) => solve(problem, { on, points, tolerance: 1e-6, ...options });
  expect(distance(await run('llvmpipe'), await run('cpu'))).toBeLessThan(1e-4);
});

test.each([
  ['disc', DISC],
  ['sphere', SPHERE],
])('Cahn-Hilliard on a %s goes exponential by itself, and keeps its mass', (_, on) =>
  using(posed.cahnHilliard(on), { points: [25, 48] }, async (simulation) => {
    await simulation.advance();
    expect(simulation.status.scheme).toBe('etdrk4');
    expect(Math.abs((await simulation.diagnostics()).mass.drift)).toBeLessThan(1e-12);
  }),
);

test('the choice of grid refines the axis that errs, and its estimate covers the error', async () => {
  const problem = { ...posed.HARMONICS, time: { end: 0.2 } };
  const { points, errors, estimate } = await solveChecked(problem, {
    backend: 'cpu',
    accuracy: 1e-6,
  });
  expect(estimate.converged).toBe(true);
  expect(errors.u.max).toBeLessThan(estimate.fields.u);
  expect(points[1]).toBe(64);
});
