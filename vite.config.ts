import { readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { normalizePath, type Plugin, type UserConfig } from 'vite';
import { defineConfig } from 'vitest/config';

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
  worker: { format: 'es' },
  build: {
    outDir: '../site',
    emptyOutDir: true,
    target: 'es2023',
    chunkSizeWarningLimit: 2000,
    rolldownOptions: {
      input: readdirSync('demos')
        .filter((name) => name.endsWith('.html'))
        .map((name) => `demos/${name}`),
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
 * a getter, which slows the numerics, and loads the whole source anew for each test file.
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

/** These replace a module, which only Vitest's loader can do. */
const MOCKING = ['gpu/line-ends', 'io/rename', 'release/gallery'].map(
  (name) => `test/${name}.test.js`,
);

// Dawn and EGL hold process-wide state, so each file gets a process of its own.
const running = { pool: 'forks', testTimeout: 180_000, hookTimeout: 180_000 };

const compiled = (test: object): object => ({
  plugins: [compiledSource],
  test: { ...running, server: { deps: { external: [/\/build\/modules\//] } }, ...test },
});

const tests = {
  // One more than the cores that CI has: many tests spend time waiting on a browser or a child.
  maxWorkers: 3,
  globalSetup: 'test/support/compile.js',
  projects: [
    compiled({ name: 'compiled', include: ['test/**/*.test.js'], exclude: MOCKING }),
    { test: { ...running, name: 'mocking', include: MOCKING } },
  ],
};

/** Every case, the slow ones too, shared between two processes. See docs/validation.md. */
const LANES = 2;
const verify = {
  maxWorkers: LANES,
  globalSetup: [tests.globalSetup, 'test/verify/setup.js'],
  projects: Array.from({ length: LANES }, (_, lane) =>
    compiled({
      name: `lane ${lane + 1}`,
      include: [
        'test/verify/lane.js',
        lane === 0 ? 'test/verify/orders.js' : 'test/verify/trust.js',
        ...(lane === 0
          ? ['test/verify/large-steady.js']
          : ['test/verify/round-steady.js', 'test/verify/shape-flow.js']),
        lane === 0 ? 'test/verify/git-install.js' : 'test/verify/playground-gallery.js',
      ],
      testTimeout: 1_800_000,
      env: { VERIFY_LANE: `${lane}/${LANES}` },
    }),
  ),
};

export default defineConfig(({ mode }) => {
  if (mode === 'site') return site;
  if (mode === 'modules') return modules;
  if (mode === 'bench') return bench;
  if (mode === 'verify') return { test: verify };
  return { ...library, test: tests };
});
