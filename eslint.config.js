import { globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import eslint from '@eslint/js';
import { defineConfig } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** A project may import the libraries that its project.json names, which is also how Nx knows its graph. */
const ALLOWED_IMPORTS = Object.fromEntries(
  globSync('{apps,libs}/*/project.json', { cwd: import.meta.dirname }).map((path) => [
    dirname(path),
    JSON.parse(readFileSync(join(import.meta.dirname, path), 'utf8')).implicitDependencies,
  ]),
);

const FORBIDDEN_PACKAGES = {
  'libs/domain': { regex: '^(?!zod$|\\.)', message: 'The domain is pure: it imports zod and nothing else.' },
  'libs/audio': {
    regex: '^(@aws-sdk|@nestjs|@prisma|fastify$|pg$)',
    message: 'The engine knows nothing of users, HTTP or AWS.',
  },
};

const TESTS = ['**/*.spec.ts', '**/test/**', 'testing/**'];

const importRules = Object.entries(ALLOWED_IMPORTS).map(([project, allowed]) => ({
  files: [`${project}/src/**`],
  ignores: TESTS,
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^#(?!(${[...allowed, 'package\\.json'].join('|')})(/node|/schema|/separation)?$)`,
            message: `${project} may import: ${allowed.join(', ') || 'none of our libraries'}.`,
          },
          { regex: '^\\.\\./.*\\bsrc/', message: 'Import another project by its #name.' },
          ...(project in FORBIDDEN_PACKAGES ? [FORBIDDEN_PACKAGES[project]] : []),
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['**/dist', '.nx', '.stemhouse', 'test-results', '**/generated', 'libs/audio/kernels'] },
  eslint.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      // Nest declares its option objects as classes.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    // Sample loops index typed arrays within known bounds; a check per sample would only cost time.
    files: ['libs/audio/src/**', 'bench/**/*.ts'],
    ignores: TESTS,
    rules: { '@typescript-eslint/no-non-null-assertion': 'off' },
  },
  {
    files: ['{apps/web,apps/admin,libs/ui}/src/**/*.{ts,tsx}'],
    ignores: TESTS,
    extends: [reactHooks.configs.flat.recommended],
  },
  { files: TESTS, extends: [typescript.configs.recommended], languageOptions: { globals: globals.jest } },
  importRules,
);
