import type { BasisFamily } from './basis.js';
import { cubic } from './cubic.js';
import { fourier } from './fourier.js';
import { exponential, modifiedCubic, trigonometric } from './modified-cubic.js';
import { polynomial } from './polynomial.js';

export const BASES = {
  cubic: { options: {}, create: () => cubic },
  'modified-cubic': { options: {}, create: () => modifiedCubic },
  trigonometric: { options: {}, create: () => trigonometric },
  exponential: { options: { tension: 1 }, create: ({ tension }) => exponential(tension) },
  polynomial: { options: {}, create: () => polynomial },
  fourier: { options: {}, create: () => fourier },
} satisfies Record<string, BasisFamily>;

export type BasisName = keyof typeof BASES;
export const BASIS_NAMES = Object.keys(BASES) as BasisName[];
