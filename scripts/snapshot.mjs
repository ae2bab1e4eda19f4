import { existsSync, readFileSync, writeFileSync } from 'node:fs';

export const isUpdating = process.argv.includes('--update');
export const UPDATE_DOCS = 'npm run update:docs';

/** Fails if a checked-in file differs from `content`. With `--update`, writes it instead. */
export function matchSnapshot(file, content, updateCommand) {
  if (isUpdating) return writeFileSync(file, content);
  const stored = existsSync(file) ? readFileSync(file, 'utf8').replaceAll('\r\n', '\n') : '';
  if (stored === content) return;
  const [before, after] = [stored, content].map((text) => text.split('\n'));
  for (const line of before) if (!after.includes(line)) console.error(`- ${line}`);
  for (const line of after) if (!before.includes(line)) console.error(`+ ${line}`);
  console.error(`${file} is out of date. If the change is meant, run: ${updateCommand}`);
  process.exitCode = 1;
}
