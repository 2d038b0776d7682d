import js from '@eslint/js';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each layer of src imports only from itself and from those before it. */
const LAYERS = [
  ['errors.ts', 'memo.ts'],
  ['linalg'],
  ['language'],
  ['weights'],
  ['model'],
  ['discrete'],
  ['backend'],
  ['solve'],
  ['analysis'],
  ['structures'],
  ['api'],
  ['index.ts'],
  ['node', 'io', 'view'],
  ['cli'],
];
/** Neither of a pair imports the other. */
const APART = [
  ['backend/cpu', 'backend/gpu'],
  ['solve/time', 'solve/steady'],
];

const zones = [
  ...LAYERS.map((layer, k) => ({
    target: layer.map((name) => `src/${name}`),
    from: 'src',
    except: LAYERS.slice(0, k + 1).flat(),
    message: 'A layer imports only from those before it: see eslint.config.js.',
  })),
  ...APART.flatMap((pair) => [pair, pair.toReversed()]).map(([target, from]) => ({
    target: `src/${target}`,
    from: `src/${from}`,
    message: `${target} and ${from} do not import each other.`,
  })),
];

export default typescript.config(
  { ignores: ['dist', 'site', 'build', 'test/release/fixtures'] },
  js.configs.recommended,
  ...typescript.configs.recommended,
  { languageOptions: { globals: { ...globals.browser, ...globals.node } } },
  {
    files: ['src/**/*.ts', 'demos/**/*.ts', 'bench/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/resolver-next': [createNodeResolver({ extensionAlias: { '.js': ['.ts', '.js'] } })],
    },
    rules: {
      'import-x/no-restricted-paths': ['error', { basePath: import.meta.dirname, zones }],
      'import-x/no-cycle': ['error', { includeTypes: true, ignoreExternal: true }],
    },
  },
  {
    // The `dqgpu` entry point must load in a browser, and without three.js.
    files: ['src/**/*.ts'],
    ignores: ['src/{node,cli,io,view}/**'],
    rules: {
      'no-restricted-imports': ['error', { patterns: ['node:*', 'three', 'three/*', 'webgpu'] }],
    },
  },
);
