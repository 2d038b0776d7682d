/** The problems under "Start here" agree with theory, and do what their hints say. */
import { expect, test } from 'vitest';
import { solveSteady } from '../../src/index.js';
import { slowTest } from '../support/slow.js';
import { galleryProblem, galleryText, largest, using } from '../support/solve.js';
import { atEnd, inTurn } from './tools.js';

const warningsOf = async (simulation) => [
  ...simulation.warnings,
  ...(await simulation.checkResolution()),
];

/** Every slider at its `min`, or at its `max`. */
const slidersAt = (id, end) =>
  Object.fromEntries(
    Object.entries(galleryProblem(id).parameters).map(([name, range]) => [name, range[end]]),
  );

test.each(['heat', 'wave', 'advection', 'schrodinger'])(
  '%s follows its exact solution, wherever its sliders stand',
  async (id) => {
    // Not a whole period, after which a solution that stood still would be right too.
    const end = 0.7;
    for (const place of ['value', 'min', 'max']) {
      const options = { end, parameters: slidersAt(id, place) };
      await atEnd(galleryText(id), options, async (simulation) => {
        expect(await warningsOf(simulation)).toEqual([]);
        const [{ max }] = Object.values(await simulation.errors());
        expect(max, place).toBeLessThan(1e-3);
      });
    }
  },
);

test('poisson gives its exact solution, and a quarter of it for waves half as long', () => {
  const heights = [1, 2, 3].map((scale) => {
    const parameters = { m: 2 * scale, n: scale };
    const { errors, fields, warnings } = solveSteady(galleryText('poisson'), { parameters });
    expect(warnings).toEqual([]);
    expect(errors.u.max).toBeLessThan(1e-6 * largest(fields.u));
    return largest(fields.u);
  });
  // The crests fall between the nodes.
  expect(heights[1] / heights[0]).toBeCloseTo(1 / 4, 1);
});

test.each([1, 4])("with r = %d, Fisher's front has the speed of Bramson's law", (r) =>
  using(galleryText('fisher'), { parameters: { r } }, async (simulation) => {
    const [early, late] = [30, 40];
    const [before, after] = await inTurn([early, late], async (age) => {
      await simulation.advance(age / r);
      return [(await simulation.diagnostics()).population.value];
    });
    expect(await warningsOf(simulation)).toEqual([]);
    // In units of 1/r and √(D/r). The last term is that of Ebert and van Saarloos (2000).
    const place = (age) => 2 * age - 1.5 * Math.log(age) - 3 * Math.sqrt(Math.PI / age);
    const expected = (place(late) - place(early)) / Math.sqrt(r);
    expect((after - before) / expected).toBeCloseTo(1, 2);
  }),
);

test("without recovery, FitzHugh and Nagumo's front has Huxley's speed", () => {
  // The roots of u − u³/3 − v, for the v that makes 1.2 one of them.
  const [low, middle, high] = [(-1.2 - Math.sqrt(7.68)) / 2, (-1.2 + Math.sqrt(7.68)) / 2, 1.2];
  const v = high - high ** 3 / 3;
  const problem = galleryProblem('fitzhugh-nagumo', {
    initial: [`u = ${(high + low) / 2} + ${(high - low) / 2} tanh(x + 30)`, `v = ${v}`],
    diagnostics: { fired: `(u - (${low}))/${80 * (high - low)}` },
  });
  return using(problem, { points: [128, 9], parameters: { epsilon: 0 } }, async (simulation) => {
    const [before, after] = await inTurn([15, 35], async (time) => {
      await simulation.advance(time);
      return [(await simulation.diagnostics()).fired.value];
    });
    const speed = (low + high - 2 * middle) / Math.sqrt(6);
    expect((after - before) / 20 / speed).toBeCloseTo(1, 2);
  });
});

slowTest('the spiral goes on turning, until a is raised', () =>
  atEnd(galleryText('fitzhugh-nagumo'), {}, async (simulation) => {
    const highest = async () => Math.max(...(await simulation.read('u')));
    expect(await warningsOf(simulation)).toEqual([]);
    expect(await highest()).toBeGreaterThan(1.5);
    simulation.setParameter('a', 1.2);
    await simulation.advance(200);
    expect(await highest()).toBeLessThan(-1);
  }),
);

slowTest("the cavity's vortex sinks towards the middle as Re rises", () =>
  using(galleryText('cavity'), {}, async (simulation) => {
    const [low, high] = await inTurn([100, 400], async (Re) => {
      simulation.setParameter('Re', Re);
      await simulation.advance(simulation.time + 12);
      expect(await warningsOf(simulation)).toEqual([]);
      // Below the eye the fluid flows back, and above it with the lid.
      let y = 0.3;
      while ((await simulation.probe([0.6, y])).u < 0) y += 0.01;
      return [y];
    });
    expect(high).toBeLessThan(low - 0.08);
    expect(high).toBeGreaterThan(0.5);
  }),
);

slowTest(
  'under a lid of one speed, the cavity has the velocities of Ghia, Ghia and Shin (1982)',
  () => {
    const problem = galleryProblem('cavity');
    problem.boundary.ymax = ['u = 1', 'v = 0'];
    return atEnd(problem, { end: 10 }, async (simulation) => {
      // Their table 1, for Re = 100: u down the middle of the box.
      const published = [
        [0.8516, 0.23151],
        [0.7344, 0.00332],
        [0.6172, -0.13641],
        [0.4531, -0.2109],
        [0.1719, -0.1015],
      ];
      for (const [y, u] of published) {
        expect(Math.abs((await simulation.probe([0.5, y])).u - u), `y = ${y}`).toBeLessThan(0.01);
      }
    });
  },
);
