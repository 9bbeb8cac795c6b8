import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';
import { CORE_FOLDERS } from './.dependency-cruiser.js';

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
    files: CORE_FOLDERS.map((folder) => `${folder}**`),
    rules: {
      'no-restricted-globals': ['error', 'setTimeout', 'setInterval', 'performance', 'process', 'console'],
      'no-restricted-properties': [
        'error',
        { object: 'Date', property: 'now' },
        { object: 'Math', property: 'random' },
      ],
    },
  },
);
