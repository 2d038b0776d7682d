/** The cylinder in a channel of Schäfer and Turek (1996), to within 2% of their ranges. docs/flows.md quotes it. */
import { describe, expect, test } from 'vitest';
import { galleryProblem, using } from '../support/solve.js';

const DIAMETER = 0.1;

function expectNear(value, [least, most]) {
  expect(value).toBeGreaterThan(0.98 * least);
  expect(value).toBeLessThan(1.02 * most);
}

describe.each(['cpu', 'llvmpipe'])('on %s', (on) => {
  test('the steady flow has their difference of pressure', async () => {
    // The pressure on the wall needs 15 cells across the cylinder, where the wake does with 12.
    const problem = galleryProblem('vortex-street', { grid: { points: [333, 63] } });
    await using(problem, { on, parameters: { U: 0.3 } }, async (simulation) => {
      await simulation.advance(2.5);
      const [front, back] = [
        await simulation.probe([0.15, 0.2]),
        await simulation.probe([0.25, 0.2]),
      ];
      console.info(`${on}: the difference of pressure is ${front.p - back.p}`);
      expectNear(front.p - back.p, [0.1172, 0.1176]);
    });
  });

  test('the vortex street has their Strouhal number', async () => {
    // A push across the wake spares the wait for it to grow.
    const initial = ['u = inflow', 'v = exp(-((x - 0.32)^2 + (y - 0.2)^2)/0.05^2)'];
    await using(galleryProblem('vortex-street', { initial }), { on }, async (simulation) => {
      const [crossings, interval] = [[], 0.02];
      let last = NaN;
      for (let time = 1.6; crossings.length < 4; time += interval) {
        await simulation.advance(time);
        const { v } = await simulation.probe([0.35, 0.2]);
        if (last * v < 0) crossings.push(time - (interval * v) / (v - last));
        last = v;
      }
      // The mean inflow is 1.
      const numbers = [0, 1].map((k) => DIAMETER / (crossings[k + 2] - crossings[k]));
      console.info(`${on}: the Strouhal number is ${numbers.join(', then ')}`);
      expect(numbers[1] / numbers[0]).toBeCloseTo(1, 2);
      expectNear(numbers[1], [0.295, 0.305]);
    });
  });
});
