import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { normalizePath, type Plugin, type UserConfig } from 'vite';
import { defineConfig } from 'vitest/config';
import { manual, TEMPLATE } from './demos/manual/plugin.js';

const library: UserConfig = {
  build: {
    ssr: true,
    target: 'es2023',
    rolldownOptions: {
      input: {
        index: 'src/index.ts',
        node: 'src/node/index.ts',
        view: 'src/view/index.ts',
        cli: 'src/cli/main.ts',
      },
    },
  },
};

const site: UserConfig = {
  root: 'demos',
  base: './',
  plugins: [manual(import.meta.dirname)],
  worker: { format: 'es' },
  build: {
    outDir: '../site',
    emptyOutDir: true,
    target: 'es2023',
    chunkSizeWarningLimit: 2000,
    rolldownOptions: {
      input: [...readdirSync('demos').filter((name) => name.endsWith('.html')), TEMPLATE].map(
        (name) => join(import.meta.dirname, 'demos', name),
      ),
      // These load side by side, and stay in the browser's cache when the rest changes.
      output: {
        codeSplitting: {
          groups: [
            { name: 'three', test: /node_modules.three./ },
            { name: 'editor', test: /node_modules.@(codemirror|lezer)./ },
          ],
        },
      },
    },
  },
};

const bench: UserConfig = {
  build: { ssr: 'bench/main.ts', outDir: 'build/bench', target: 'es2023' },
};

const [SOURCE, COMPILED] = ['src', 'build/modules'].map((name) => join(import.meta.dirname, name));

/** Each file of `src` as a module that Node can load. */
const modules: UserConfig = {
  build: {
    ssr: true,
    target: 'es2023',
    outDir: COMPILED,
    emptyOutDir: false,
    rolldownOptions: {
      input: readdirSync(SOURCE, { recursive: true, encoding: 'utf8' })
        .filter((name) => /(?<!\.d)\.ts$/.test(name))
        .map((name) => join(SOURCE, name)),
      preserveEntrySignatures: 'strict',
      output: { preserveModules: true, preserveModulesRoot: SOURCE, minifyInternalExports: false },
    },
  },
};

/**
 * Gives tests those modules in place of `src`. Vitest's own loader reads every imported name through
 * a getter, which slows the numerics.
 */
const compiledSource: Plugin = {
  name: 'compiled-source',
  enforce: 'pre',
  async resolveId(name, importer) {
    const { id = '' } = (await this.resolve(name, importer)) ?? {};
    if (!id.startsWith(`${normalizePath(SOURCE)}/`)) return null;
    return normalizePath(join(COMPILED, relative(SOURCE, id).replace(/\.ts$/, '.js')));
  },
};

const testsWith = (text: RegExp): string[] =>
  readdirSync('test', { recursive: true, encoding: 'utf8' })
    .map((name) => normalizePath(join('test', name)))
    .filter((path) => path.endsWith('.test.js') && text.test(readFileSync(path, 'utf8')));

/** These replace a module, which only Vitest's loader can do. */
const mocking = (): string[] => testsWith(/\bvi\.(mock|doMock)\(/);

/** These change what a process shares, so each gets its own. The rest load and warm up the code once. */
const spying = (): string[] => testsWith(/\bvi\./);

// Dawn and EGL hold process-wide state, so files run in processes and not in threads.
const running = { pool: 'forks', testTimeout: 180_000, hookTimeout: 180_000 };

const compiled = (test: object): object => ({
  plugins: [compiledSource],
  test: { ...running, server: { deps: { external: [/\/build\/modules\//] } }, ...test },
});

const COMPILE = 'test/support/compile.js';

const tests = (): object => ({
  // One more than the cores that CI has: many tests spend time waiting on a browser or a child.
  maxWorkers: 3,
  globalSetup: COMPILE,
  projects: [
    compiled({ name: 'alone', include: spying(), exclude: mocking() }),
    { test: { ...running, name: 'mocking', include: mocking() } },
    compiled({
      name: 'sharing',
      include: ['test/**/*.test.js'],
      exclude: spying(),
      isolate: false,
    }),
  ],
});

/** The files of `test/verify` that each of two processes runs, beside its share of the cases. */
const LANES = [
  ['orders', 'coordinates', 'large-steady', 'git-install', 'pack', 'showpieces', 'largest-grids'],
  ['trust', 'round-steady', 'shapes', 'shape-flow', 'playground', 'noise'],
];

/** Every case, the slow ones too. See docs/validation.md. */
const verify = (): object => ({
  maxWorkers: LANES.length,
  globalSetup: [COMPILE, 'test/verify/setup.js'],
  projects: LANES.map((names, lane) =>
    compiled({
      name: `lane ${lane + 1}`,
      include: [
        ...['lane', ...names].map((name) => `test/verify/${name}.js`),
        ...testsWith(/slowTest/).filter((_, k) => k % LANES.length === lane),
      ],
      allowOnly: true,
      testTimeout: 1_800_000,
      env: { VERIFY_LANE: `${lane}/${LANES.length}` },
    }),
  ),
});

export default defineConfig(({ mode }) => {
  if (mode === 'site') return site;
  if (mode === 'modules') return modules;
  if (mode === 'bench') return bench;
  if (mode === 'verify') return { test: verify() };
  return { ...library, test: tests() };
});
