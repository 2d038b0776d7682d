import { quote } from './suggest.js';

/** A fault in an expression's text, at an offset into it. */
export class TextError extends Error {
  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }
}

export interface Token {
  readonly kind: 'number' | 'name' | 'symbol' | 'end';
  readonly text: string;
  readonly offset: number;
}

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?/y;
// π stands alone, so that 2πx is a product.
const NAME = /(?!π)[\p{L}_](?:_\{[\p{L}\d]+\}|(?!π)[\p{L}\p{M}\d_₀-₉])*/uy;
const SUPERSCRIPT = /⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/y;
const SYMBOL = /\*\*|∇²|∇\^2|[-+*/^(),=[\]−–×·⋅∗÷]/y;
const SPACE = /[\s\u200b\u2060]+/y;

/** Typeset spellings, as pasted from a paper. */
const PLAIN: Record<string, string> = {
  '**': '^',
  '∇^2': '∇²',
  '−': '-',
  '–': '-',
  '×': '*',
  '·': '*',
  '⋅': '*',
  '∗': '*',
  '÷': '/',
};

/** One spelling for look-alikes, such as the micro sign and mu. */
export const normalName = (name: string): string => name.normalize('NFKC').replace(/[{}]/g, '');

export function isName(text: string): boolean {
  NAME.lastIndex = 0;
  return NAME.exec(text)?.[0] === text;
}

export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let offset = 0;
  const match = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = offset;
    return pattern.exec(text)?.[0];
  };
  const push = (kind: Token['kind'], spelling: string): void => {
    tokens.push({ kind, text: spelling, offset });
  };
  while (offset < text.length) {
    let found: string | undefined;
    if ((found = match(NUMBER))) push('number', found.replace('−', '-'));
    else if ((found = match(NAME))) push('name', normalName(found));
    else if ((found = match(/π/y))) push('name', 'pi');
    else if ((found = match(SYMBOL))) push('symbol', PLAIN[found] ?? found);
    else if ((found = match(SUPERSCRIPT))) {
      push('symbol', '^');
      if (found.startsWith('⁻')) push('symbol', '-');
      push('number', found.replace('⁻', '').normalize('NFKC'));
    } else if (!(found = match(SPACE))) {
      const character = String.fromCodePoint(text.codePointAt(offset)!);
      throw new TextError(`unexpected character ${quote(character)}`, offset);
    }
    offset += found.length;
  }
  push('end', '');
  return tokens;
}
