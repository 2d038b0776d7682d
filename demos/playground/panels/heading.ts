/** The running problem's title, description and typeset equations. */
import katex from 'katex';
import 'katex/dist/katex.min.css';
import { parseEquation } from '../../../src/language/syntax.js';
import { equationTex } from '../../../src/language/tex.js';
import { fromYaml } from '../../../src/model/document.js';
import type { Entry } from '../../../src/model/entry.js';
import { byId, element } from '../dom.js';
import type { Subject } from '../solving/subject.js';

const MOST_EQUATIONS = 12;

function typeset(equation: string, className: string): HTMLElement {
  const line = element('div', { className });
  try {
    // Inline mode, unlike display mode, breaks a long line at its signs.
    const tex = `\\displaystyle ${equationTex(parseEquation(equation))}`;
    katex.render(tex, line, { strict: 'ignore', trust: false });
  } catch {
    line.textContent = equation;
  }
  return line;
}

const textOf = (entry?: Entry): string => (entry?.kind === 'text' ? entry.text() : '');

export function showHeading(
  { title, description }: Subject['heading'],
  text: string,
  hint?: string,
): void {
  const root = fromYaml(text);
  document.title = title ? `${title} · dqgpu` : 'dqgpu';
  byId('title').textContent = title ?? 'Untitled problem';
  byId('description').textContent = description ?? '';
  byId('source').textContent = textOf(root.get('source'));
  byId('hint').textContent = hint ?? '';
  const equations = root.get('equations')?.list().map(textOf) ?? [];
  const definitions = (root.get('define')?.members() ?? []).map(
    ({ key, value }) => `${key.text()} = ${textOf(value)}`,
  );
  byId('equations').replaceChildren(
    ...equations.slice(0, MOST_EQUATIONS).map((equation) => typeset(equation, 'equation')),
    ...definitions.slice(0, MOST_EQUATIONS).map((equation) => typeset(equation, 'definition')),
  );
}
