/** How far float32 on the GPU lies from float64, on the papers' problems as their files give them. */
import { below } from '../support/criteria.js';
import { ADAPTERS, distance, galleryText, solve } from '../support/solve.js';

/** The largest difference as a share of the field's size. */
export const agreement = (id, bound = 2e-5, options = {}) => ({
  id,
  paper: 'The GPU against float64',
  slow: true,
  async rows() {
    const run = (more) => solve(galleryText(id), { ...options, ...more });
    const oracle = await run({});
    const results = [];
    for (const on of ADAPTERS) results.push(await run({ on }));
    const rows = results.map((result, k) => below(ADAPTERS[k], distance(result, oracle), bound));
    if (oracle.info.kernel === 'dense') return rows;
    const dense = await run({ on: 'llvmpipe', kernel: 'dense' });
    return [...rows, below('dense against banded', distance(dense, results[0]), bound)];
  },
});

export const cases = [
  'heat-2d-sine',
  ...['cosine', 'sin-t', 'rational-t'].map((name) => `semilinear-2d-${name}`),
  ...['ramp', 'cubic', 'gentle-ramp', 'exact', 'exact-neumann'].map(
    (name) => `brusselator-2d-${name}`,
  ),
  'burgers-2d-front',
  'burgers-2d-sincos',
  ...['exp-mixed', 'sine-mixed', 'log-mixed', 'cos-sin', 'exp-sinh', 'cos-sinh'].map(
    (name) => `telegraph-2d-${name}`,
  ),
  'telegraph-3d-cos-sinh',
  'telegraph-3d-exp-sinh',
].map((id) => agreement(id));
