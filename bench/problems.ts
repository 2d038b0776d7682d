import BRUSSELATOR from '../demos/problems/brusselator-turing.yaml?raw';
import type { ProblemSpec } from '../src/index.js';

export { default as BURGERS } from '../demos/problems/burgers-2d-front.yaml?raw';
export { BRUSSELATOR };

/** The same problem on a disc that nearly fills its box, with a hole off the centre. */
export const BRUSSELATOR_ON_RING = `${BRUSSELATOR}
shape:
  rim: (x - 64)^2 + (y - 64)^2 < 62^2
  hole: (x - 80)^2 + (y - 56)^2 > 18^2`;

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
  time: { end: 1 },
});

const ripples = (side: number, equation: string): ProblemSpec => ({
  domain: { x: [0, side], y: [0, side] },
  periodic: ['x', 'y'],
  parameters: { a: (2 * Math.PI) / side },
  equations: [equation],
  initial: ['u = (cos(5a x + 1) cos(4a y) + sin(3a x - 6a y)/2 + cos(7a x + 2a y + 2)/3)/10'],
  grid: { points: 256 },
  time: { end: 40 },
});

/** As in `baselines/patterns.py`. */
export const PATTERNS = {
  'Allen-Cahn': {
    domain: { x: [0, 32], y: [0, 32] },
    parameters: { a: Math.PI / 32 },
    equations: ['u_t = lap(u) + u - u^3'],
    initial: ['u = (cos(3a x) cos(2a y) + cos(a x) cos(5a y)/2 + 0.2)/4'],
    boundary: { all: 'u_n = 0' },
    grid: { points: 257 },
    time: { end: 10 },
  },
  'Cahn-Hilliard': ripples(64, 'u_t = lap(u^3 - u - lap(u))'),
  'Swift-Hohenberg': ripples(48, 'u_t = 0.3u - (u + 2 lap(u) + lap(lap(u))) - u^3'),
} satisfies Record<string, ProblemSpec>;

const box = (rest: Partial<ProblemSpec>): ProblemSpec => ({
  domain: { x: [0, 32], y: [0, 32] },
  equations: ['u_t = lap(u) + u - u^3'],
  initial: ['u = sin(pi x/8)^2 sin(pi y/16)^2/2'],
  time: { end: 100 },
  ...rest,
});

/** One equation under each kind of linear condition. */
export const BOXES = {
  periodic: box({ periodic: ['x', 'y'] }),
  Dirichlet: box({ boundary: { all: 'u = 0' } }),
  Neumann: box({ boundary: { all: 'u_n = 0' } }),
  Robin: box({ boundary: { all: 'u_n + u = 0' } }),
  'mixed and moving': box({
    boundary: {
      xmin: 'u = sin(t) sin(pi y/32)^2/2',
      xmax: 'u_n = sin(t)/10',
      ymin: 'u_n + (1 + sin(t)/2) u = sin(t) sin(pi x/32)^2/10',
      ymax: 'u = 0',
    },
  }),
  // Only `cubic` is clamped to a slope. The other bases solve for their end nodes.
  'Robin with quintic': box({ boundary: { all: 'u_n + u = 0' }, grid: { basis: 'quintic' } }),
} satisfies Record<string, ProblemSpec>;

/** Each species turns into the next and reacts with it. No two share their coefficients. */
export function reactionChain(fields: number): string {
  const names = Array.from({ length: fields }, (_, k) => `c${k + 1}`);
  const equations = names.map((name, k) => {
    const gain = k === 0 ? '1' : `${10 + k}*${names[k - 1]}/10`;
    const reaction = k === fields - 1 ? `${name}^2` : `${name}*${names[k + 1]}`;
    return `${name}_t = ${20 + k}*lap(${name})/20 + ${gain} - ${11 + k}*${name}/10 - ${reaction}`;
  });
  return `domain: { x: [0, 64], y: [0, 64] }
equations: [${equations.join(', ')}]
initial: [${names.map((name) => `${name} = 1 + cos(pi x/16) cos(pi y/32)/2`).join(', ')}]
boundary: { all: [${names.map((name) => `${name}_n = 0`).join(', ')}] }
grid: { points: 128 }
time: { end: 1 }`;
}
