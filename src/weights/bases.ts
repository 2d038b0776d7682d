import type { Basis, BasisFamily, Options } from './basis.js';
import { cubic } from './cubic.js';
import { fourier } from './fourier.js';
import { gSplineBasis } from './g-spline-basis.js';
import { ghostQuartic, ghostQuintic } from './ghost.js';
import { harmonic } from './harmonic.js';
import { exponential, modifiedCubic, trigonometric } from './modified-cubic.js';
import { notAKnot } from './not-a-knot.js';
import { polynomial } from './polynomial.js';
import { type Rule, RULES } from './rules.js';
import { weno } from './weno.js';

/** A family with the option `rule`, whose default is the first of `rules`. */
function ruled(
  rules: readonly Rule[],
  create: (rule: Rule, numbers: Readonly<Record<string, number>>) => Basis,
  numbers: Options = {},
): BasisFamily {
  const options = { ...numbers, rule: rules[0] };
  return {
    options,
    choices: { rule: rules },
    create(given) {
      const { rule, ...rest } = { ...options, ...given };
      return create(rule, rest);
    },
  };
}

const fixed = (basis: Basis): BasisFamily => ({ options: {}, create: () => basis });

export const BASES = {
  cubic: ruled(RULES, cubic),
  quartic: ruled(RULES, (rule) => notAKnot('quartic', 4, rule)),
  quintic: ruled(RULES, (rule) => notAKnot('quintic', 5, rule)),
  polynomial: ruled(['shu', 'square'], polynomial),
  fourier: fixed(fourier),
  harmonic: fixed(harmonic),
  'g-spline': ruled(['direct', 'square'], (rule, { order }) => gSplineBasis(order, rule), {
    order: 5,
  }),
  'modified-cubic': ruled(RULES, modifiedCubic),
  trigonometric: ruled(RULES, trigonometric),
  exponential: ruled(RULES, (rule, { tension }) => exponential(tension, rule), { tension: 1 }),
  'ghost-quartic': ruled(['direct', 'shu', 'square'], ghostQuartic),
  'ghost-quintic': ruled(['direct', 'shu', 'square'], ghostQuintic),
  weno: fixed(weno),
} satisfies Record<string, BasisFamily>;

export type BasisName = keyof typeof BASES;
export const BASIS_NAMES = Object.keys(BASES) as BasisName[];
