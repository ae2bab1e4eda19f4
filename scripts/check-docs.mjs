// Compiles every example of the manual, templates included, against the built package.
import { spawnSync } from 'node:child_process';
import { globSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { examplesIn } from './examples.mjs';

const folder = 'out-tsc/docs';
const tsconfig = {
  extends: '../../tsconfig.json',
  // Without `paths`, the name resolves through the exports of package.json.
  compilerOptions: { paths: {}, noEmit: true, types: ['@angular/localize', 'jasmine'] },
  include: ['**/*.ts'],
};

rmSync(folder, { recursive: true, force: true });
let count = 0;
for (const page of ['README.md', ...globSync('docs/*.md')]) {
  const pageFolder = join(folder, basename(page, '.md'));
  mkdirSync(pageFolder, { recursive: true });
  for (const { file, code } of examplesIn(page)) {
    writeFileSync(join(pageFolder, file), code);
    count++;
  }
}
writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify(tsconfig));

const { status } = spawnSync(`ngc -p ${folder}`, { shell: true, stdio: 'inherit' });
if (status === 0) console.log(`All ${count} examples compile.`);
else process.exitCode = 1;
