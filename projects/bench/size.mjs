import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { gzipSync } from 'node:zlib';

const BUNDLE = 'dist/size/browser/main.js';

/**
 * The apps in `sizes/`. `alarmAt` is in gzipped kB, about 10% above the real size; raise it when a
 * feature needs the room. `unusedFolders` are folders of the library that must not reach the app.
 */
const APPS = [
  {
    name: 'validator',
    imports: '`joiValidator` alone',
    alarmAt: 28.5,
    unusedFolders: ['builder', 'display', 'server', 'submit'],
  },
  {
    name: 'messages',
    imports: 'that and `JoiFormsModule`, using only `joiError`',
    alarmAt: 40.5,
    unusedFolders: ['builder'],
  },
  { name: 'everything', imports: 'everything', alarmAt: 85, unusedFolders: [] },
];

/** Prints what each app adds to an app without the library. Returns the problems, as sentences. */
export function printSizes() {
  const without = sizeOf('without');
  const problems = [];
  console.log('\nAdded to an app, in kB: gzipped in all, and minified by folder.\n');

  for (const { name, imports, alarmAt, unusedFolders } of APPS) {
    const { gzipped, minified } = sizeOf(name);
    const added = gzipped - without.gzipped;
    const folders = Object.keys(minified)
      .sort()
      .map((folder) => `${folder} ${kB(minified[folder] - (without.minified[folder] ?? 0))}`);
    console.log(`${imports}: ${kB(added)} (${folders.join(', ')})`);

    if (added > alarmAt * 1000) {
      problems.push(`The app "${name}" gets ${kB(added)} kB, and the alarm is at ${alarmAt} kB.`);
    }
    for (const folder of unusedFolders.filter((each) => minified[each])) {
      problems.push(`The app "${name}" gets code from ${folder}/, which it does not use.`);
    }
  }
  return problems;
}

function kB(bytes) {
  return (bytes / 1000).toFixed(1);
}

/** Builds one of the apps for production, and returns its size. */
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
