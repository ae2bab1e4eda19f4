import { isObject, remember } from '../../common/collections';
import { isRef, isSchema, isTemplate, type Schema } from '../joi-internals';
import { isExtension } from '../../workarounds/stock-types';

/**
 * Matches the parts of a schema's internal `$_terms` that do not affect synchronous validation,
 * such as notes and examples. They are ignored when deciding whether a result can be cached.
 */
const INERT = /^(_|alterations|examples|externals|metas|notes|tags)/;

const reaches = new WeakMap<Schema, number>();

/**
 * Whether a schema's result depends only on the value that it validates, so that it can be cached.
 * That is false if the schema refers to a value outside it or to the context, or runs the app's
 * code.
 */
export function isSelfContained(part: unknown): boolean {
  return (reaches.get(part as Schema) ?? reachOf(part, new Set())) <= 0;
}

/**
 * Returns how far outside its own value a schema reads: 0 for no references, 1 for a sibling as in
 * `Joi.ref('a')`, 2 for a sibling of the parent, and `Infinity` if the schema could read anything.
 */
function reachOf(part: unknown, seen: Set<unknown>): number {
  if (typeof part === 'function') {
    return 'wrapped' in part ? reachOf(part.wrapped, seen) : Infinity;
  }
  if (!isObject(part)) return 0;
  if (isSchema(part)) return remember(reaches, part, () => reachOfSchema(part));
  if (isTemplate(part)) return part._functions ? Infinity : reachOf(part.refs(), seen);
  if (isRef(part)) {
    if (part.adjust || part.type === 'global' || part.ancestor === 'root') return Infinity;
    return part.type === 'local' ? 0 : part.ancestor;
  }
  if (seen.has(part)) return 0;
  seen.add(part);
  return Object.values(part).reduce((most: number, each) => Math.max(most, reachOf(each, seen)), 0);
}

function reachOfSchema(schema: Schema): number {
  if (schema.type === 'link' || isExtension(schema)) return Infinity;
  const own: unknown[] = [schema._flags, schema._preferences];
  const below: unknown[] = [];
  own.push(schema._valids?.values(), schema._invalids?.values());
  for (const { name, args, message } of schema._rules) {
    if (args?.['date'] === 'now') return Infinity;
    // A schema that contains a function cannot be cached, because the function could read anything.
    // The class in `instance(SomeClass)` is harmless, because Joi never calls it.
    own.push(message, name === 'instance' ? null : args);
  }
  for (const [name, term] of Object.entries(schema.$_terms)) {
    if (/^(keys|items|ordered)$/.test(name)) below.push(term);
    else if (!INERT.test(name)) own.push(term);
  }
  return Math.max(reachOf(own, new Set()), reachOf(below, new Set()) - 1);
}
