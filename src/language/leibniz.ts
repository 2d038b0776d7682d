/** Derivatives written with a plain d: du/dt, d2u/dx2, d^2u/dx^2, d2u/dxdy and d/dx(...). */
import { TextError, type Token } from './tokens.js';

export interface Quotient {
  /** What is differentiated. Without it, that is the factor that follows. */
  readonly name?: string;
  /** One for each derivative. */
  readonly variables: readonly string[];
  /** How many tokens it takes. */
  readonly length: number;
  readonly order: number;
}

/** The quotient that starts at a token, if there is one by some of the variables. */
export function quotientAt(
  tokens: readonly Token[],
  start: number,
  known: readonly string[],
): Quotient | undefined {
  const top = tokens[start].kind === 'name' && /^d([2-6]?)(\p{L}.*)?$/u.exec(tokens[start].text);
  if (!top || known.length === 0) return undefined;
  let at = start + 1;
  const exponent = (): string | undefined => {
    if (tokens[at].text !== '^' || !/^[2-6]$/.test(tokens[at + 1].text)) return undefined;
    return tokens[(at += 2) - 1].text;
  };
  const order = Number(top[1] || (!top[2] && exponent()) || 1);
  const name = top[2] ?? (order > 1 && tokens[at].kind === 'name' ? tokens[at++].text : undefined);
  if (tokens[at++].text !== '/') return undefined;
  // Names hold only letters, digits and _, so they need no escaping.
  const part = `d(${known.toSorted((a, b) => b.length - a.length).join('|')})([2-6]?)`;
  const variables: string[] = [];
  while (variables.length < order && new RegExp(`^(${part})+$`, 'u').test(tokens[at].text)) {
    const parts = [...tokens[at++].text.matchAll(new RegExp(part, 'gu'))];
    parts.forEach(([, variable, count], k) => {
      const times = Number(count || (k === parts.length - 1 && exponent()) || 1);
      variables.push(...new Array<string>(times).fill(variable));
    });
  }
  // In depth/dx(u), dx is the function.
  const isCall = name !== undefined && ['(', '['].includes(tokens[at].text);
  return variables.length === 0 || isCall
    ? undefined
    : { name, variables, order, length: at - start };
}

const MARK = 'd/d';

/**
 * What a problem adds to its functions to allow quotients: d/dx, unless it has a dx, a dx2 or a dxdy
 * of its own to divide by, and d/d alone if it has no d.
 */
export function quotientMarks(variables: readonly string[], taken: ReadonlySet<string>): string[] {
  const isTaken = (variable: string): boolean =>
    [...taken].some(
      (name) =>
        name.startsWith(`d${variable}`) && /^[2-6]?(d.+)?$/.test(name.slice(variable.length + 1)),
    );
  const free = variables.filter((variable) => !isTaken(variable));
  return [...free, ...(taken.has('d') ? [] : [''])].map((variable) => MARK + variable);
}

export function allowedQuotient(
  tokens: readonly Token[],
  start: number,
  functions: readonly string[],
): Quotient | undefined {
  if (!tokens[start].text.startsWith('d')) return undefined;
  const known = functions.flatMap(
    (name) => (name.startsWith(MARK) && name.slice(MARK.length)) || [],
  );
  const quotient = quotientAt(tokens, start, known);
  if (!quotient || (!quotient.name && !functions.includes(MARK))) return undefined;
  if (quotient.order === quotient.variables.length) return quotient;
  throw new TextError(
    'the orders above and below differ: write d2u/dx2 for u_xx, and (du/dx)^2 for a square',
    tokens[start].offset,
  );
}
