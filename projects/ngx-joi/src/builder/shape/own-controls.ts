import { AbstractControl } from '@angular/forms';

/**
 * What the app may pass for one key in `joiGroup(schema, { controls })`:
 *
 * - a control, such as `tags: new FormControl([])`;
 * - for a nested group, an object, such as `address: { city: new FormControl('') }`;
 * - for an array, a function for one row, such as `items: () => ({ unit: new FormControl('') })`.
 */
export type OwnEntry = AbstractControl | OwnKeys | OwnRowFactory;
export interface OwnKeys {
  readonly [key: string]: OwnEntry | undefined;
}
export type OwnRowFactory = () => OwnEntry;

/**
 * To learn which controls an array's rows have, we call the app's row function from
 * `joiGroup(schema, { controls })` once. This map keeps the result, to use as the array's first
 * row.
 */
const unusedSamples = /* @__PURE__ */ new WeakMap<OwnRowFactory, OwnEntry>();

/**
 * Calls the app's row function once, to see which of a row's controls the app creates itself.
 * `joiGroup` builds the others from the schema.
 */
export function sampleRow(factory: OwnRowFactory): OwnEntry {
  const sample = factory();
  unusedSamples.set(factory, sample);
  return sample;
}

/**
 * Returns the app's own controls for a new array row, by calling the function that the app has
 * passed in `joiGroup(schema, { controls })`.
 */
export function makeOwnRow(factory: OwnRowFactory): OwnEntry {
  const sample = unusedSamples.get(factory);
  unusedSamples.delete(factory);
  return sample ?? factory();
}

export function isOwnKeys(entry: OwnEntry | undefined): entry is OwnKeys {
  return !!entry && typeof entry === 'object' && !(entry instanceof AbstractControl);
}

/**
 * Returns the entries of `joiGroup`'s `controls` option for one group, by key. An entry that is
 * `undefined` is skipped, so that key's control is built from the schema.
 */
export function ownEntriesOf(entry: OwnEntry | undefined): Map<string, OwnEntry> {
  const all = isOwnKeys(entry) ? Object.entries(entry) : [];
  return new Map(all.flatMap(([key, each]) => (each ? [[key, each] as const] : [])));
}
