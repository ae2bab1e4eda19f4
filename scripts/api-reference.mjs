// Generates the API reference from the JSDoc with TypeDoc, and compares it with docs/api/.
// It also fails if an export, option or member has no JSDoc.
import { globSync, mkdirSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Application, Converter, ReflectionKind } from 'typedoc';
import ts from 'typescript';
import { isUpdating, matchSnapshot, UPDATE_DOCS } from './snapshot.mjs';

const REFERENCE = 'docs/api';
const GENERATED = 'out-tsc/api';
const JOI_GROUP_METHODS = 'Loads';
const FIRST_LINE = `<!-- Generated from the JSDoc. Do not edit: run \`${UPDATE_DOCS}\`. -->`;

/**
 * Lists the exports of both entry points on one index page. Exports that exist only for Angular's
 * compiler are left out.
 */
function mergeEntryPoints({ project }) {
  for (const entryPoint of project.getChildrenByKind(ReflectionKind.Module)) {
    project.mergeReflections(entryPoint, project);
  }
  const forCompiler = project.children.filter(({ name }) => name.startsWith('ɵ'));
  for (const reflection of forCompiler) project.removeReflection(reflection);
}

/** Removes what only Angular calls: the lifecycle hooks, and constructors without parameters. */
function removeAngularHooks({ project }) {
  const isHook = ({ name }) => /^ng[A-Z]/.test(name);
  const isBareConstructor = ({ name, signatures }) =>
    name === 'constructor' && !signatures[0].parameters?.length;

  for (const member of project.getReflectionsByKind(ReflectionKind.ClassMember)) {
    if (isHook(member) || isBareConstructor(member)) project.removeReflection(member);
  }
}

/**
 * Removes the definition of the `JoiGroup` type from its page, because it consists of names that
 * are not exported.
 */
function removeJoiGroupType({ project }) {
  const joiGroup = project.getChildByName('JoiGroup');
  project.removeTypeReflections(joiGroup.type);
  delete joiGroup.type;
}

/**
 * `JoiGroup` is a conditional type, in which TypeDoc finds no members. So this converts the unexported
 * interface that declares its methods, and lists those methods on the page of `JoiGroup`.
 */
function addJoiGroupMethods(context, reflection) {
  if (reflection.name !== 'JoiGroup') return;
  const [alias] = context.getSymbolFromReflection(reflection).declarations;
  const { statements } = alias.getSourceFile();
  const declaration = statements.find(({ name }) => name?.text === JOI_GROUP_METHODS);
  if (!declaration) throw new Error(`There is no interface ${JOI_GROUP_METHODS} beside JoiGroup.`);

  // Show `JoiGroup` as an interface, because TypeDoc lists methods only on an interface's page.
  reflection.kind = ReflectionKind.Interface;
  const members = context.checker.getTypeAtLocation(declaration).getProperties();
  for (const method of members.filter(({ flags }) => flags & ts.SymbolFlags.Method)) {
    context.converter.convertSymbol(context.withScope(reflection), method);
  }
}

async function generate() {
  const app = await Application.bootstrapWithPlugins({ options: 'typedoc.json', out: GENERATED });
  app.converter.on(Converter.EVENT_CREATE_DECLARATION, addJoiGroupMethods);
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, mergeEntryPoints);
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, removeAngularHooks);
  app.converter.on(Converter.EVENT_RESOLVE_BEGIN, removeJoiGroupType);
  const project = await app.convert();
  if (!project) throw new Error('TypeDoc could not read the library.');

  app.validate(project);
  await app.generateOutputs(project);
  if (app.logger.hasErrors() || app.logger.hasWarnings()) process.exitCode = 1;
}

function compareWithReference() {
  if (isUpdating) rmSync(REFERENCE, { recursive: true, force: true });
  const pages = globSync('**/*.md', { cwd: GENERATED });
  for (const page of pages) {
    const file = join(REFERENCE, page);
    if (isUpdating) mkdirSync(dirname(file), { recursive: true });
    const content = readFileSync(join(GENERATED, page), 'utf8');
    matchSnapshot(file, `${FIRST_LINE}\n\n${content}`, UPDATE_DOCS);
  }

  const leftOver = globSync('**/*.md', { cwd: REFERENCE }).filter((page) => !pages.includes(page));
  for (const page of leftOver) {
    console.error(
      `${join(REFERENCE, page)} describes no export. To remove it, run: ${UPDATE_DOCS}`,
    );
    process.exitCode = 1;
  }
}

await generate();
compareWithReference();
