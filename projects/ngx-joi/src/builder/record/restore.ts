import { FormArray, type AbstractControl } from '@angular/forms';
import { attemptAll } from '../../common/attempt-all';
import { arrayOrEmpty, isBlank, valueAt } from '../../common/data';
import { entriesOf, kindOf } from '../../controls/traversal';
import { takesAnyData, writeData, type LoadOptions } from '../controls/arguments';
import { looksAlike } from './baseline';

/**
 * How often `restoreValues` repeats at most. A chain of dependent fields needs one round per level:
 * restoring `country` may clear `city`, and restoring `city` may clear `district`.
 */
const MOST_ROUNDS = 10;

/**
 * Writes a record's values to a group again if the app's subscribers overwrote them during the
 * load. For example, a subscriber of `country` clears `city`. If `data` has no value for a control,
 * the subscriber's value stays.
 *
 * A restored control emits, so that its own subscribers see its final value. They may overwrite
 * another control in turn, so this repeats. The last round emits nothing, which ends any cycle.
 *
 * @param beforeValidation Called in each round that has restored something.
 */
export function restoreValues(
  group: AbstractControl,
  data: unknown,
  beforeValidation?: () => void,
): void {
  // `attemptAll` runs each yielded step even if an earlier step has thrown. So a validator that
  // throws cannot stop us from restoring the remaining values.
  function* validations(): Generator<() => void> {
    for (let round = 1; round <= MOST_ROUNDS; round++) {
      const emitEvent = round < MOST_ROUNDS;
      if (!restoreChildren(group, data, { onlySelf: true, emitEvent })) return;
      beforeValidation?.();
      yield () => group.updateValueAndValidity({ emitEvent });
    }
  }
  attemptAll(validations());
}

/**
 * Sets each child control to its value in `data`, if a subscriber has overwritten that value.
 * Returns whether any child was set.
 */
function restoreChildren(parent: AbstractControl, data: unknown, options: LoadOptions): boolean {
  const rows = arrayOrEmpty(data);
  let isRestored = false;
  for (const [key, child] of entriesOf(parent)) {
    const value = typeof key === 'string' ? valueAt(data, key) : rows[key];
    if (!isBlank(value) && restore(child, value, options)) isRestored = true;
  }
  return isRestored;
}

function restore(control: AbstractControl, value: unknown, options: LoadOptions): boolean {
  if (kindOf(control) === 'value') {
    if (control.value === value || looksAlike(control.value, value)) return false;
    control.setValue(value, options);
    return true;
  }

  const lacksRows =
    control instanceof FormArray && Array.isArray(value) && control.length < value.length;
  if (lacksRows && takesAnyData(control)) {
    writeData(control, 'reset', value, options);
    return true;
  }

  const isRestored = restoreChildren(control, value, options);
  if (isRestored) control.updateValueAndValidity(options);
  return isRestored;
}
