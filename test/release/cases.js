/** What record.js has the release run. A change here acts only once it is recorded again. */

/** Nonlinear and driven, so that a wrong clock or a lost parameter shows. */
const BURGERS = `parameters: { k: 0.05, a: 1, b: a/2 }
domain: { x: [0, 1] }
equations: u_t = k*u_xx - u*u_x + b*sin(3*t)*x
initial: u = sin(pi*x/2)^2
boundary: { xmin: u = a*sin(t)^2/4, xmax: u_x = 0 }
diagnostics: { mass: u }
grid: { points: 25 }
time: { end: 1 }`;

const heat = (points, tolerance) => `domain: { x: [0, 1] }
equations: u_t = u_xx + u*(1 - u) + sin(2*t)*x
initial: u = sin(pi*x)
boundary: { all: u = 0 }
grid: { points: ${points} }
time: { end: 1, tolerance: ${tolerance} }`;

const WAVE = `parameters: { a: 1 }
domain: { x: [0, 1] }
equations: u_tt = u_xx - 2*sin(u)
initial: [u = 0, u_t = 0]
boundary: { xmin: u = a*sin(3*t)^3, xmax: u_x + u = 0 }
diagnostics: { energy: u_t^2 + u_x^2 }
grid: { points: 33 }
time: { end: 2 }`;

/** An object, with two fields on two unlike axes. */
const SHEET = {
  data: { c: 'c.npy', start: 'start.npy' },
  domain: { x: [0, 1], y: [0, 2] },
  periodic: ['y'],
  equations: ['u_t = 0.05*c*lap(u) - v', 'v_t = 0.02*lap(v) + u'],
  initial: ['u = start', 'v = cos(pi*x)*sin(pi*y)'],
  boundary: { all: ['u_n = 0', 'v_n = 0'] },
  grid: { points: [11, 8] },
  time: { end: 1 },
};
const DATA = {
  c: {
    shape: [3, 2],
    values: [1, 1.2, 1.5, 1.1, 1.4, 1.3],
    coordinates: [
      [0, 0.4, 1],
      [0, 2],
    ],
  },
  start: { shape: [4, 3], values: [1, 1, 0.5, 0.5, 0.8, 0.8, 0.2, 0.2, 1, 1, 0.5, 0.5] },
};

/** Smooth and well resolved, so that any sound way to difference the flux agrees. */
const FLUX = `define: { k: 0.1*(1 + x/2) }
domain: { x: [0, 1] }
equations: u_t = dx(k*u_x)
initial: u = sin(pi*x)^3
boundary: { all: u = 0 }
grid: { points: 65 }
time: { end: 0.5 }`;

/** Its time derivative has since become a state of its own. */
const OPERATOR = `domain: { x: [0, 4] }
equations: u_t - u_xxt + u*u_x = 0
initial: u = sin(pi*x/4)^2
boundary: { xmin: u = sin(t)^2/4, xmax: u = 0 }
grid: { points: 33 }
time: { end: 3 }`;

const EXPLICIT = ['ssp-rk43', 'ssp-rk54', 'rk4', 'pike-roe', 'rkc2', 'auto'];

const ofScheme = (scheme) => ({
  [`${scheme}-given-step`]: { problem: BURGERS, options: { scheme, step: 0.004 } },
  [`${scheme}-auto-step`]: { problem: BURGERS, options: { scheme } },
});

const BOTH = {
  ...Object.assign({}, ...EXPLICIT.map(ofScheme)),
  'auto-switched-to-rkc2': { problem: heat(65, 1e-4), reaches: 'rkc2' },
  'changed-parameter': { problem: BURGERS, options: { parameters: { k: 0.04 } }, set: ['a', 1.5] },
  'data-arrays': { problem: SHEET, options: { data: DATA } },
  'second-order': { problem: WAVE },
  flux: { problem: FLUX },
};

/** `set` is a parameter changed during the run, and `reaches` the scheme in use when it is saved. */
export const CHECKPOINTS = {
  cpu: {
    ...BOTH,
    ...ofScheme('radau'),
    'auto-switched-to-radau': { problem: heat(129, 1e-9), reaches: 'radau' },
    operator: { problem: OPERATOR },
  },
  gpu: BOTH,
};

export const COMMAND = {
  files: { 'wave.yaml': `${WAVE}\n` },
  first:
    'run wave.yaml --backend cpu --set a=0.8 --every 0.25 --out u.csv --end 1 --checkpoint wave.ckpt',
  second: 'run wave.yaml --resume wave.ckpt --out u.csv --checkpoint wave.ckpt',
};

export const SWEEP = {
  files: {
    'rod.yaml': `parameters: { k: 1, r: 0 }
data: { c: c.csv }
domain: { x: [0, 1] }
equations: u_t = k*c*u_xx + r*u
initial: u = sin(pi*x)
boundary: { all: u = 0 }
diagnostics: { heat: u }
time: { end: 0.1 }
`,
    'c.csv': 'x,c\n0,1\n0.5,1.2\n1,1.5\n',
  },
  words:
    'sweep rod.yaml --backend cpu --set r=1 --vary k=0.5,1 --vary points=17,21 --probe 0.5 --each u.csv --out rod.csv',
};

const TEXT = `# Größe, α and 波 are kept\ntitle: "A link"\r\n${BURGERS}\n`;

/** Each `view` changes the default settings. record.js adds links with each word of a setting. */
export const LINKS = [
  { text: '', view: {} },
  { text: TEXT, view: {} },
  {
    text: WAVE,
    view: {
      kind: 'slices',
      quantity: 'u_t',
      colours: 'blue-red',
      contours: true,
      range: [-1.5, 2e-3],
      level: 0.25,
      height: 0.6,
      slices: [0.1, 0.2, 0.9],
      pose: [10, -20, 1.5],
      mode: 3,
      speed: 0.5,
      paused: true,
      brushField: 'u',
      brushValue: -0.75,
      brushRadius: 0.1,
      probe: [0.25, 0.5, 1],
    },
  },
];
