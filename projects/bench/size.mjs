import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';

/** The gzipped bytes of one of the apps in `sizes/`, in a production build. */
export function gzippedSize(app) {
  const options = [`--browser=projects/bench/sizes/${app}.ts`, '--output-path=dist/size'];
  execFileSync(process.execPath, [
    'node_modules/@angular/cli/bin/ng.js',
    'build',
    'bench',
    '-c',
    'size',
    ...options,
  ]);
  return gzipSync(readFileSync('dist/size/browser/main.js')).length;
}
