const js = require('@eslint/js');
const { defineConfig } = require('eslint/config');
const globals = require('globals');
const typescript = require('typescript-eslint');

/** The layers of docs/architecture.md, each with the imports it must not have. */
const layer = (files, forbidden, typesOnly = []) => ({
  files,
  rules: {
    '@typescript-eslint/no-restricted-imports': [
      'error',
      {
        patterns: [
          ...forbidden.map((regex) => ({ regex })),
          ...typesOnly.map((regex) => ({ regex, allowTypeImports: true })),
        ],
      },
    ],
  },
});

module.exports = defineConfig(
  { ignores: ['dist', 'out', '.vscode-test'] },
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { sourceType: 'commonjs', globals: globals.node } },
  { files: ['test/**/*.js'], languageOptions: { globals: globals.mocha } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  layer(['src/resolve/**'], ['^\\.\\./', '^vscode$', '^simple-git', '^(node:)?(fs|child_process|net|https?|os)(/|$)']),
  layer(
    ['src/git/**'],
    ['^\\.\\./(checkout|ui|extension)', '^vscode$', 'child_process'],
    ['^\\.\\./resolve/(?!nameList$)'],
  ),
  layer(['src/checkout/**'], ['^\\.\\./(ui|extension)', '^vscode$', '^simple-git', 'child_process']),
  layer(['src/ui/**', 'src/extension.ts'], ['^\\.\\./extension', '^simple-git', 'child_process']),
);
