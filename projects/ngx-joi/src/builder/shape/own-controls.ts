import { AbstractControl } from '@angular/forms';

/**
 * What the `controls` option has for one place in the data: a control, an object with entries for
 * some of a group's keys, or a function that returns the entry for one row of an array.
 */
export type OwnEntry = AbstractControl | OwnKeys | OwnRowFactory;
export interface OwnKeys {
  readonly [key: string]: OwnEntry | undefined;
}
export type OwnRowFactory = () => OwnEntry;

/** For each row factory, the controls that `sampleRow` has made and no row has used yet. */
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
 * Returns what the `controls` option has for each key of a group. Keys that are set to `undefined`
 * are omitted, so their controls are built from the schema.
 */
export function ownEntriesOf(entry: OwnEntry | undefined): Map<string, OwnEntry> {
  const all = isOwnKeys(entry) ? Object.entries(entry) : [];
  return new Map(all.flatMap(([key, each]) => (each ? [[key, each] as const] : [])));
}
