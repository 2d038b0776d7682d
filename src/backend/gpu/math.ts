/** The functions that a shader's expressions call. Compile time grows with the text, so the others are left out. */
import besselSource from '../../../shaders/bessel.wgsl?raw';
import mathSource from '../../../shaders/math.wgsl?raw';
import fitsSource from '../../../shaders/special-fits.wgsl?raw';
import specialSource from '../../../shaders/special.wgsl?raw';

/** A function starts a line, and ends on that line or with a brace that starts another. */
const FUNCTION = /^fn (\w+)(?:.*\}$|[^]*?^\})/gm;

const LIBRARY = [mathSource, fitsSource, specialSource, besselSource]
  .join('\n')
  .replaceAll('\r', '')
  .replace(/^ *\/\/.*\n/gm, '');
const FUNCTIONS = new Map([...LIBRARY.matchAll(FUNCTION)].map(([text, name]) => [name, text]));
const DECLARATIONS = LIBRARY.replace(FUNCTION, '').replace(/\n+/g, '\n');

export function mathFor(code: string): string {
  const texts = new Set([code]);
  // A set's loop also visits what is added during it.
  for (const text of texts)
    for (const [, name] of text.matchAll(/(\w+)\(/g))
      if (FUNCTIONS.has(name)) texts.add(FUNCTIONS.get(name)!);
  texts.delete(code);
  return [DECLARATIONS, ...texts].join('\n');
}
