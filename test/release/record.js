// Makes the fixtures from a release. In a checkout of that release run `npm ci`, which builds it,
// and then here:
//
//   node test/release/record.js CHECKOUT [checkpoints|command|sweep|links|types|gallery]...
//
// Without names it makes them all. They stand for what users hold, so a failing test is never a
// reason to record them from later code. These are from 0.1.0, commit 7b420db.
import { execFileSync, spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import ts from 'typescript';
import { runnerImport } from 'vite';
import { parse } from 'yaml';
import { CHECKPOINTS, COMMAND, LINKS, SWEEP } from './cases.js';
import { FIXTURES, galleryResult, snapshot } from './measure.js';

if (!process.argv[2]) throw new Error('name a built checkout of the release');
const checkout = resolve(process.argv[2]);
const library = await import(pathToFileURL(join(checkout, 'dist/node.js')));

function write(path, content) {
  fs.mkdirSync(dirname(path), { recursive: true });
  fs.writeFileSync(path, content);
}

/** One line for each entry. */
function writeJson(path, entries) {
  const lines = Object.entries(entries).map((pair) => pair.map((v) => JSON.stringify(v)).join(':'));
  write(path, `{\n${lines.join(',\n')}\n}\n`);
}

async function checkpoints(folder) {
  const expected = {};
  for (const [backend, cases] of Object.entries(CHECKPOINTS)) {
    const where =
      backend === 'cpu'
        ? { backend }
        : { device: await library.requestDevice('llvmpipe'), tuning: 'blocked' };
    for (const [id, { problem, options, set, reaches }] of Object.entries(cases)) {
      const name = `${backend}-${id}`;
      const simulation = await library.createSimulation(problem, { ...options, ...where });
      const { end } = simulation.info;
      await simulation.advance(0.2 * end);
      if (set) simulation.setParameter(...set);
      while (simulation.time < 0.4 * end) await simulation.step(6);
      const saved = await snapshot(simulation);
      if (simulation.time > 0.8 * end) throw new Error(`${name} is too near its end`);
      if (reaches && saved.status.step.scheme !== reaches)
        throw new Error(`${name}: no ${reaches}`);
      write(join(folder, `${name}.ckpt`), await library.saveCheckpoint(simulation));
      await simulation.advance();
      expected[name] = { backend, saved, end: await snapshot(simulation) };
      simulation.dispose();
    }
  }
  writeJson(join(folder, 'expected.json'), expected);
}

/** Keeps the folder `before` as the `first` command left it, and gives a copy to `goOn` in. */
function inTwoParts(folder, files, first, goOn) {
  const [before, after] = ['before', 'after'].map((name) => join(folder, name));
  const runIn = (cwd, words, code = 0) => {
    const args = [join(checkout, 'dist/cli.js'), ...words.split(' '), '--json'];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd });
    if (status !== code) throw new Error(`${words}: ${stderr}`);
    return JSON.parse(stdout);
  };
  for (const [name, text] of Object.entries(files)) write(join(before, name), text);
  runIn(before, first);
  fs.cpSync(before, after, { recursive: true });
  const read = (name) => fs.readFileSync(join(after, name), 'utf8');
  const expected = goOn((words, code) => runIn(after, words, code), read);
  writeJson(join(folder, 'expected.json'), expected);
  fs.rmSync(after, { recursive: true });
}

function command(folder) {
  const { files, first, second: words } = COMMAND;
  inTwoParts(folder, files, first, (run, read) => {
    return { words, summary: run(words), frames: read('u.csv') };
  });
  // So the earlier frames can come only from the frames file.
  fs.rmSync(join(folder, 'before/u.csv'));
}

function sweep(folder) {
  const { files, words } = SWEEP;
  inTwoParts(folder, files, `${words} --shard 1/2`, (run, read) => {
    run('merge rod.csv', 2);
    return { words, merged: read('rod.csv'), members: run(words).members };
  });
}

