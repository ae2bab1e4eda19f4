import { readFileSync } from 'node:fs';

/** The TypeScript blocks of a page. One whose first line is `// name.ts` can be imported by others. */
export function examplesIn(page) {
  const blocks = readFileSync(page, 'utf8').matchAll(/^```ts\r?\n(.*?)^```/gms);
  return [...blocks].map(([, code], index) => ({
    file: /^\/\/ ([\w.-]+\.ts)\s/.exec(code)?.[1] ?? `example-${index + 1}.ts`,
    code,
  }));
}
