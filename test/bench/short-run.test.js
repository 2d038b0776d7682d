import { expect, test } from 'vitest';
import { sizesFor } from '../../bench/short-run.js';

test.each([
  [30e-6, [256, 512, 1024, 2048]],
  [0.003, [256, 512, 1024]],
  [0.01, [128, 256, 512]],
  [1, [64, 128, 256]],
])('a first stage of %f s gives the short run the sizes %j', (seconds, sizes) => {
  expect(sizesFor(seconds)).toEqual(sizes);
});
