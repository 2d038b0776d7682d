import * as fs from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { PACKAGE, ROOT } from '../cli/built.js';
import { run } from '../package/install.js';
import { comparer } from './compatible.js';
import { FIXTURES } from './measure.js';

const PINNED = join(FIXTURES, 'types');
const ENTRIES = { '.': 'index.d.ts', './node': 'node/index.d.ts', './view': 'view/index.d.ts' };

// Inside the project, so that the package finds its dependencies.
const app = fs.mkdtempSync(join(ROOT, 'build/release-'));
const installed = join(app, 'node_modules/dqgpu');
const source = join(app, 'program.ts');
const { exports } = JSON.parse(fs.readFileSync(join(PACKAGE, 'package.json')));
const pathsOf = (entry) => [join(PINNED, ENTRIES[entry]), join(installed, exports[entry].types)];

let program, checker;
beforeAll(async () => {
  fs.cpSync(PACKAGE, installed, { recursive: true });
  const options = ['-p', 'tsconfig.build.json', '--outDir', join(installed, 'dist/types')];
  await run(ROOT, join(ROOT, 'node_modules/.bin/tsc'), ...options);
  fs.writeFileSync(join(app, 'package.json'), '{ "type": "module" }');
  fs.copyFileSync(new URL('program.ts', import.meta.url), source);
  program = ts.createProgram([source, ...Object.keys(ENTRIES).flatMap(pathsOf)], {
    strict: true,
    skipLibCheck: true,
    module: ts.ModuleKind.NodeNext,
    target: ts.ScriptTarget.ES2023,
    types: [],
  });
  checker = program.getTypeChecker();
});
afterAll(() => fs.rmSync(app, { recursive: true, force: true }));

function exportsOf(path) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(path));
  const resolved = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  return new Map(checker.getExportsOfModule(module).map((one) => [one.name, resolved(one)]));
}

test('a program written for the release compiles and runs', async () => {
  const file = program.getSourceFile(source);
  const host = ts.createCompilerHost({});
  expect(ts.formatDiagnostics(ts.getPreEmitDiagnostics(program, file), host)).toBe('');
  program.emit(file);
  expect(await run(app, process.execPath, 'program.js')).toBe('done\n');
});

test('that program imports every name that the release exports', () => {
  const imported = program
    .getSourceFile(source)
    .statements.filter(ts.isImportDeclaration)
    .flatMap(({ importClause }) =>
      importClause.namedBindings.elements.map(({ name }) => name.text),
    );
  const names = Object.keys(ENTRIES).flatMap((entry) => [...exportsOf(pathsOf(entry)[0]).keys()]);
  expect(new Set(imported)).toEqual(new Set(names));
});

test.each(Object.keys(ENTRIES))(
  'the entry %s keeps each export, with a type that fits',
  (entry) => {
    const [before, now] = pathsOf(entry).map(exportsOf);
    const compare = comparer(checker, (node) => node.getSourceFile().fileName.startsWith(PINNED));
    const faults = [...before].flatMap(([name, symbol]) =>
      now.has(name) ? compare(name, symbol, now.get(name)) : `${name} is gone`,
    );
    expect(faults).toEqual([]);
  },
);
