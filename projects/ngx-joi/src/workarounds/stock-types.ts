import type { Root } from 'joi';
import { remember } from '../common/collections';
import type { Definition, Schema } from '../schema/joi-internals';

const TYPES = /^(alternatives|any|array|boolean|date|function|link|number|object|string|symbol)$/;

const definitions = new WeakMap<Root, Map<string, Definition>>();

/** The definition of a built-in type, such as `string`, in a Joi instance. */
export function definitionOf(root: Root, type: string): Definition | undefined {
  if (!TYPES.test(type)) return undefined;
  const known = remember(definitions, root, () => new Map<string, Definition>());
  return remember(known, type, () => factoryOf(root, type).call(root)._definition);
}

/**
 * The definitions that are known to be Joi's own. A negative answer is not cached: an instance from
 * `Joi.defaults()` looks like an extension, though it shares these definitions with the plain Joi.
 */
const provenStock = new WeakSet<Definition>();

/** Whether the schema may run code that is not Joi's own. */
export function isExtension({ $_root, type, _definition }: Schema): boolean {
  if (provenStock.has(_definition)) return false;
  const stock = definitionOf($_root, type);
  if (stock !== _definition && stock !== Object.getPrototypeOf(_definition)) return true;
  // An extension may reuse a built-in type's name, so the name proves nothing. Joi's own factories
  // contain this assertion text. If Joi rewords it, every type counts as an extension, which is
  // slower but still correct.
  const isStock = String(factoryOf($_root, type)).includes('does not allow arguments');
  if (isStock) provenStock.add(_definition);
  return !isStock;
}

function factoryOf(root: Root, type: string): () => Schema {
  return (root as unknown as Record<string, () => Schema>)[type];
}