async function links(folder) {
  const load = async (path) => (await runnerImport(join(checkout, path))).module;
  const { encodeLink } = await load('demos/playground/sharing/link.ts');
  const page = await load('demos/playground/settings.ts');
  const words = Object.entries({
    kind: Object.keys(page.VIEW_NAMES),
    colours: (await load('src/view/colours.ts')).COLOUR_MAPS,
    atEnd: page.ENDINGS,
    backend: page.BACKENDS,
    tool: Object.keys(page.TOOL_NAMES),
  });
  const count = Math.max(...words.map(([, list]) => list.length));
  const worded = Array.from({ length: count }, (_, k) => ({
    text: `title: View ${k + 1}`,
    view: Object.fromEntries(words.map(([key, list]) => [key, list[k % list.length]])),
  }));
  const expected = {};
  for (const { text, view } of [...LINKS, ...worded]) {
    const shared = { text, settings: { ...page.defaultSettings(), ...view } };
    expected[await encodeLink(shared)] = shared;
  }
  writeJson(join(folder, 'expected.json'), expected);
}

/** The declarations that the entry points reach. */
function types(folder) {
  const root = join(checkout, 'dist/types');
  const paths = new Set(['.', 'node', 'view'].map((entry) => join(root, entry, 'index.d.ts')));
  for (const path of paths) {
    const text = fs.readFileSync(path, 'utf8');
    write(join(folder, relative(root, path)), text);
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (fileName[0] === '.') paths.add(join(dirname(path), fileName.replace(/js$/, 'd.ts')));
    }
  }
}

/** The most points along each axis, by the number of axes. */
const MOST_POINTS = [Infinity, 65, 17];
const MOST_STEPS = 60;
/** Evaluations times nodes. */
const MOST_WORK = 1e6;

/** A smaller grid if need be, and a time that a few dozen steps reach. */
async function shortRun(text, { domain, grid }) {
  const most = MOST_POINTS[Object.keys(domain).length - 1];
  const options = grid.points > most ? { points: most } : {};
  const trial = await library.createSimulation(text, { ...options, backend: 'cpu' });
  const { axes, start, end } = trial.info;
  const nodes = axes.reduce((count, axis) => count * axis.nodes.length, 1);
  const isCheap = ({ steps, evaluations }) => steps < MOST_STEPS && evaluations * nodes < MOST_WORK;
  while (trial.time < end && isCheap(trial.status)) await trial.step(6);
  const until = Math.min(end, start + Number((trial.time - start).toPrecision(2)));
  trial.dispose();
  return { options, until };
}

/** The first mode whose shape is settled, since no other has its eigenvalue. */
function steadyRun(text) {
  const values = library.solveSteady(text).eigenvalues.map(({ re }) => re);
  const apart = 1e-3 * Math.max(...values.map(Math.abs));
  const isAlone = (value) => values.filter((other) => Math.abs(other - value) < apart).length === 1;
  // The last may have a twin that was not asked for, unless it is the only one.
  const mode = values.slice(0, Math.max(1, values.length - 1)).findIndex(isAlone);
  return { options: {}, mode: mode < 0 ? undefined : mode };
}

async function gallery(folder) {
  const problems = join(checkout, 'demos/problems');
  const rounded = (_, value) => (typeof value === 'number' ? +value.toPrecision(13) : value);
  const expected = {};
  for (const name of fs.readdirSync(problems).sort()) {
    const text = fs.readFileSync(join(problems, name), 'utf8');
    const problem = parse(text);
    const run = problem.time ? await shortRun(text, problem) : steadyRun(text);
    const result = JSON.parse(JSON.stringify(await galleryResult(library, text, run), rounded));
    expected[name.replace(/\.yaml$/, '')] = { run, text, result };
  }
  writeJson(join(folder, 'expected.json'), expected);
}

const PARTS = { checkpoints, command, sweep, links, types, gallery };
const names = process.argv.length > 3 ? process.argv.slice(3) : Object.keys(PARTS);
const commit = execFileSync('git', ['rev-parse', '--short', 'HEAD'], { cwd: checkout });
for (const name of names) {
  if (!Object.hasOwn(PARTS, name)) throw new Error(`there is no part named ${name}`);
  fs.rmSync(join(FIXTURES, name), { recursive: true, force: true });
  await PARTS[name](join(FIXTURES, name));
  console.log(`recorded ${name} from ${String(commit).trim()}`);
}
