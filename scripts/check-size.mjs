// Fails if the library adds more to a production build, or has more source, than its budget allows.
import { globSync, readFileSync } from 'node:fs';
import { printSizes } from '../projects/bench/size.mjs';

const MOST_LINES = 10_420;

const lines = globSync('projects/ngx-joi/src/**/*.ts', { exclude: ['**/*.spec.ts', '**/testing'] })
  .map((file) => readFileSync(file, 'utf8').split('\n').length - 1)
  .reduce((all, each) => all + each);
console.log(`Source, without tests: ${lines} lines of at most ${MOST_LINES}`);

if (!printSizes() || lines > MOST_LINES) throw new Error('The library is over its size budget.');
