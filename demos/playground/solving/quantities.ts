/** What a problem's real arrays are shown as. A complex quantity has two of them, and is shown in four ways. */
import type { FormulaValues } from '../../../src/api/formula.js';
import { brief } from '../../../src/errors.js';
import type { ErrorNorms } from '../../../src/index.js';
import { type Part, partName, splitPartName } from '../../../src/language/parts.js';
import type { Complex } from '../../../src/linalg/complex.js';
import type { Fact } from './subject.js';

const WAYS = ['abs', 'arg', 're', 'im'] as const;

/** The arrays' names, with these ways in place of the two parts of each complex quantity. */
export const quantitiesOf = (arrays: readonly string[], ways: readonly Part[] = WAYS): string[] =>
  arrays.flatMap((array) => {
    const split = splitPartName(array);
    if (!split) return array;
    return split.part === 're' ? ways.map((way) => partName(way, split.name)) : [];
  });

/** One for each field or output: a complex one by its modulus. */
export const mainQuantitiesOf = (arrays: readonly string[]): string[] =>
  quantitiesOf(arrays, ['abs']);

/** Outputs that are one number make no picture. */
export const withoutScalars = (
  arrays: readonly string[],
  { scalars = [] }: { readonly scalars?: readonly string[] },
): string[] => arrays.filter((name) => !scalars.includes(name));

/** The name that a formula is shown by. A complex one is shown by its modulus. */
export const formulaName = (formula: string, values: FormulaValues): string =>
  values.length > 1 ? partName('abs', formula) : formula;

export const complexText = ({ re, im }: Complex): string =>
  `${brief(re, 5)} ${im < 0 ? '−' : '+'} ${brief(Math.abs(im), 5)}i`;

export const factsOfValues = (values: Readonly<Record<string, number | Complex>> = {}): Fact[] =>
  Object.entries(values).map(([name, value]) => [
    name,
    typeof value === 'number' ? brief(value, 7) : complexText(value),
  ]);

export const factsOfErrors = (norms: readonly (readonly [string, ErrorNorms])[]): Fact[] =>
  norms.map(([name, { max, rms }]) => [
    `Error in ${name}`,
    `max ${max.toExponential(2)}, rms ${rms.toExponential(2)}`,
  ]);
