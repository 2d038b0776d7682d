import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { remedyFor } from '../../src/analysis/remedies.js';
import { NumericalError } from '../../src/errors.js';
import { galleryProblem, using } from '../support/solve.js';

const fault = (id, changes) => ({
  ...parse(readFileSync(new URL(`../faults/${id}.yaml`, import.meta.url), 'utf8')),
  ...changes,
});

/** From the start, four more times, and the last good state if the run blows up. */
const remedyAfter = (problem) =>
  using(problem, {}, async (simulation) => {
    const { states, end } = simulation.info;
    const snapshot = () => Promise.all(states.map((name) => simulation.read(name)));
    const snapshots = [await snapshot()];
    try {
      for (const share of [0.25, 0.5, 0.75, 1]) {
        await simulation.advance(share * end);
        snapshots.push(await snapshot());
      }
    } catch (error) {
      if (!(error instanceof NumericalError)) throw error;
      snapshots.push(await snapshot());
    }
    return remedyFor(simulation.system, snapshots);
  });

const ring = (equations, initial, end = 0.3) => ({
  domain: { x: [0, 1] },
  periodic: ['x'],
  equations,
  initial,
  grid: { points: 128 },
  time: { end, tolerance: 1e-3 },
});
const [SINE, HAT] = ['u = 1 + sin(2*pi*x)', 'u = step(0.2 - abs(x - 0.5))'];
const WENO = /one: add "basis: weno"/;

test.each([
  ['a shock', fault('shock', { grid: { points: 65 } }), WENO],
  ['a wave that breaks', ring('u_t + dx(u^2/2) = 0', SINE), WENO],
  ['little viscosity', ring('u_t + dx(u^2/2) = 1e-5*u_xx', SINE), WENO],
  ['a jump that is carried', ring('u_t + u_x = 0', HAT), WENO],
  [
    'a gas',
    galleryProblem('sod-tube', { grid: { points: 64 }, periodic: ['x'], time: { end: 0.01 } }),
    WENO,
  ],
  ['the chain rule', ring('u_t + u*u_x = 0', SINE), /in flux form.*"basis: weno"/],
  [
    'an undershoot',
    fault('epidemic', { bounds: undefined, time: { end: 60, scheme: 'ssp-rk54' } }),
    /add "bounds: \{ (well: \[0, inf\], )?sick: \[0, inf\] \}"/,
  ],
])('%s gets its key', async (_, problem, remedy) => {
  expect(await remedyAfter(problem)).toMatch(remedy);
});

test.each([
  ['a smooth wave', ring('u_t + u_x = 0', 'u = sin(6*pi*x)')],
  ['a jump that diffuses', ring('u_t = u_xx', HAT, 0.01)],
  ['a solution that is unbounded', ring('u_t + u_x = u^2', SINE, 1)],
  ['a sink', ring('u_t = 0.01*u_xx - 1', SINE)],
  ['dispersion', ring('u_t + 1e-4*u_xxx = 0', 'u = exp(-400*(x - 0.5)^2)')],
  ['a shock that has its basis', fault('shock', { grid: { basis: 'weno', points: 33 } })],
])('%s gets none', async (_, problem) => {
  expect(await remedyAfter(problem)).toBeUndefined();
});
