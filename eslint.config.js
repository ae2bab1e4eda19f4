import js from '@eslint/js';
import angular from 'angular-eslint';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const LIBRARY = 'projects/ngx-joi/src';
const TESTS = ['**/*.spec.ts', '**/testing/**/*.ts', '**/type-tests/*.ts', 'e2e/**/*.ts'];

/**
 * For each top-level folder of the library, the folders that it may import from. The folders in
 * `SHARED` are always allowed.
 */
const LAYERS = {
  messages: [],
  schema: ['messages'],
  controls: ['messages'],
  validator: ['schema', 'controls', 'messages'],
  queries: ['schema', 'controls', 'validator'],
  server: ['controls', 'messages', 'queries'],
  submit: ['controls', 'validator', 'queries', 'server'],
  display: ['controls', 'messages', 'validator', 'queries', 'server', 'submit'],
  builder: ['schema', 'controls', 'validator', 'queries', 'server', 'submit'],
};

/** Every folder may import from these two. They may import only types from the other folders. */
const SHARED = ['common', 'workarounds'];

/**
 * The subfolders of each top-level folder. A subfolder may import only from those listed before it.
 */
const SUBFOLDERS = {
  schema: ['issues', 'reuse', 'rules', 'run', 'inspect'],
  display: ['config', 'fields', 'text', 'placement', 'failed-submit', 'directives'],
  builder: ['shape', 'controls', 'record', 'save'],
};

const JOI = {
  group: ['joi'],
  allowTypeImports: true,
  message: 'Use the Joi that made the schema.',
};
const ANGULAR = { group: ['@angular/*', 'rxjs'], message: 'This folder knows only Joi.' };

/**
 * Forbids imports from the given folders. `depth` is the number of `../` at the start of such an
 * import path.
 */
function barred(folders, depth) {
  const up = '\\.\\./'.repeat(depth);
  return folders.map((folder) => ({
    regex: `^${up}${folder}/`,
    message: 'Imports run one way: see "Folders" in docs/architecture.md.',
  }));
}

function importRule(files, patterns) {
  return {
    files: [`${LIBRARY}/${files}`],
    ignores: TESTS,
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

function layerRules(layer, allowed) {
  const others = Object.keys(LAYERS).filter((each) => each !== layer && !allowed.includes(each));
  const packages = ['schema', 'messages'].includes(layer) ? [JOI, ANGULAR] : [JOI];
  const subfolders = SUBFOLDERS[layer] ?? [];
  return [
    importRule(`${layer}/*.ts`, [...packages, ...barred(others, 1)]),
    importRule(`${layer}/*/*.ts`, [...packages, ...barred(others, 2)]),
    ...subfolders.map((subfolder, index) =>
      importRule(`${layer}/${subfolder}/*.ts`, [
        ...packages,
        ...barred(others, 2),
        ...barred(subfolders.slice(index + 1), 1),
      ]),
    ),
  ];
}

function sharedRules(folder) {
  const layers = barred(Object.keys(LAYERS), 1).map((each) => ({
    ...each,
    allowTypeImports: true,
  }));
  const above = SHARED.slice(SHARED.indexOf(folder) + 1);
  return importRule(`${folder}/*.ts`, [JOI, ...layers, ...barred(above, 1)]);
}

const privateMemberRule = {
  files: [`${LIBRARY}/**/*.ts`],
  ignores: [
    ...TESTS,
    ...['schema', 'builder/shape', 'workarounds'].map((folder) => `${LIBRARY}/${folder}/**`),
  ],
  rules: {
    'no-restricted-syntax': [
      'error',
      {
        selector: 'MemberExpression[property.name=/^\\$?_/]',
        message: "Only schema/, builder/shape/ and workarounds/ may use Joi's private members.",
      },
    ],
  },
};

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
  Object.entries(LAYERS).flatMap(([layer, allowed]) => layerRules(layer, allowed)),
  SHARED.map(sharedRules),
  privateMemberRule,
);
