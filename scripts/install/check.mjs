// Installs the package into new apps outside the checkout, builds them and uses them in a browser.
// Name Angular versions as arguments to check only those. The git URL installs the last commit.
import assert from 'node:assert/strict';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { addPages, addTests, newApp, run } from './new-app.mjs';
import { useApp } from './use-app.mjs';

/**
 * The apps to check. If `joi` is not given, `ng add` installs it. Angular 19 and 20 create apps
 * with zone.js.
 */
const COMBINATIONS = [
  { angular: '19', joi: '17.13', from: 'pack', flags: '--standalone=false --ssr=false' },
  { angular: '20', joi: '18', from: 'pack', flags: '--ssr' },
  { angular: '21', joi: '17.13', from: 'git', flags: '--ssr=false' },
  { angular: '22', from: 'pack', flags: '--ssr' },
];
const ng = 'node node_modules/@angular/cli/bin/ng.js';
const read = (...path) => readFileSync(join(...path), 'utf8');

function checkManifests() {
  const [root, built] = ['.', 'dist/ngx-joi'].map((at) => JSON.parse(read(at, 'package.json')));
  for (const key of ['version', 'dependencies', 'peerDependencies']) {
    assert.deepEqual(root[key], built[key], `A git install would get another "${key}".`);
  }
}

function checkNgAdd(app, joi = '18') {
  const add = () => {
    run(`${ng} add ngx-joi --skip-confirmation`, app);
    return [read(app, 'package.json'), read(app, 'angular.json')];
  };
  const first = add();
  assert.match(JSON.parse(first[0]).dependencies.joi, new RegExp(`^\\W*${joi}`));
  assert.match(first[1], /ngx-joi\/styles\.css/);
  assert.deepEqual(add(), first, 'A second ng add changed something.');
}

/**
 * These apps call `provideJoi` at the root and use every feature, so the whole library is in the
 * initial bundle. That passes Angular's default budget of 500 kB, as docs/performance.md tells users.
 * Any other warning, or an initial bundle of 570 kB or more, fails the check.
 */
function checkWarnings(output) {
  const budgetWarning = /.*bundle initial exceeded maximum budget.*total of 5[0-6]\d\.\d+ kB.*/;
  assert.doesNotMatch(output.replace(budgetWarning, ''), /warning/i);
}

function checkJoiIsLazy(folder, index) {
  const hasJoi = (file) => read(folder, file).includes('Cannot mix different versions of joi');
  const loaded = new Set(read(folder, index).match(/[\w-]+\.js(?=")/g));
  const lazy = new Set();
  for (const files of [loaded, lazy]) {
    for (const file of files) {
      for (const [, call, imported] of read(folder, file).matchAll(/(\(?)["'`]\.\/([\w-]+\.js)/g)) {
        (call ? lazy : files).add(imported);
      }
    }
  }
  assert.deepEqual([...loaded].filter(hasJoi), [], 'Joi is in the initial bundle.');
  assert.ok([...lazy].some(hasJoi), 'Joi is in no lazy chunk.');
}

/**
 * Runs the manual's tests with the app's own test runner. That is Vitest with jsdom since Angular
 * 21, and Karma before.
 */
function checkTests(app) {
  addTests(app);
  const hasKarma = read(app, 'package.json').includes('"karma"');
  const options = hasKarma ? `--karma-config "${resolve('scripts/install/karma.conf.cjs')}"` : '';
  assert.match(run(`${ng} test --watch=false ${options}`, app), /6 passed|6 SUCCESS/);
}

async function check(combination, folder, source) {
  const app = newApp(folder, combination, source);
  const isServerRendered = combination.flags === '--ssr';
  const built = join(app, 'dist', `angular-${combination.angular}`, 'browser');
  checkNgAdd(app, combination.joi);
  addPages(app);
  assert.doesNotMatch(read(app, 'tsconfig.json'), /"strictTemplates": false/);

  checkWarnings(run(`${ng} build`, app));
  checkJoiIsLazy(built, isServerRendered ? 'index.csr.html' : 'index.html');
  await useApp(built, { isServerRendered });
  // Only a development build reports NG0100 and hydration mismatches.
  run(`${ng} build -c development`, app);
  await useApp(built, { isServerRendered });
  checkTests(app);
}

const asked = process.argv.slice(2);
const chosen = COMBINATIONS.filter(({ angular }) => !asked.length || asked.includes(angular));
assert.ok(chosen.length >= asked.length, 'The Angular versions are 19, 20, 21 and 22.');
checkManifests();

const folder = mkdtempSync(join(tmpdir(), 'ngx-joi-'));
const tarball = run(`npm pack --silent --pack-destination "${folder}"`, 'dist/ngx-joi').trim();
const sources = { pack: join(folder, tarball), git: `git+${pathToFileURL('.')}` };
console.log(`Making apps in ${folder}, which is kept if a check fails.`);
for (const combination of chosen) {
  await check(combination, folder, sources[combination.from]);
  console.log('Works:', JSON.stringify(combination));
}
rmSync(folder, { recursive: true });
