import js from '@eslint/js';
import angular from 'angular-eslint';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const LIBRARY = 'projects/ngx-joi/src';
const TESTS = ['**/*.spec.ts', '**/testing/**/*.ts', '**/type-tests/*.ts', 'e2e/**/*.ts'];

/** For each folder of the library, the others that it may import. */
const LAYERS = {
  messages: [],
  schema: ['messages'],
  controls: ['messages'],
  validator: ['schema', 'controls', 'messages'],
  queries: ['schema', 'controls', 'validator'],
  server: ['controls', 'messages', 'queries'],
  submit: ['controls', 'queries', 'server'],
  display: ['controls', 'messages', 'queries', 'server', 'submit'],
  builder: ['schema', 'controls', 'validator', 'queries'],
};

function layerRules(folder, allowed) {
  const barred = Object.keys(LAYERS).filter((each) => each !== folder && !allowed.includes(each));
  const patterns = [
    { group: ['joi'], allowTypeImports: true, message: 'Use the Joi that made the schema.' },
    ...barred.map((each) => ({ group: [`**/../${each}/**`], message: 'Imports run one way.' })),
    ...(/schema|messages/.test(folder) ? [{ group: ['@angular/*', 'rxjs'] }] : []),
  ];
  const privateMember = {
    selector: 'MemberExpression[property.name=/^\\$?_/]',
    message: 'Private members are for schema/ and builder/shape.ts alone, and only those of Joi.',
  };
  return {
    files: [`${LIBRARY}/${folder}/**/*.ts`],
    ignores: TESTS,
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-syntax': folder === 'schema' ? 'off' : ['error', privateMember],
    },
  };
}

export default defineConfig(
  globalIgnores(['.angular', 'coverage', 'dist', 'out-tsc', 'test-results']),
  {
    files: ['**/*.{js,cjs,mjs}'],
    extends: [js.configs.recommended],
    languageOptions: { globals: globals.node },
  },
  {
    files: ['**/*.{ts,cts}'],
    ignores: TESTS,
    extends: [
      js.configs.recommended,
      ts.configs.recommendedTypeChecked,
      angular.configs.tsRecommended,
    ],
    languageOptions: { parserOptions: { projectService: true } },
    processor: angular.processInlineTemplates,
    rules: {
      curly: ['error', 'multi-line'],
      'no-sequences': ['error', { allowInParentheses: false }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
      '@typescript-eslint/unbound-method': ['error', { ignoreStatic: true }],
    },
  },
  {
    files: TESTS,
    extends: [js.configs.recommended, ts.configs.recommended],
    rules: { '@typescript-eslint/no-explicit-any': 'off' },
  },
  {
    files: ['**/*.html'],
    extends: [angular.configs.templateRecommended, angular.configs.templateAccessibility],
  },
  Object.entries(LAYERS).map(([folder, allowed]) => layerRules(folder, allowed)),
  { files: [`${LIBRARY}/builder/shape.ts`], rules: { 'no-restricted-syntax': 'off' } },
);
