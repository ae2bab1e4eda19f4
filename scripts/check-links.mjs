// Checks that each relative link in the manual leads to a file, and each #anchor to a heading.
import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

function proseOf(page) {
  return readFileSync(page, 'utf8').replace(/^ *```.*?^ *```/gms, '');
}

function linksIn(page) {
  const withoutInlineCode = proseOf(page).replace(/`[^`\n]*`/g, 'code');
  const targets = [...withoutInlineCode.matchAll(/\]\(([^)\s]+)\)/g)].map(([, target]) => target);
  return targets.filter((target) => !URL.canParse(target));
}

/** The anchors that GitHub gives to a page's headings, and those that the page sets with `<a id>`. */
function anchorsIn(page) {
  const prose = proseOf(page);
  const anchors = new Set([...prose.matchAll(/<a id="([^"]+)"/g)].map(([, id]) => id));

  for (const [, heading] of prose.matchAll(/^#+ (.+)$/gm)) {
    const withoutPunctuation = heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, '');
    const slug = withoutPunctuation.replaceAll(' ', '-');
    let anchor = slug;
    for (let repeat = 1; anchors.has(anchor); repeat++) anchor = `${slug}-${repeat}`;
    anchors.add(anchor);
  }
  return anchors;
}

function problemWith(link, page) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  if (!existsSync(target)) return 'there is no such file';
  if (anchor && !anchorsIn(target).has(anchor)) return 'there is no such heading';
  return undefined;
}

let count = 0;
for (const page of globSync(['*.md', 'docs/**/*.md'])) {
  for (const link of linksIn(page)) {
    count++;
    const problem = problemWith(link, page);
    if (!problem) continue;
    console.error(`${page} links to ${link}, but ${problem}.`);
    process.exitCode = 1;
  }
}
if (!process.exitCode) console.log(`All ${count} links resolve.`);
