// Proves that the recipes which the unit tests run are those of the manual.
import { examplesIn } from './examples.mjs';
import { matchSnapshot } from './snapshot.mjs';

const PAGES = [
  'recipes',
  'edit-forms',
  'sub-forms',
  'ui-kits',
  'showing-errors',
  'async-and-submitting',
];
const COPIED_BY_DEMO = ['utc-date-adapter.ts'];
const UPDATE_COMMAND = 'node scripts/check-recipes.mjs --update';

for (const { file, code } of PAGES.flatMap((page) => examplesIn(`docs/${page}.md`))) {
  if (file.startsWith('example-')) continue;
  matchSnapshot(`projects/ngx-joi/src/testing/recipes/${file}`, code, UPDATE_COMMAND);
  if (COPIED_BY_DEMO.includes(file)) matchSnapshot(`src/app/${file}`, code, UPDATE_COMMAND);
}
