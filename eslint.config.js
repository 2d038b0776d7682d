import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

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
    // The `dqgpu` entry point must load in a browser, and without three.js.
    files: ['src/**/*.ts'],
    ignores: ['src/{node,cli,io,view}/**'],
    rules: {
      'no-restricted-imports': ['error', { patterns: ['node:*', 'three', 'three/*', 'webgpu'] }],
    },
  },
);
