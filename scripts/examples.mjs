import { readFileSync } from 'node:fs';

/** The TypeScript blocks of a page. A block whose first line is `// name.ts` can be imported by the others. */
export function examplesIn(page) {
  return typeScriptBlocks(readFileSync(page, 'utf8'));
}

/** The TypeScript blocks in the JSDoc of a source file. */
export function jsDocExamplesIn(file) {
  const comments = readFileSync(file, 'utf8').match(/^ *\/\*\*.*?\*\//gms) ?? [];
  const withoutAsterisks = comments.join('\n').replace(/^ *\* ?/gm, '');
  return typeScriptBlocks(withoutAsterisks);
}

function typeScriptBlocks(markdown) {
  const blocks = markdown.matchAll(/^```ts\r?\n(.*?)^```/gms);
  return [...blocks].map(([, code], index) => ({
    file: /^\/\/ ([\w.-]+\.ts)\s/.exec(code)?.[1] ?? `example-${index + 1}.ts`,
    code,
  }));
}
