import eslint from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Which of our libraries each project may import. architecture/README.md gives the reasons. */
const ALLOWED_IMPORTS = {
  'libs/domain': [],
  'libs/audio': ['domain'],
  'libs/platform': ['domain'],
  'libs/client': [],
  'libs/local': ['platform'],
  'libs/ui': ['client', 'domain'],
  'apps/api': ['domain', 'platform'],
  'apps/worker': ['domain', 'platform', 'audio'],
  'apps/web': ['client', 'domain', 'ui'],
  'apps/admin': ['client', 'domain', 'ui'],
  'apps/cli': ['audio', 'client', 'local'],
};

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
            regex: `^#(?!(${[...allowed, 'package\\.json'].join('|')})$)`,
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
  { ignores: ['dist', '.nx', '.stemhouse', 'test-results', '**/generated'] },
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
  { files: TESTS, extends: [typescript.configs.recommended], languageOptions: { globals: globals.jest } },
  importRules,
);
