// Compares the built package's typings, selectors and inputs with the checked-in report.
import { globSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import ts from 'typescript';
import { matchSnapshot } from './snapshot.mjs';

const UPDATE_COMMAND = 'npm run check:api -- --update';

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });
const withoutHash = (text) => text.replace(/(catalogue)-[\w-]{8}/g, '$1');

function publicPartOf(node) {
  const isHidden =
    ts.isClassElement(node) &&
    ts.getCombinedModifierFlags(node) & ts.ModifierFlags.NonPublicAccessibilityModifier;
  return isHidden ? undefined : ts.visitEachChild(node, publicPartOf, undefined);
}

function section(file) {
  const source = ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest);
  const code = printer.printFile(publicPartOf(source));
  return withoutHash(`## ${basename(file)}\n\n\`\`\`ts\n${code}\`\`\`\n`);
}

const sections = globSync('dist/ngx-joi/types/*.d.ts').sort().reverse().map(section);
matchSnapshot(
  'projects/ngx-joi/api-report.md',
  [
    `<!-- Generated from the build. Do not edit: run \`${UPDATE_COMMAND}\`. -->\n`,
    '# Public API\n\nApps rely on every line below, so a change to one may be a breaking change.\n',
    ...sections,
  ].join('\n'),
  UPDATE_COMMAND,
);
