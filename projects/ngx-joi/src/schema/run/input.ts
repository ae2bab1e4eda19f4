import { isObject } from '../../common/collections';
import { isBlank } from '../../common/data';
import type { Blanks, Field, Key } from '../../common/field';
import { copyOf, declared, type Schema } from '../joi-internals';
import { cacheOf } from '../reuse/cache';
import { allowedBlank, trimBlank } from '../rules/blanks';
import type { Visit } from '../visit';

/**
 * Builds the value to give Joi from a control and its descendants. Empty fields (`''` or `null`)
 * are left out, except those whose schema has `allow('')` or `allow(null)`.
 *
 * This is only a first guess. An `allow('')` may be hidden inside a `when()`, which Joi resolves
 * only while it validates. If we guess wrong, we correct the value and run Joi again.
 */
export function guessInput(field: Field, schema: Schema | undefined, blanks: Blanks): unknown {
  const cache = cacheOf(field);
  if (cache.guessedFor !== (schema ?? null)) {
    cache.guessedFor = schema ?? null;
    cache.own = build(field, schema, blanks);
    const standIn = field.overlay?.standIn(cache.own, () => true, blanks);
    cache.guess = standIn ? standIn.value : cache.own;
  }
  return cache.guess;
}

function build(field: Field, schema: Schema | undefined, blanks: Blanks): unknown {
  if (field.kind === 'array') {
    const item = schema?.$_terms.items?.length === 1 ? schema.$_terms.items[0] : undefined;
    // An empty field becomes `undefined`, but an empty row must stay `''` or `null`. For
    // `undefined`, Joi would only report a sparse array, and would never run the row's schema.
    const visitsBlanks = blanks !== 'keep' && !schema?._flags['sparse'];
    return field.children.map((row) => {
      const input = guessInput(row, item, blanks);
      return input === undefined && visitsBlanks ? (row.value ?? null) : input;
    });
  }
  if (field.kind === 'group') {
    // If a control has a name such as `constructor`, use an object without a prototype. Otherwise,
    // when the control is empty and its key is left out, Joi would read the inherited property.
    const shadows = field.children.some(({ key }) => key in Object.prototype);
    const group = (shadows ? Object.create(null) : {}) as Record<string, unknown>;
    Object.assign(group, field.overlay?.hiddenInput(field));
    for (const child of field.children) {
      const input = guessInput(child, declared(schema, child.key), blanks);
      if (input !== undefined) group[child.key] = input;
    }
    return group;
  }
  if (blanks === 'keep') return field.value;
  const value = trimBlank(field.value, schema);
  return isBlank(value) ? allowedBlank(schema, value, blanks) : value;
}

/**
 * Applies all the corrections that were recorded while Joi validated an object or array, such as
 * "leave out the empty `phone`". Returns a corrected copy of the value, or the original if there
 * are no corrections.
 */
export function inputOf({ validated, parts, corrections }: Visit, children: Visit[]): unknown {
  if (!isObject(validated)) return validated;
  let input = validated;
  const put = (key: Key, value: unknown): void => {
    if (Object.is(input[key], value)) return;
    const isList = Array.isArray(validated);
    if (input === validated) input = isList ? (validated.slice() as never) : copyOf(validated);
    if (value === undefined && !isList) delete input[key];
    else input[key] = value;
  };
  for (const child of children) {
    if (!Object.is(child.corrected, child.received)) put(child.field.key, child.corrected);
  }
  for (const part of parts) {
    if (Object.is(part.corrected, part.validated)) continue;
    if (part.isBranch) input = part.corrected as typeof validated;
    // Check that this key still leads to the value that Joi validated. After `rename()` or `sort()`
    // it may not, and we would overwrite the wrong property.
    else if (Object.is(validated[part.key as Key], part.validated)) {
      put(part.key as Key, part.corrected);
    }
  }
  for (const [key, value] of corrections) put(key, value);
  return input;
}
