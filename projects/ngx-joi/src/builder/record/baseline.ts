import { FormArray, type AbstractControl } from '@angular/forms';
import { valueAt } from '../../common/data';
import type { Key } from '../../common/field';
import { sameContent } from '../../common/snapshot';
import { existingStateOf } from '../../controls/control-state';
import { isBlank } from '../../schema/rules/blanks';
import { startOf } from '../controls/arguments';

/**
 * A record, or one part of it, as it was loaded. Edits are measured against the baseline.
 * It is made from the record and the schema's defaults, never from what the controls hold, and it
 * never changes.
 */
export interface Baseline {
  /** What the record has here. It is `undefined` if the record lacks this key. */
  readonly stored: unknown;
  /** What the controls show for it: `stored`, with a default or a blank for each key that it lacks. */
  readonly shown: unknown;
  /** The baseline of the enclosing object or array. The record itself has none. */
  readonly parent?: Baseline;
  /** This part's key or index in the parent. */
  readonly key?: Key;
}

/** For a control that the record has nothing for. */
export const ABSENT: Baseline = { stored: undefined, shown: undefined };

/** The baseline of one child of a group or array. */
export function partOf(control: AbstractControl, parent: Baseline, key: Key): Baseline {
  const shown = shownBy(control, parent);
  const stored = parent.stored === undefined && hasWholeDefault(control) ? shown : parent.stored;
  return { stored: childOf(stored, key), shown: childOf(shown, key), parent, key };
}

/** What the control shows while it is unedited. The schema has no default for the app's own controls. */
export function shownBy(control: AbstractControl, { shown }: Baseline): unknown {
  return shown === undefined ? startOf(control) : shown;
}

/**
 * Whether one default covers all of the control's children, as in `object().default({ w: 1, h: 2 })`.
 * When the user edits `w`, then `h` has to be sent too. So the children treat the default as stored.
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
