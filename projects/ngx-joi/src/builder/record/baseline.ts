import { FormArray, type AbstractControl } from '@angular/forms';
import { isBlank, valueAt } from '../../common/data';
import type { Key } from '../../common/field';
import { sameContent } from '../../common/snapshot';
import { existingStateOf } from '../../controls/control-state';
import { startOf } from '../controls/arguments';

/**
 * An unchanging copy of the record that was passed to `load`, or of one part of that record. We
 * find the user's edits by comparing the form with this copy. It is built from the record and the
 * schema's defaults, never from the controls' values.
 */
export interface Baseline {
  /** What the loaded record has for this control, or `undefined` if the record lacks the key. */
  readonly stored: unknown;
  /**
   * The value that we put into the controls. It is the loaded value, with each missing key filled
   * in with the schema's default or an empty value.
   */
  readonly shown: unknown;
  /** The loaded data of the enclosing group or array. It is `undefined` at the top level. */
  readonly parent?: Baseline;
  /** The key or index of this value in the enclosing object or array of the loaded record. */
  readonly key?: Key;
}

/** What we remember as a control's loaded value if the data passed to `form.load()` lacks its key. */
export const ABSENT: Baseline = { stored: undefined, shown: undefined };

/** Returns the part of the loaded record that belongs to the child `key` of a group or array. */
export function partOf(control: AbstractControl, parent: Baseline, key: Key): Baseline {
  const shown = shownBy(control, parent);
  const stored = parent.stored === undefined && hasWholeDefault(control) ? shown : parent.stored;
  return { stored: childOf(stored, key), shown: childOf(shown, key), parent, key };
}

/**
 * Returns the value that the control was given by `form.load(record)`. If the record had no such
 * key and the schema has no default, returns the control's initial value.
 */
export function shownBy(control: AbstractControl, { shown }: Baseline): unknown {
  return shown === undefined ? startOf(control) : shown;
}

/**
 * Whether the control is an array, or a group with a default for the whole object, such as
 * `object().default({ w: 1, h: 2 })`.
 *
 * A save must include all of such a value. If we sent only the edited `w`, Joi would not add `h`.
 */
function hasWholeDefault(control: AbstractControl): boolean {
  return control instanceof FormArray || !!existingStateOf(control)?.holdsDefault;
}

function childOf(value: unknown, key: Key): unknown {
  if (typeof key === 'string') return valueAt(value, key);
  // Under `array().single()`, a lone value is the only row.
  return (Array.isArray(value) ? (value as unknown[]) : [value])[key];
}

/**
 * Whether a control's value equals a loaded value, ignoring differences of type that an input
 * introduces without any edit. So `''` equals `null`, a `Date` equals its ISO string, and `'5'`
 * equals `5`.
 */
export function looksAlike(value: unknown, loaded: unknown): boolean {
  if (isBlank(value) || isBlank(loaded)) return isBlank(value) && isBlank(loaded);
  if (value instanceof Date) return +value === +new Date(loaded as string);
  if (typeof loaded === 'number' && value === `${loaded}`) return true;
  return sameContent(value, loaded);
}
