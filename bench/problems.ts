import type { ProblemSpec } from '../src/index.js';

export { default as BURGERS } from '../demos/problems/burgers-2d-front.yaml?raw';
export { default as BRUSSELATOR } from '../demos/problems/brusselator-turing.yaml?raw';

/** The lowest mode of the unit square or cube. In 2-D it falls to 1/e by the end. */
export function heat(dimensions: 2 | 3): ProblemSpec {
  const axes = [...'xyz'].slice(0, dimensions);
  return {
    domain: Object.fromEntries(axes.map((name) => [name, [0, 1]])),
    equations: ['u_t = lap(u)'],
    exact: [`u = exp(-${dimensions}*pi^2*t)*${axes.map((name) => `sin(pi*${name})`).join('*')}`],
    initial: 'exact',
    boundary: { all: 'u = 0' },
    time: { end: 0.05 },
  };
}

/** One derivative along one axis, and nothing else. */
export const oneProduct = (axis: 'x' | 'y'): ProblemSpec => ({
  domain: { x: [0, 1], y: [0, 1] },
  periodic: ['x', 'y'],
  equations: [`u_t = u_${axis}`],
  initial: ['u = random()'],
  grid: { basis: 'fourier' },
  time: { end: 1 },
});
