// Checks that each relative link in the manual leads to a file, and each #anchor to a heading.
// Also checks that the troubleshooting page links to every heading in a page's "Problems" section.
import { existsSync, globSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const TROUBLESHOOTING = 'docs/troubleshooting.md';

function proseOf(page) {
  return readFileSync(page, 'utf8').replace(/^ *```.*?^ *```/gms, '');
}

function linksIn(page) {
  const withoutInlineCode = proseOf(page).replace(/`[^`\n]*`/g, 'code');
  const targets = [...withoutInlineCode.matchAll(/\]\(([^)\s]+)\)/g)].map(([, target]) => target);
  return targets.filter((target) => !URL.canParse(target));
}

function slugOf(heading) {
  const withoutPunctuation = heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, '');
  return withoutPunctuation.replaceAll(' ', '-');
}

/** The anchors that GitHub gives to a page's headings, and those that the page sets with `<a id>`. */
function anchorsIn(page) {
  const prose = proseOf(page);
  const anchors = new Set([...prose.matchAll(/<a id="([^"]+)"/g)].map(([, id]) => id));

  for (const [, heading] of prose.matchAll(/^#+ (.+)$/gm)) {
    const slug = slugOf(heading);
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

/** The subheadings of each section that has the word "problems" in its own heading. */
function symptomsIn(page) {
  const sections = proseOf(page).split(/^## /m).slice(1);
  const problemSections = sections.filter((section) => /^.*problems/i.test(section));
  const subheadings = problemSections.join('').matchAll(/^### (.+)$/gm);
  return [...subheadings].map(([, heading]) => heading);
}

const listed = linksIn(TROUBLESHOOTING);
for (const page of globSync('docs/*.md')) {
  for (const symptom of symptomsIn(page)) {
    const link = `${basename(page)}#${slugOf(symptom)}`;
    if (listed.includes(link)) continue;
    console.error(`Add this link to ${TROUBLESHOOTING}: [${symptom}](${link})`);
    process.exitCode = 1;
  }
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
