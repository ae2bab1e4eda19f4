import { FormArray, type AbstractControl } from '@angular/forms';
import { valueAt } from '../../common/data';
import type { Key } from '../../common/field';
import { sameContent } from '../../common/snapshot';
import { existingStateOf } from '../../controls/control-state';
import { isBlank } from '../../schema/rules/blanks';
import { startOf } from '../controls/arguments';

/**
 * A record, or one part of it, as it was loaded. The form is compared with this to find the user's
 * edits. It is made from the record and the schema's defaults, never from the controls' values, and
 * it never changes.
 */
export interface Baseline {
  /** The record's value for this part, or `undefined` if the record lacks the key. */
  readonly stored: unknown;
  /**
   * The value that `load` gives the controls. It is `stored`, with each missing key filled in with
   * the schema's default or an empty value.
   */
  readonly shown: unknown;
  /** The baseline of the enclosing object or array. The record itself has none. */
  readonly parent?: Baseline;
  /** This part's key or index in the parent. */
  readonly key?: Key;
}

/** The `Baseline` of a control that has no value in the loaded record. */
export const ABSENT: Baseline = { stored: undefined, shown: undefined };

/** Returns the part of the loaded record that belongs to the child `key` of a group or array. */
export function partOf(control: AbstractControl, parent: Baseline, key: Key): Baseline {
  const shown = shownBy(control, parent);
  const stored = parent.stored === undefined && hasWholeDefault(control) ? shown : parent.stored;
  return { stored: childOf(stored, key), shown: childOf(shown, key), parent, key };
}

/**
 * Returns the value that the control holds while it is unedited. If neither the record nor the
 * schema gives a value, as for a control from the `controls` option, this is its initial value.
 */
export function shownBy(control: AbstractControl, { shown }: Baseline): unknown {
  return shown === undefined ? startOf(control) : shown;
}

/**
 * Whether one default covers all of the control's children, as in `object().default({ w: 1, h: 2
 * })`. If the user edits `w`, Joi no longer applies the default, so `h` must be sent with it. The
 * children therefore treat the default as if the record had contained it.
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
 * Whether a control's value is the same as a loaded one. An input may give back what it shows in
 * another type: `''` for `null`, a `Date` for an ISO string, or `'5'` for `5`. That is not an edit.
 */
export function looksAlike(value: unknown, loaded: unknown): boolean {
  if (isBlank(value) || isBlank(loaded)) return isBlank(value) && isBlank(loaded);
  if (value instanceof Date) return +value === +new Date(loaded as string);
  if (typeof loaded === 'number' && value === `${loaded}`) return true;
  return sameContent(value, loaded);
}
