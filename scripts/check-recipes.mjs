// Checks that the recipes which the unit tests run are exact copies of those in the manual.
import { examplesIn } from './examples.mjs';
import { matchSnapshot, UPDATE_DOCS } from './snapshot.mjs';

const PAGES = [
  'getting-started',
  'comparison',
  'recipes',
  'edit-forms',
  'sub-forms',
  'ui-kits',
  'showing-errors',
  'async-and-submitting',
];
const COPIED_BY_DEMO = ['utc-date-adapter.ts'];

for (const page of PAGES.map((name) => `docs/${name}.md`)) {
  const recipes = examplesIn(page).filter(({ file }) => !file.startsWith('example-'));
  for (const { file, code } of recipes) {
    const copy = `// Generated from ${page}. Do not edit: run \`${UPDATE_DOCS}\`.\n${code}`;
    matchSnapshot(`projects/ngx-joi/src/testing/recipes/${file}`, copy, UPDATE_DOCS);
    if (COPIED_BY_DEMO.includes(file)) matchSnapshot(`src/app/${file}`, copy, UPDATE_DOCS);
  }
}
