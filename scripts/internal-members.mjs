import { readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import ts from 'typescript';

/**
 * The declarations of the members that nothing outside the library can see, by name. A name that
 * may mean anything else, even in a single place, is not among them.
 */
export function internalMembers({ project, typings, bundles }) {
  const { config } = ts.readConfigFile(project, ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, dirname(project));
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const source = fileNames.flatMap((file) => nodesIn(program.getSourceFile(file)));

  const kept = new Set([
    ...namesOf(typings.flatMap(nodesInFile).filter(declaresMember)),
    ...namesOf(bundles.flatMap(nodesInFile).filter(isForAngular)),
    ...source.flatMap((node) => foreignUse(node, checker) ?? []),
    // A text may be used as a key, as in `'result' in target`.
    ...source.filter(isTextAtRunTime).map(({ text }) => text),
  ]);
  const isInternal = (node) => node.name?.text && !kept.has(node.name.text) && isOurs(node);
  return Map.groupBy(source.filter(declaresMember).filter(isInternal), ({ name }) => name.text);
}

/** The class that alone has a member, if it inherits none that the member could clash with. */
export function soleOwnerOf([declaration, ...others]) {
  const isPrivate = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Private;
  const owner = isPrivate && !others.length && ts.findAncestor(declaration, ts.isClassLike);
  const inherits = ({ token }) => token === ts.SyntaxKind.ExtendsKeyword;
  return owner && !owner.heritageClauses?.some(inherits) ? owner : undefined;
}

/** The name of the member that a node reads or writes, unless that is known to be one of ours. */
function foreignUse(node, checker) {
  const [type, name] = useOf(node, checker) ?? [];
  if (!name?.text) return undefined;
  const declarations = type?.getNonNullableType().getProperty(name.text)?.declarations;
  return declarations?.every(isOurs) ? undefined : name.text;
}

function useOf(node, checker) {
  const { parent, name } = node;
  if (ts.isPropertyAccessExpression(node)) {
    return [checker.getTypeAtLocation(node.expression), name];
  }
  if (parent && ts.isObjectBindingPattern(parent)) {
    return [checker.getTypeAtLocation(parent), node.propertyName ?? name];
  }
  if (parent && ts.isObjectLiteralExpression(parent)) {
    return [checker.getContextualType(parent), name];
  }
  return undefined;
}

/** Not where we only describe what is another library's: in `internals.ts`, or in a cast. */
function isOurs(declaration) {
  const { isDeclarationFile, fileName } = declaration.getSourceFile();
  const isCast = ts.findAncestor(declaration, ts.isAsExpression);
  return !isDeclarationFile && !fileName.endsWith('/internals.ts') && !isCast;
}

/** A key in what Angular's compiler has written for its linker, such as `isInline`. */
function isForAngular(node) {
  const isDeclaration = (each) =>
    ts.isCallExpression(each) && /^ɵɵ/.test(each.expression.name?.text);
  return ts.isPropertyAssignment(node) && !!ts.findAncestor(node, isDeclaration);
}

function isTextAtRunTime(node) {
  return ts.isStringLiteralLike(node) && !ts.isLiteralTypeNode(node.parent);
}

function declaresMember(node) {
  return (
    ts.isClassElement(node) ||
    ts.isTypeElement(node) ||
    ts.isParameterPropertyDeclaration(node, node.parent)
  );
}

function namesOf(nodes) {
  return nodes.flatMap(({ name }) => name?.text ?? []);
}

function nodesInFile(file) {
  return nodesIn(
    ts.createSourceFile(file, readFileSync(file, 'utf8'), ts.ScriptTarget.Latest, true),
  );
}

function nodesIn(node, all = []) {
  all.push(node);
  node.forEachChild((child) => void nodesIn(child, all));
  return all;
}
