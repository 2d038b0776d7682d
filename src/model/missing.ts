/** Once one key is known to be missing, the others that the problem will need are named with it. */
import type { Entry } from './entry.js';

const quoted = (keys: readonly string[]): string =>
  keys
    .map((key) => `"${key}"`)
    .join(', ')
    .replace(/, (?=[^,]*$)/, ' and ');

/** The problem is not read yet, so its equations are judged by their look. */
function examples(root: Entry, isInTime: boolean): Record<string, string | false> {
  const [equations, domain] = [root.get('equations'), root.get('domain')];
  const text =
    equations?.kind === 'mapping' || !equations
      ? 'u_t = u_xx'
      : equations
          .list()
          .map((own) => (own.kind === 'text' ? own.text() : ''))
          .join('; ');
  const axes = domain?.kind === 'mapping' ? domain.members().map(({ key }) => key.text()) : [];
  const rates = [
    ...text.matchAll(
      /(?<![\p{L}\d_])(\p{L}[\p{L}\d]*)_(tt?)\b|\bd(?:\^?2)?(\p{L}\w*)\/dt(\^?2)?/gu,
    ),
  ].flatMap(([, name, times, other, twice]) => [
    name ?? other,
    ...(times === 'tt' || twice ? [`${name ?? other}_t`] : []),
  ]);
  const evolves =
    isInTime || Boolean(root.get('time')) || (rates.length > 0 && !axes.includes('t'));
  const states = rates.length > 0 ? [...new Set(rates)].slice(0, 6) : ['u'];
  const written = [...'xyz'].filter((axis) => new RegExp(`_[xyzt]*${axis}|\\bd${axis}`).test(text));
  const inSpace = written.length > 0 || axes.some((axis) => text.includes(`_${axis}`));
  const hasWalls = (inSpace || /lap|grad|div|∇|∂/i.test(text)) && !root.get('periodic');
  const [name] = rates.length > 0 ? rates : (/\p{L}[\p{L}\d]{0,30}(?=_)/u.exec(text) ?? ['u']);
  return {
    domain: `{ ${(written.length > 0 ? written : ['x']).map((axis) => `${axis}: [0, 1]`).join(', ')} }`,
    equations: '[u_t = u_xx]',
    initial: evolves && `[${states.map((state, k) => `${state} = ${k ? 0 : 1}`).join(', ')}]`,
    boundary: hasWalls && `{ all: [${name} = 0] }`,
    time: evolves && '{ end: 1 }',
  };
}

export function missingKeys(root: Entry, isInTime = false): string {
  const missing = Object.entries(examples(root, isInTime)).filter(
    ([name, example]) => example && !root.get(name),
  );
  const keys = quoted(missing.map(([name]) => name));
  const lines = missing.map(([name, example]) => `\n  ${name}: ${example}`).join('');
  const subject = missing.length > 1 ? `the keys ${keys} are` : `the key ${keys} is`;
  return `${subject} missing; add, for example:${lines}`;
}
