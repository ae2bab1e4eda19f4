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

for (const { file, code } of PAGES.flatMap((page) => examplesIn(`docs/${page}.md`))) {
  if (file.startsWith('example-')) continue;
  matchSnapshot(
    `projects/ngx-joi/src/testing/recipes/${file}`,
    code,
    'node scripts/check-recipes.mjs --update',
  );
}
