/**
 * Runs the examples of the README, the docs and `--help`. A page's blocks run in order in one folder.
 *
 *   sh       by bash, without the lines that start with npm, git, cd, sbatch or `dqgpu view`
 *   js, ts   as a module, unless it imports dqgpu/view; `expression; // 0.123…` checks those digits
 *   python   as a script
 *   yaml     against the schema; a whole problem also by `dqgpu check`
 *
 * A first line such as `# heat.yaml` saves a block under that name. ```js skip leaves a block out.
 */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { PROBLEM_SCHEMA } from '../../src/io/schema.js';
import { ROOT } from '../cli/built.js';
import { Folder, PYTHON } from '../cli/folder.js';

const NOT_RUN = /^\s*(npm|git|cd|sbatch|dqgpu view) .*$/gm;
const validate = new Ajv({ strict: false }).compile({ ...PROBLEM_SCHEMA, anyOf: undefined });

const withChecks = (code) =>
  code.replace(
    /^(?!const |let )(\S.*); \/\/ ([-−]?\d+\.(\d+))…$/gm,
    (_, expression, written, digits) => {
      const [value, expected] = [`(${expression})`, written.replace('−', '-')];
      return `{ const $ = ${value}; if (!(Math.abs($ - ${expected}) < 1e-${digits.length})) throw new Error($ + ' is not ${expected}'); }`;
    },
  );

function runModule(folder, code) {
  if (code.includes('dqgpu/view')) return undefined;
  folder.write('example.mjs', withChecks(code));
  return folder.start(process.execPath, ['example.mjs']).done;
}

const RUNNERS = {
  sh: (folder, code) => folder.shell(code.replaceAll('npx dqgpu', 'dqgpu').replace(NOT_RUN, '')),
  js: runModule,
  async ts(folder, code) {
    const { transformWithOxc } = await import('vite');
    return runModule(folder, (await transformWithOxc(withChecks(code), 'example.ts')).code);
  },
  python: (folder, code) => folder.start(PYTHON, ['-c', code]).done,
  yaml(folder, code) {
    const problem = parse(code);
    expect(validate(problem) || validate.errors, code).toBe(true);
    if (!(problem.beam || problem.plate || (problem.domain && problem.equations))) return undefined;
    folder.write('example.yaml', code);
    return folder.run('check example.yaml');
  },
};

const pages = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md') && existsSync(join(ROOT, name)));
const blocksOf = (page) =>
  [...readFileSync(join(ROOT, page), 'utf8').matchAll(/^```(\w*)(.*)\n([^]*?)^```$/gm)].filter(
    ([, language, words]) => language && !words.includes('skip'),
  );

test.each(pages.filter((page) => blocksOf(page).length > 0))(
  'the examples of %s run',
  async (page) => {
    const folder = new Folder();
    for (const [, language, , code] of blocksOf(page)) {
      const name = /^(?:#!.*\n)?(?:#|\/\/) ([\w.-]+\.\w+)\n/.exec(code)?.[1];
      if (name) folder.write(name, code);
      const result = await RUNNERS[language === 'bash' ? 'sh' : language]?.(folder, code);
      if (result) expect(result.code, `${code}\n${result.stderr}`).toBe(0);
    }
  },
);

test("every command's help has examples, and they run", async () => {
  const folder = new Folder();
  const { stdout: general } = await folder.ok('--help');
  const commands = [...general.split('Examples')[0].matchAll(/^ {2}dqgpu (\w+)/gm)].map(
    ([, name]) => name,
  );
  expect(commands).toEqual(expect.arrayContaining(['run', 'sweep', 'converge', 'doctor']));
  for (const command of ['', ...commands]) {
    const { stdout } = await folder.ok(`${command} --help`);
    const lines = stdout.split(/^Examples?:$/m)[1].match(/^ {2}dqgpu .*/gm);
    // The doctor has a test of its own.
    if (command === 'doctor') continue;
    const result = await RUNNERS.sh(folder, lines.join('\n'));
    expect(result.code, result.stderr).toBe(0);
  }
});
