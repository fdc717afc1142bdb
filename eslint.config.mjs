import { builtinModules } from 'node:module';
import next from 'eslint-config-next/core-web-vitals';
import typescript from 'eslint-config-next/typescript';

const tests = ['**/*.test.ts', 'e2e/**', 'lib/testing/**'];

/** Where a value is compared, or has one of its methods called. */
const COMPARED = [
  'BinaryExpression > *',
  'BinaryExpression > ChainExpression > *',
  'SwitchStatement > *',
  'MemberExpression > .object',
  'CallExpression[callee.property.name=/^(test|exec|includes|has)$/] > .arguments',
].join();

const config = [
  {
    ignores: ['.next/', 'dist/', '.tools/', 'test-results/', 'playwright-report/', 'next-env.d.ts'],
  },
  ...next,
  ...typescript,
  {
    rules: {
      eqeqeq: 'error',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      // Kinds and codes are interfaces that each controller's folder adds to.
      '@typescript-eslint/no-empty-object-type': ['error', { allowWithName: '^(Bodies|Codes)$' }],
      'no-restricted-syntax': [
        'error',
        {
          selector: `MemberExpression[property.name='name']:matches([object.name='dialect'], [object.property.name='dialect']):matches(${COMPARED})`,
          message:
            "A dialect's name is for sentences. Ask its controller: model.controllerAt(door).",
        },
      ],
    },
  },
  {
    ignores: tests,
    files: ['**/*.ts', '**/*.tsx'],
    rules: { '@typescript-eslint/no-non-null-assertion': 'error' },
  },
  {
    // The engine runs in the server, the command and the browser alike.
    files: ['lib/**'],
    ignores: tests,
    rules: {
      'no-restricted-globals': ['error', 'process', 'Buffer', 'window', 'document'],
      'no-restricted-imports': [
        'error',
        {
          paths: builtinModules,
          patterns: [
            'node:*',
            'react*',
            'next',
            'next/*',
            '@/server/*',
            '@/components/*',
            '@/app/*',
          ],
        },
      ],
    },
  },
];

export default config;
