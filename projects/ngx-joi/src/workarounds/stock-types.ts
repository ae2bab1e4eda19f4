import type { Root } from 'joi';
import { remember } from '../common/collections';
import type { Definition, Schema } from '../schema/joi-internals';

const TYPES = /^(alternatives|any|array|boolean|date|function|link|number|object|string|symbol)$/;

const definitions = new WeakMap<Root, Map<string, Definition>>();

/** How a Joi instance defines one of the types that Joi comes with. */
export function definitionOf(root: Root, type: string): Definition | undefined {
  if (!TYPES.test(type)) return undefined;
  const known = remember(definitions, root, () => new Map<string, Definition>());
  return remember(known, type, () => factoryOf(root, type).call(root)._definition);
}

/** The opposite is not kept: `Joi.defaults()` has these definitions behind factories of its own. */
const provenStock = new WeakSet<Definition>();

/** Whether the schema may run code that is not Joi's own. */
export function isExtension({ $_root, type, _definition }: Schema): boolean {
  if (provenStock.has(_definition)) return false;
  const stock = definitionOf($_root, type);
  if (stock !== _definition && stock !== Object.getPrototypeOf(_definition)) return true;
  // An extension may take a stock type's name, and then only the factory gives it away. Should
  // Joi reword this assertion, every type counts as an extension: slower, but still right.
  const isStock = String(factoryOf($_root, type)).includes('does not allow arguments');
  if (isStock) provenStock.add(_definition);
  return !isStock;
}

function factoryOf(root: Root, type: string): () => Schema {
  return (root as unknown as Record<string, () => Schema>)[type];
}
