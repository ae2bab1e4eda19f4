import { AbstractControl } from '@angular/forms';

/**
 * One entry in `joiGroup`'s `controls` option. It is one of:
 *
 * - a control, to use instead of building one from the schema;
 * - for a group, an object with an entry for some of the group's keys;
 * - for an array, a function that returns the entry for one row.
 */
export type OwnEntry = AbstractControl | OwnKeys | OwnRowFactory;
export interface OwnKeys {
  readonly [key: string]: OwnEntry | undefined;
}
export type OwnRowFactory = () => OwnEntry;

/**
 * The `controls` option may have a function that creates the controls of an array row. We call that
 * function once just to inspect its result. This map keeps the result for the first real row.
 */
const unusedSamples = /* @__PURE__ */ new WeakMap<OwnRowFactory, OwnEntry>();

/**
 * Calls a row factory from the `controls` option, to see which keys it makes controls for. The
 * result is kept and used for the first real row.
 */
export function sampleRow(factory: OwnRowFactory): OwnEntry {
  const sample = factory();
  unusedSamples.set(factory, sample);
  return sample;
}

/** Returns the controls for a new row from a row factory in the `controls` option. */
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
