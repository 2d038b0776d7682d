import { describe, expect, test } from 'vitest';
import { solveSteady } from '../../src/api/steady.ts';
import { beamFrequency, failure, largestError, mismatch, run } from '../steady/tools.js';
import { FREE_PLATE } from './papers/shu-chen.js';

const { PI } = Math;
const solve = (plate, points, probes) => solveSteady({ plate }, { points, probes });

/** Every mix of C, S and F that no turn or mirror image of the square makes into another. */
function distinctEdges() {
  const all = [0, 1, 2, 3].reduce(
    (words) => words.flatMap((word) => [...'CSF'].map((c) => word + c)),
    [''],
  );
  const turns = (word) => [0, 1, 2, 3].map((k) => word.slice(k) + word.slice(0, k));
  return all.filter(
    (word) => [...turns(word), ...turns([...word].reverse().join(''))].sort()[0] === word,
  );
}

describe('vibration', () => {
  test('there are 21 distinct squares', () => expect(distinctEdges()).toHaveLength(21));

  // Richer polynomials can only lower the energy, so the frequencies fall towards the true ones.
  test.each(distinctEdges())('%s converges from above', (edges) => {
    const [coarse, middle, fine] = [7, 11, 17].map(
      (points) => solve({ edges, modes: 5 }, points).frequencies,
    );
    fine.forEach((omega, k) => expect(middle[k]).toBeGreaterThanOrEqual(omega * (1 - 1e-10)));
    expect(mismatch(middle, fine)).toBeLessThan(Math.min(1e-3, mismatch(coarse, fine) / 4));
  });

  test.each([
    ['FFFF', [0, 0, 0, ...FREE_PLATE], 1e-6],
    ['CCCC', [35.9852, 73.3938, 73.3938, 108.2165, 131.5808], 2e-6],
    ['CSCS', [28.95085, 54.743071, 69.327014, 94.585278, 102.216191], 1e-6],
    ['CFSF', [15.192, 20.582, 39.734, 49.446, 56.275], 1e-4],
  ])("%s has another program's converged frequencies", (edges, expected, tolerance) => {
    expect(
      mismatch(solve({ edges, modes: expected.length }, 21).frequencies, expected),
    ).toBeLessThan(tolerance);
  });

  test('a steel plate with compression, a foundation and a gradient length', () => {
    const plate = {
      size: [2, 0.5],
      edges: 'SSSS',
      D: 2e4,
      mass: 78,
      foundation: 1e6,
      compression: { y: 1e5 },
    };
    const exact = [1, 2, 3].map((m) => {
      const k = PI ** 2 * (m ** 2 / 4 + 4);
      return Math.sqrt((2e4 * k * k * (1 + 1e-4 * k) + 1e6 - 4e5 * PI ** 2) / 78);
    });
    expect(
      mismatch(solve({ ...plate, 'gradient-length': 0.01, modes: 3 }, 17).frequencies, exact),
    ).toBeLessThan(1e-8);
  });

  test('between guided edges a plate bends as a beam', () => {
    expect(solve({ edges: 'CGFG', modes: 1 }, 13).frequencies[0]).toBeCloseTo(
      beamFrequency('CF', 1),
      9,
    );
  });

  test("the gallery's Chladni figures start with the cross", () => {
    const { modes, warnings, axes } = run('plate-chladni');
    const [n, { deflection }] = [axes[0].nodes.length, modes[3].fields];
    const middle = (n - 1) / 2;
    for (let i = 0; i < n; i++) {
      expect(
        Math.abs(deflection[middle * n + i]) + Math.abs(deflection[i * n + middle]),
      ).toBeLessThan(1e-7);
    }
    expect(deflection[0]).toBeCloseTo(1, 9);
    expect(warnings).toEqual([]);
  });
});

describe('statics', () => {
  test('every quantity under a sine load', () => {
    const exact = [
      'deflection = sin(pi*x/2)*sin(pi*y)/(3*(1.25*pi^2)^2)',
      'slope_x = dx(deflection)',
      'slope_y = dy(deflection)',
      'moment_x = -3*(dx(slope_x) + dy(slope_y)/4)',
      'moment_y = -3*(dy(slope_y) + dx(slope_x)/4)',
      'moment_xy = -3*0.75*dx(slope_y)',
      'shear_x = dx(moment_x) + dy(moment_xy)',
      'shear_y = dy(moment_y) + dx(moment_xy)',
    ];
    const plate = {
      size: [2, 1],
      D: 3,
      poisson: 0.25,
      edges: 'SSSS',
      load: 'sin(pi*x/2)*sin(pi*y)',
    };
    expect(largestError(solveSteady({ plate, exact }))).toBeLessThan(1e-9);
  });

  test("a patch load gives Navier's series", () => {
    let series = 0;
    for (let m = 1; m < 400; m += 2) {
      for (let n = 1; n < 400; n += 2) {
        const load = (8 * (Math.cos(0.3 * m * PI) + 1)) / (PI ** 2 * m * n);
        series +=
          (load * Math.sin((m * PI) / 2) * Math.sin((n * PI) / 2)) /
          (PI ** 4 * (m * m + n * n) ** 2);
      }
    }
    const { probes } = solve({ edges: 'SSSS', load: 'step(x - 0.3)' }, 25, [[0.5, 0.5]]);
    expect(probes[0].values.deflection / series).toBeCloseTo(1, 5);
  });

  test('a force on a free corner twists the plate uniformly', () => {
    const plate = { edges: 'SSFF', forces: [{ at: [1, 1], force: 1 }] };
    expect(largestError(solveSteady({ plate, exact: 'deflection = x*y/1.4' }))).toBeLessThan(1e-11);
  });

  test.each(['FFFF', 'SFFF', 'FSFF', 'GGGG', 'SGFG'])('%s is a mechanism', (edges) => {
    expect(failure({ plate: { edges, load: 1 } })).toMatch(/^NumericalError.*rigid body/);
  });

  test('an equilibrium beyond buckling is warned of', () => {
    const { warnings } = solve({ edges: 'SSSS', load: 1, compression: { x: 5 * PI ** 2 } }, 13);
    expect(warnings).toEqual([expect.stringMatching(/unstable.*0\.8 times/)]);
  });
});

test('buckling coefficients', () => {
  const coefficient = ({ bucklingLoads }) => bucklingLoads[0] / PI ** 2;
  expect(coefficient(solve({ edges: 'SSSS', size: [3, 1], buckling: 1 }, 19))).toBeCloseTo(4, 8);
  expect(coefficient(solve({ edges: 'CCCC', buckling: 1 }, 15))).toBeCloseTo(10.07, 2);
  expect(coefficient(run('plate-shear-buckling'))).toBeCloseTo(9.3245, 3);
});

test.each([
  [{ edges: 'CFS' }, 'plate.edges should be 4 of the letters'],
  [{ poisson: 1 }, 'between -1 and 1'],
  [{ size: [1, -1] }, 'must be above 0'],
  [{ load: 'sqrt(x - 0.5)' }, 'not a finite number'],
  [{ forces: [{ at: [0.5, 2], force: 1 }] }, 'must lie on the plate'],
  [{}, 'only the polynomial basis', { basis: 'cubic' }],
  [{}, 'from 5 to 200 points', { points: 4 }],
  [{}, '101×101 points make 10201 unknowns', { points: 101 }],
])('%j is refused: %s', (changes, reason, options) => {
  const message = failure({ plate: { edges: 'CCCC', load: 1, ...changes } }, options);
  expect(message).toMatch(/^InputError/);
  expect(message).toContain(reason);
});
