import { readFileSync } from 'node:fs';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';

const eslint = new ESLint({ ruleFilter: ({ ruleId }) => ruleId.startsWith('import-x/') });
const [LAYER, CYCLE] = ['import-x/no-restricted-paths', 'import-x/no-cycle'];

/** The rules that object to a line put at the top of a file. */
async function objections(filePath, line) {
  const text = `${line}\n${readFileSync(filePath, 'utf8')}`;
  const [{ messages }] = await eslint.lintText(text, { filePath });
  return messages.filter((message) => message.line === 1).map(({ ruleId }) => ruleId);
}

test.each([
  ['src/linalg/random.ts', '../language/operations.js', [LAYER]],
  ['src/backend/cpu/loops.ts', '../gpu/compilation.js', [LAYER]],
  ['src/solve/steady/result.ts', '../time/tableaux.js', [LAYER]],
  ['src/language/tokens.ts', './syntax.js', [CYCLE]],
  ['src/language/tokens.ts', '../linalg/random.js', []],
])('in %s, importing even a type from %s meets %j', async (file, source, rules) => {
  expect(await objections(file, `import type { Some } from '${source}';`)).toEqual(rules);
});
