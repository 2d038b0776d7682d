import { readdirSync } from 'node:fs';
import type { UserConfig } from 'vite';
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

const tests = {
  include: ['test/**/*.test.js'],
  // Dawn and EGL hold process-wide state, so each file gets a process of its own.
  pool: 'forks',
  // One more than the cores that CI has: many tests spend time waiting on a browser or a child.
  maxWorkers: 3,
  testTimeout: 180_000,
  hookTimeout: 180_000,
};

/** Every case, the slow ones too, shared between two processes. See docs/validation.md. */
const LANES = 2;
const verify = {
  maxWorkers: LANES,
  globalSetup: 'test/verify/setup.js',
  projects: Array.from({ length: LANES }, (_, lane) => ({
    test: {
      name: `lane ${lane + 1}`,
      include: [
        'test/verify/lane.js',
        lane === 0 ? 'test/verify/orders.js' : 'test/verify/trust.js',
        ...(lane === 0 ? ['test/verify/large-steady.js'] : ['test/verify/round-steady.js']),
      ],
      pool: tests.pool,
      testTimeout: 1_800_000,
      env: { VERIFY_LANE: `${lane}/${LANES}` },
    },
  })),
};

export default defineConfig(({ mode }) => {
  if (mode === 'site') return site;
  if (mode === 'bench') return bench;
  if (mode === 'verify') return { test: verify };
  return { ...library, test: tests };
});
