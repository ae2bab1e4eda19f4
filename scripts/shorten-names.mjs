// Gives the built package's internal members short names. An app's minifier cannot, as it does not
// know which ones are internal. The source maps keep the source as it is written.
import { globSync } from 'node:fs';
import { build } from 'esbuild';
import { internalMembers, soleOwnerOf } from './internal-members.mjs';

const DIST = 'dist/ngx-joi';
/** Each class takes its private names from these, the commonest letters in code. */
const LETTERS = 'etnriosaclduhpf';

const bundles = globSync(`${DIST}/fesm2022/*.mjs`);
const members = internalMembers({
  project: 'projects/ngx-joi/tsconfig.lib.json',
  typings: globSync(`${DIST}/types/*.d.ts`),
  bundles,
});

const privateNames = {};
for (const [owner, own] of Map.groupBy(members, ([, declarations]) => soleOwnerOf(declarations))) {
  if (!owner) continue;
  own.slice(0, LETTERS.length).forEach(([name], i) => (privateNames[name] = LETTERS[i]));
}

const options = {
  entryPoints: bundles,
  outdir: `${DIST}/fesm2022`,
  outExtension: { '.js': '.mjs' },
  allowOverwrite: true,
  mangleProps: new RegExp(`^(${[...members.keys()].join('|')})$`),
};
// The other names are picked for minified code, as an app will have it, where they compress best.
const trial = await build({ ...options, mangleCache: privateNames, minify: true, write: false });
await build({ ...options, mangleCache: trial.mangleCache, charset: 'utf8', sourcemap: true });
