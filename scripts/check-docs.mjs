// Compiles every example of the manual and of the library's JSDoc against the built package.
// Templates are compiled too.
import { spawnSync } from 'node:child_process';
import { globSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { examplesIn, jsDocExamplesIn } from './examples.mjs';

const FOLDER = 'out-tsc/docs';
const tsconfig = {
  extends: '../../tsconfig.json',
  // Clear `paths`, so that `ngx-joi` resolves to the built package, as it does for users.
  compilerOptions: { paths: {}, noEmit: true, types: ['@angular/localize', 'jasmine'] },
  include: ['**/*.ts'],
};

const pages = ['README.md', ...globSync('docs/*.md')];
const sourceFiles = globSync('projects/ngx-joi/{src,locales}/**/*.ts', {
  exclude: ['**/*.spec.ts', '**/testing/**'],
});
const origins = [
  ...pages.map((path) => ({ path, examples: examplesIn(path) })),
  ...sourceFiles.map((path) => ({ path, examples: jsDocExamplesIn(path) })),
];

rmSync(FOLDER, { recursive: true, force: true });
let count = 0;
for (const { path, examples } of origins) {
  for (const { file, code } of examples) {
    // The folder has the name of the page or source file, so a compile error shows where to look.
    mkdirSync(join(FOLDER, path), { recursive: true });
    writeFileSync(join(FOLDER, path, file), code);
    count++;
  }
}
writeFileSync(join(FOLDER, 'tsconfig.json'), JSON.stringify(tsconfig));

const { status } = spawnSync(`ngc -p ${FOLDER}`, { shell: true, stdio: 'inherit' });
if (status === 0) console.log(`All ${count} examples compile.`);
else process.exitCode = 1;
