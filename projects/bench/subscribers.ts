import type { AbstractControl, FormGroup } from '@angular/forms';
import { joiValidator } from 'ngx-joi';
import { bookingsSchema } from './schema';
import { bookings, INVALID, TEXTS } from './cases';
import { controlsOf, typist } from './subjects';
import { sample, type Sampler } from './timing';

export type Change = 'keystroke' | 'patchValue';

/**
 * Subscribes to every control's `valueChanges`, and reads the control's status each time. An
 * autosave would do the same.
 */
function subscribeToAll(control: AbstractControl): void {
  control.valueChanges.subscribe(() => control.valid);
  Object.values((control as Partial<FormGroup>).controls ?? {}).forEach(subscribeToAll);
}

/**
 * Measures a change to a valid form: either a keystroke in one field, or a `patchValue` of every
 * field.
 */
export function changing(change: Change, rows: number, hasSubscribers: boolean): Sampler {
  const values = [1, 2].map((first) => bookings(rows, INVALID.none, first));
  const form = controlsOf(values[0], joiValidator(bookingsSchema));
  if (hasSubscribers) subscribeToAll(form);
  const email = form.get(['rows', rows >> 1, 'email']) as AbstractControl;
  const acts = {
    keystroke: typist({ texts: TEXTS.valid, isValid: true }, (text) => {
      email.setValue(text);
      return form.valid;
    }),
    patchValue: () => {
      form.patchValue(values.reverse()[0]);
      return form.valid;
    },
  };
  return () => sample(acts[change], true);
}
