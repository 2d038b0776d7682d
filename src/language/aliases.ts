/** What NumPy, SciPy, SymPy, MATLAB, Mathematica, Dedalus, py-pde and VisualPDE call our functions. */

const OTHERS: Readonly<Record<string, string>> = {
  lap: 'laplacian laplace Laplacian Lap',
  grad: 'gradient Grad',
  div: 'divergence Div',
  diff: 'D Derivative Differentiate',
  delta: 'DiracDelta dirac',
  if: 'If where ifelse',
  ind: 'Boole',
  heaviside: 'Heaviside HeavisideTheta UnitStep',
  random: 'rand',
  atan2: 'arctan2',
  sign: 'sgn',
  min: 'minimum',
  max: 'maximum',
  ceil: 'ceiling Ceiling',
  clamp: 'clip',
  pow: 'power',
  cbrt: 'CubeRoot',
  csc: 'cosec',
  besselj: 'BesselJ jv jn',
  bessely: 'BesselY yv yn',
  besseli: 'BesselI iv',
  besselk: 'BesselK kv kn',
};

const capital = (name: string): string => name[0].toUpperCase() + name.slice(1);

const CAPITALISED =
  'sin cos tan cot sec csc sinh cosh tanh coth sech csch exp log log2 log10 sqrt abs sign min max ' +
  'erf erfc floor round mod j0 j1 y0 y1 i0 i1 k0 k1';
const INVERTED = 'sin cos tan sinh cosh tanh coth sech csch';

/** From each other spelling to ours. */
export const ALIASES: ReadonlyMap<string, string> = new Map([
  ...Object.entries(OTHERS).flatMap(([ours, others]) =>
    others.split(' ').map((other) => [other, ours] as const),
  ),
  ...CAPITALISED.split(' ').map((ours) => [capital(ours), ours] as const),
  ...INVERTED.split(' ').flatMap((name) =>
    [`arc${name}`, `Arc${capital(name)}`].map((other) => [other, `a${name}`] as const),
  ),
]);

/** Names that have a value unless the problem gives them another. */
export const SPARE_NAMES: readonly string[] = ['Pi', 'PI', 'RAND', 'RANDN'];
