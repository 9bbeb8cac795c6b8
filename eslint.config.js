import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const PURE_LAYERS = ['pgn/**', 'src/{receiver,nav,translate,n2k}/**'];

export default defineConfig(
  { ignores: ['dist', 'coverage', 'bench/work'] },
  js.configs.recommended,
  { files: ['test/**', '*.{js,ts}'], extends: [tseslint.configs.recommended] },
  {
    files: ['{pgn,src,scripts,bench}/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    // Live running, conversion and tests share these layers, so they do no I/O and read no clock.
    files: PURE_LAYERS,
    rules: {
      'no-restricted-imports': ['error', { patterns: ['node:*'] }],
      'no-restricted-globals': ['error', 'setTimeout', 'setInterval', 'performance', 'process', 'console'],
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now' },
        { object: 'Math', property: 'random' },
      ],
    },
  },
);
