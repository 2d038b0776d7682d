/**
 * Runs the examples of the README, the docs and `--help`. A page's blocks run in order in one folder.
 *
 *   sh       without the lines that start with npm, git, cd, sbatch or `dqgpu view`
 *   js       as a module, unless it imports dqgpu/view; `expression; // 0.123…` checks those digits
 *   python   as a script
 *   yaml     against the schema; a whole problem also by `dqgpu check`
 *   text     after sh or python, as lines that this printed
 *
 * A first line such as `# heat.yaml` saves a block under that name. ```js skip leaves a block out,
 * and ```sh fails or ```yaml fails marks one that must be refused as bad input.
 */
import Ajv from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { PROBLEM_SCHEMA } from '../../src/io/schema.js';
import { PYTHON } from '../cli/folder.js';
import { QuickFolder } from '../cli/in-process.js';
import { slowTest } from '../support/slow.js';
import { blocksOf, PAGES } from './pages.js';
import { misquoted } from './quoted-output.js';

const NOT_RUN = /^\s*(npm|git|cd|sbatch|dqgpu view) .*$/gm;
/** A line in which a shell would only split the words, and send the output to a file. */
const PLAIN_COMMAND = /^dqgpu ([\w =.,:/+-]+?)(?: > ([\w.-]+))?(?: +#.*)?$/;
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

/** A new process costs more than most examples do, so only a script that needs bash gets one. */
async function runScript(folder, code) {
  const script = code.replaceAll('npx dqgpu', 'dqgpu').replace(NOT_RUN, '');
  const lines = script.split('\n').filter((line) => line.trim());
  const commands = lines.map((line) => PLAIN_COMMAND.exec(line.trim()));
  if (!commands.every(Boolean)) return folder.shell(script);
  let printed = '';
  for (const [, words, file] of commands) {
    const { code, stdout, stderr } = await folder.run(words);
    if (file) folder.write(file, stdout);
    printed += stderr + (file ? '' : stdout);
    if (code !== 0) return { code, stdout: '', stderr: printed };
  }
  return { code: 0, stdout: printed, stderr: '' };
}

const RUNNERS = {
  sh: runScript,
  js: runModule,
  python: (folder, code) => folder.start(PYTHON, ['-c', code]).done,
  yaml(folder, code) {
    const problem = parse(code);
    expect(validate(problem) || validate.errors, code).toBe(true);
    if (!(problem.beam || problem.plate || (problem.domain && problem.equations))) return undefined;
    folder.write('example.yaml', code);
    return folder.run('check example.yaml');
  },
};

const examplesOf = (page) => blocksOf(page).filter(({ words }) => !words.includes('skip'));

async function expectExamplesToRun(page) {
  const folder = new QuickFolder();
  for (const { language, words, code, output } of examplesOf(page)) {
    const name = /^(?:#!.*\n)?(?:#|\/\/) ([\w.-]+\.\w+)\n/.exec(code)?.[1];
    if (name) folder.write(name, code);
    const result = await RUNNERS[language]?.(folder, code);
    if (!result) continue;
    const printed = result.stderr + result.stdout;
    expect(result.code, `${code}\n${printed}`).toBe(words.includes('fails') ? 2 : 0);
    if (output && language !== 'yaml') expect(misquoted(output, printed), printed).toEqual([]);
  }
}

const TITLE = 'the examples of %s run, and print what it quotes';
const SLOW = ['clusters', 'command-line', 'files'].map((name) => `docs/${name}.md`);
test.each(PAGES.filter((page) => examplesOf(page).length > 0 && !SLOW.includes(page)))(
  TITLE,
  expectExamplesToRun,
);
slowTest.each(SLOW)(TITLE, expectExamplesToRun);

test('a quotation may differ in times and in rounding, and in nothing else', () => {
  const printed = 'took  0.16 s to set up\nprobe (0.5): u = 1.234567891, v = 2e-19\nwrote u.png';
  const fair = 'took 0.20 s to set up\nprobe (0.5): u = 1.234567892, v = -3e-20';
  expect(misquoted(fair, printed)).toEqual([]);
  for (const unfair of [
    'probe (0.5): u = 1.2345, v = 2e-19',
    'probe (0.5): w = 1.234567891, v = 2e-19',
    'wrote u.png\ntook 0.16 s to set up',
  ]) {
    expect(misquoted(unfair, printed), unfair).toHaveLength(1);
  }
});

slowTest("every command's help has examples, and they run", async () => {
  const folder = new QuickFolder();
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
    const result = await runScript(folder, lines.join('\n'));
    expect(result.code, result.stderr).toBe(0);
  }
});
