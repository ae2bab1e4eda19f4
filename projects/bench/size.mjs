import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { gzipSync } from 'node:zlib';

const BUNDLE = 'dist/size/browser/main.js';

/** For each app in `sizes/`, what it imports and the gzipped kB that this may add. */
const BUDGETS = {
  validator: ['`joiValidator` alone', 22],
  messages: ['that and `JoiFormsModule`, using only `joiError`', 31],
  everything: ['everything', 53.5],
};

/** Prints what each app adds to one without the library. Returns whether all keep their budgets. */
export function printSizes() {
  const without = sizeOf('without');
  const kB = (bytes) => (bytes / 1000).toFixed(1);
  console.log('\nAdded to an app, in kB: gzipped in all, and minified by folder.\n');
  return Object.entries(BUDGETS)
    .map(([app, [imports, budget]]) => {
      const { gzipped, minified } = sizeOf(app);
      const added = gzipped - without.gzipped;
      const folders = Object.keys(minified)
        .sort()
        .map((folder) => `${folder} ${kB(minified[folder] - (without.minified[folder] ?? 0))}`);
      console.log(
        `${imports}: ${(added / 1000).toFixed(2)} of at most ${budget} (${folders.join(', ')})`,
      );
      return added <= budget * 1000;
    })
    .every(Boolean);
}

/** Builds one of the apps for production, and weighs it. */
function sizeOf(app) {
  const ng = ['node_modules/@angular/cli/bin/ng.js', 'build', 'bench', '-c', 'size'];
  execFileSync(process.execPath, [...ng, `--browser=projects/bench/sizes/${app}.ts`]);
  const script = readFileSync(BUNDLE, 'utf8');
  return { gzipped: gzipSync(script).length, minified: bytesByFolder(script) };
}

function bytesByFolder(script) {
  const map = new SourceMap(JSON.parse(readFileSync(`${BUNDLE}.map`, 'utf8')));
  const bytes = {};
  script.split('\n').forEach((text, line) => {
    for (let column = 0; column < text.length; column++) {
      const source = map.findEntry(line, column).originalSource ?? '';
      const folder = /ngx-joi\/src\/([\w-]+)\//.exec(source)?.[1] ?? 'other';
      bytes[folder] = (bytes[folder] ?? 0) + 1;
    }
  });
  return bytes;
}
