/** The statistics of noise with more samples, on finer grids, and on the GPU. */
import { it } from 'vitest';
import { checkSpectrum, checkVariance } from '../kinds/statistics.js';

it.each([16, 32, 64])('the spectrum holds on %i points', (points) =>
  checkSpectrum(4000, points, { on: 'llvmpipe' }),
);

it.each([9, 17, 33])('the variance between walls holds on %i points', (points) =>
  checkVariance(8000, points, { on: 'llvmpipe' }),
);
