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
 * The type definitions that we have found to be Joi's own, and not from `Joi.extend()`.
 *
 * A schema from `Joi.defaults()` looks like an extension. But it shares its definition with plain
 * Joi, so it is recognised once that definition is in this set.
 */
const provenStock = new WeakSet<Definition>();

/**
 * Whether a schema's type may come from `Joi.extend()`, and so may run code that is not Joi's own.
 */
export function isExtension({ $_root, type, _definition }: Schema): boolean {
  if (provenStock.has(_definition)) return false;
  const stock = definitionOf($_root, type);
  if (stock !== _definition && stock !== Object.getPrototypeOf(_definition)) return true;
  // An extension may replace a built-in type such as `string`. To detect that, search the source
  // code of `Joi.string` for an error text that only Joi's own functions contain. If a future Joi
  // changes the text, every type is treated as an extension, which is slower but still correct.
  const isStock = String(factoryOf($_root, type)).includes('does not allow arguments');
  if (isStock) provenStock.add(_definition);
  return !isStock;
}

function factoryOf(root: Root, type: string): () => Schema {
  return (root as unknown as Record<string, () => Schema>)[type];
}
