// Works out from a schema which controls a form needs. For each key or array row:
//
// 1. If the app has supplied its own control, use that control.
// 2. Collect every schema that may apply, from all `when()` branches and alternatives.
// 3. If an ancestor has the same schemas, the schema is recursive. Reuse the ancestor's result.
// 4. If the schemas are all arrays or all objects, repeat these steps for their rows or keys.
//    Anything else becomes one `FormControl`.

import { AbstractControl } from '@angular/forms';
import { sameItems } from '../../common/collections';
import { valueAt } from '../../common/data';
import { isResolvable, type Schema } from '../../schema/joi-internals';
import { isOwnKeys, ownEntriesOf, sampleRow, type OwnEntry, type OwnKeys } from './own-controls';
import { below, expand, type Variant } from './variants';

/**
 * Describes which controls to build for a schema. A group has `keys`, an array has `row`, and a
 * single `FormControl` has neither.
 */
export interface Shape {
  /** For a group: each key, with a description of the controls to build for that key. */
  keys?: [string, Shape][];
  /**
   * For an array: the controls to build for each row. For a recursive schema, such as a tree, this
   * may be the same object as an enclosing `Shape`.
   */
  row?: Shape;
  /** Whether the array has `single()`, and so takes a lone value as its only row. */
  isSingle?: boolean;
  /** The initial value: the schema's default, or else an empty value such as `''` or `false`. */
  start: unknown;
}

/**
 * One segment of the path from the root schema to a nested schema: an object key or an array row.
 */
interface Step {
  readonly key: string;
  readonly own: OwnEntry | undefined;
  schemas?: Schema[];
  shape?: Shape;
}

/** The placeholder for a row's index in a path, as in `items[].name`. */
const ROW = '[]';
/**
 * Joi types that say nothing about the kind of value. They are ignored when choosing between a
 * group, an array and a single control.
 */
const OPEN_TYPES = ['any', 'alternatives', 'link'];

/**
 * Works out which controls a form needs for an object schema.
 *
 * @param own The `controls` option of `joiGroup`.
 */
export function shapeOf(schema: Schema, own: OwnKeys | undefined): Shape {
  const variants = variantsAt([{ schema, levels: [{ schema }] }], []);
  if (!variants.some((each) => each.schema.$_terms.keys)) {
    throw new TypeError('joiGroup needs an object schema with keys, such as Joi.object({ … }).');
  }
  return { keys: readKeys(variants, [], own, defaultOf(variants)), start: undefined };
}

function readShape(sources: Variant[], step: Step, above: Step[]): Shape {
  const path = [...above, step];
  if (step.key === '__proto__') refuse(path, 'a FormGroup cannot hold that key');
  if (step.own instanceof AbstractControl) {
    // The app has supplied this control, so the control's value is the initial value. Inside an
    // array there is no single initial value, because the app creates a new control for each row.
    return { start: path.some(isRow) ? undefined : step.own.getRawValue() };
  }

  const variants = variantsAt(sources, path);
  const schemas = variants.map(({ schema }) => schema);
  const repeated = findRepeatedShape(schemas, path);
  if (repeated) return repeated;

  const shape: Shape = {
    start: defaultOf(variants),
    isSingle: schemas.some(({ _flags }) => _flags['single']),
  };
  step.schemas = schemas;
  step.shape = shape;

  const type = typeOf(variants);
  if (type === 'array') shape.row = readRow(variants, path);
  else if (type === 'object' && schemas.some(({ $_terms }) => $_terms.keys)) {
    shape.keys = readKeys(variants, path, step.own, shape.start);
  } else if (shape.start === undefined) shape.start = blankOf(type);
  assertOwnEntryFits(shape, path);
  return shape;
}

/**
 * Lists the schemas that may apply to one value, including all `when()` branches and alternatives,
 * without duplicates.
 */
function variantsAt(sources: Variant[], path: Step[]): Variant[] {
  const onBrokenLink = (): never => refuse(path, 'its link() leads nowhere');
  const bySchema = new Map<Schema, Variant>();
  for (const variant of sources.flatMap((source) => expand(source, onBrokenLink))) {
    if (!bySchema.has(variant.schema)) bySchema.set(variant.schema, variant);
  }
  return [...bySchema.values()];
}

/**
 * Detects a recursive schema, such as a tree whose `children` are trees. If the current schema also
 * applies to an ancestor, we reuse that ancestor's `Shape` and stop recursing.
 *
 * Throws if the schema contains itself without an array in between. An array can start empty, but a
 * group needs all its controls at once, so we would build groups forever.
 */
