/** Every kernel family on both adapters, at awkward sizes, against the float64 backend. */
import { describe, expect, test, vi } from 'vitest';
import { openDevice } from '../../src/node/adapters.js';
import { slowTest } from '../support/slow.js';
import { ADAPTERS, distance, solve } from '../support/solve.js';

const rough = (axes, equations, more) => ({
  domain: Object.fromEntries([...axes].map((name, k) => [name, [0, 8 + k]])),
  equations,
  // Noise gives every weight something to act on.
  initial: ['u = random()', 'v = 1 + random()'].slice(0, equations.length),
  time: { end: 0.004, step: 0.002, scheme: 'rk4' },
  ...more,
});

const PROBLEMS = {
  'a line': [
    rough('x', ['u_t = u_xx - v u_x', 'v_t = v_xx + sin(x - t) u'], {
      boundary: { xmin: ['u_n + u = t', 'v = 1'], xmax: ['u = cos(t)', 'v_x = u'] },
    }),
    { points: 67, scheme: 'ssp-rk43' },
  ],
  'a plane with every kind of face': [
    rough('xy', ['u_t = lap(u) + u_xy/2 - v u_y', 'v_t = dx((1 + sin(x*y)^2) v_x) + v_yy'], {
      boundary: {
        all: ['u_n = x - y + t', 'v = 1 + x*t'],
        xmax: ['u = y'],
        ymin: ['1e4 v + v_n = 1e4'],
      },
    }),
    { points: [47, 41], scheme: 'ssp-rk54' },
  ],
  'a plane that is large enough for stencils': [
    rough('xy', ['u_t = (lap(u) - v u_y)/10', 'v_t = (v_xx + u_xy)/10 + v_y'], {
      periodic: ['y'],
      boundary: { xmin: ['u_n + u = y', 'v = t'], xmax: ['u = cos(t)', 'v_x = u'] },
    }),
    { points: [101, 83], scheme: 'ssp-rk43' },
  ],
  'a periodic plane': [
    rough('xy', ['u_t = lap(u) - u_x - u_y'], { periodic: ['x', 'y'] }),
    { points: [43, 5], scheme: 'rkc2' },
  ],
  'a plane with a basis for each axis': [
    rough('xy', ['u_t = lap(u)/10 + u u_y'], { boundary: { all: 'u_n + 2u = 1' } }),
    { points: [13, 53], basis: ['polynomial', 'modified-cubic'], scheme: 'pike-roe' },
  ],
  'a box': [
    rough('xyz', ['u_t = lap(u) + u_xz/2'], {
      periodic: ['y'],
      boundary: { all: 'u_n = x + z', xmin: 'u = y' },
    }),
    { points: [38, 37, 39] },
  ],
};

/** SwiftShader takes seconds to compile each variant, so it gets one problem for each dimension. */
const ON_BOTH = ['a line', 'a plane with every kind of face', 'a box'];

/** Dense products take long on the larger grids, and have nothing new to show on SwiftShader or for stencils. */
const kernelsFor = (name, on) =>
  name.endsWith('stencils') || (name === 'a box' && on === 'swiftshader')
    ? ['banded']
    : ['banded', 'dense'];

describe.each(Object.entries(PROBLEMS))('%s', (name, [problem, options]) => {
  const oracle = solve(problem, options);
  const variants = (ON_BOTH.includes(name) ? ADAPTERS : ['llvmpipe']).flatMap((on) =>
    ['blocked', 'tiled'].flatMap((tuning) =>
      kernelsFor(name, on).map((kernel) => ({ on, tuning, kernel })),
    ),
  );

  const isSlow = ({ on }) => name === 'a box' && on === 'swiftshader';
  test.each(variants.filter((own) => !isSlow(own)))('$kernel, $tuning, on $on', expectToAgree);
  slowTest.each(variants.filter(isSlow))('$kernel, $tuning, on $on', expectToAgree);

  async function expectToAgree(variant) {
    const result = await solve(problem, { ...options, ...variant });
    expect(result.info).toMatchObject({
      backend: 'gpu',
      kernel: variant.kernel,
      tuning: variant.tuning,
    });
    expect(result.info.adapter.toLowerCase()).toContain(variant.on);
    expect(distance(result, await oracle)).toBeLessThan(2e-6);
  }
});

slowTest.each(ADAPTERS)('a grid on which blocked marches with stencils, on %s', async (on) => {
  const [problem] = PROBLEMS['a plane that is large enough for stencils'];
  const wide = {
    ...problem,
    domain: { x: [0, 40], y: [0, 40] },
    time: { end: 0.002, step: 0.002 },
  };
  const options = { points: [381, 347], scheme: 'ssp-rk43' };
  const result = await solve(wide, { ...options, on });
  expect(distance(result, await solve(wide, options))).toBeLessThan(2e-6);
});

test('two fields in a box take turns with the tiled window', async () => {
  const problem = rough('xyz', ['u_t = u_zz - v u_x', 'v_t = v_z + u_yy'], {
    periodic: [...'xyz'],
  });
  const options = { points: [9, 21, 45] };
  const result = await solve(problem, { ...options, on: 'llvmpipe', tuning: 'tiled' });
  expect(distance(result, await solve(problem, options))).toBeLessThan(2e-6);
});

test('blocked kernels as hardware gets them: from buffers, and with short marches', async () => {
  const device = await openDevice(['llvmpipe']);
  Object.defineProperty(device, 'adapterInfo', { value: { device: 'a card', description: '' } });
  const textures = vi.spyOn(device, 'createTexture');
  const [problem, options] = PROBLEMS['a plane that is large enough for stencils'];
  const result = await solve(problem, { ...options, backend: 'gpu', device, tuning: 'blocked' });
  expect(distance(result, await solve(problem, options))).toBeLessThan(2e-6);
  expect(textures).not.toHaveBeenCalled();
  device.destroy();
});

test.each(['blocked', 'tiled'])('a system too large for one %s kernel', async (tuning) => {
  const names = [...'abcdfghjklmnp'];
  const problem = rough(
    'xy',
    names.map(
      (name, k) => `${name}_t = lap(${name}) + ${name}_x - ${names[(k + 1) % names.length]}_y`,
    ),
    {
      initial: names.map((name) => `${name} = random()`),
      periodic: ['x', 'y'],
    },
  );
  const result = await solve(problem, { points: 37, on: 'llvmpipe', tuning });
  expect(distance(result, await solve(problem, { points: 37 }))).toBeLessThan(2e-6);
});