function findRepeatedShape(schemas: Schema[], path: Step[]): Shape | undefined {
  const { own } = path[path.length - 1];
  const index = path.findIndex(
    (step) => step.schemas && sameItems(step.schemas, schemas) && isSameKindOfEntry(step.own, own),
  );
  if (index < 0) return undefined;
  if (path.slice(index + 1).some(isRow)) return path[index].shape;
  return refuse(path.slice(0, index + 1), 'it contains itself, with no array in between');
}

/**
 * Whether the app's custom controls are the same at two levels of a recursive schema. Any two row
 * functions count as equal, because recursive code creates a new function at each level.
 */
function isSameKindOfEntry(a: OwnEntry | undefined, b: OwnEntry | undefined): boolean {
  return a === b || (typeof a === 'function' && typeof b === 'function');
}

function readKeys(
  variants: Variant[],
  path: Step[],
  own: OwnEntry | undefined,
  wholeDefault: unknown,
): [string, Shape][] {
  const sources = new Map<string, Variant[]>();
  for (const variant of variants) {
    for (const { key, schema } of variant.schema.$_terms.keys ?? []) {
      sources.set(key, [...(sources.get(key) ?? []), below(variant, schema, key)]);
    }
  }
  // The app may add a control for a key that the schema does not declare.
  const ownEntries = ownEntriesOf(own);
  for (const key of ownEntries.keys()) if (!sources.has(key)) sources.set(key, []);

  return [...sources].map(([key, each]) => {
    const entry = ownEntries.get(key);
    const shape = readShape(each, { key, own: entry }, path);
    const isOwn = entry instanceof AbstractControl;
    return [key, isOwn ? shape : withDefault(shape, valueAt(wholeDefault, key))];
  });
}

/**
 * Passes an object's default, such as `default({ w: 1 })`, down to the controls for the object's
 * keys. A value in the object's default overrides the key's own default.
 */
function withDefault(shape: Shape, start: unknown): Shape {
  if (start === undefined) return shape;
  const keys = shape.keys?.map(([key, child]): [string, Shape] => [
    key,
    withDefault(child, valueAt(start, key)),
  ]);
  return { ...shape, start, keys };
}

function readRow(variants: Variant[], path: Step[]): Shape {
  const factory = path[path.length - 1].own;
  const own = typeof factory === 'function' ? sampleRow(factory) : undefined;
  const items = variants.flatMap((variant) => {
    const { items = [], ordered } = variant.schema.$_terms;
    if (ordered?.length) refuse(path, 'ordered() gives each row a schema of its own');
    return items
      .filter((item) => item._flags['presence'] !== 'forbidden')
      .map((item) => ({ ...below(variant, item), isConditional: false }));
  });
  return readShape(items, { key: ROW, own }, path);
}

/** Returns the Joi type that all the possible schemas share, or `undefined` if they differ. */
function typeOf(variants: Variant[]): string | undefined {
  const types = new Set(variants.map(({ schema }) => schema.type));
  for (const open of OPEN_TYPES) types.delete(open);
  return types.size === 1 ? [...types][0] : undefined;
}

/**
 * Returns the schema's `default()` if it is a fixed value, to use as the control's initial value. A
 * default inside a `when()` branch or an alternative is ignored, because the control would keep
 * that value even while the branch does not apply. Joi applies such a default during validation.
 */
function defaultOf(variants: Variant[]): unknown {
  return variants
    .filter(({ isConditional }) => !isConditional)
    .map(({ schema }) => schema._flags['default'])
    .find(isLiteral);
}

function isLiteral(value: unknown): boolean {
  return !['undefined', 'function', 'symbol'].includes(typeof value) && !isResolvable(value);
}

function blankOf(type: string | undefined): unknown {
  if (type === 'string') return '';
  return type === 'boolean' ? false : null;
}

function assertOwnEntryFits({ keys, row }: Shape, path: Step[]): void {
  const { own } = path[path.length - 1];
  if (!own || (keys && isOwnKeys(own)) || (row && typeof own === 'function')) return;
  let expected = 'a control';
  if (keys) expected += ', or an object with controls for some of its keys';
  if (row) expected += ', or a function that returns the controls for one row';
  throw new TypeError(`joiGroup's option "controls" must have for "${nameOf(path)}" ${expected}.`);
}

function isRow({ key }: Step): boolean {
  return key === ROW;
}

function nameOf(path: Step[]): string {
  return path.map((step, index) => (index && !isRow(step) ? `.${step.key}` : step.key)).join('');
}

function refuse(path: Step[], reason: string): never {
  const places = path.length > 1 ? `it or for "${path[0].key}"` : `"${nameOf(path)}"`;
  throw new Error(
    `joiGroup cannot build "${nameOf(path)}": ${reason}. Pass your own control for ${places} in the option "controls".`,
  );
}
