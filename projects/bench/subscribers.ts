import type { AbstractControl, FormGroup } from '@angular/forms';
import { joiValidator } from 'ngx-joi';
import { bookingsSchema } from './schema';
import { bookings, INVALID, TEXTS } from './cases';
import { controlsOf, typist } from './subjects';
import { sample, type Sampler } from './timing';

export type Change = 'keystroke' | 'patchValue';

/** Has every control read its status whenever it emits a value, as an autosave would. */
function subscribeToAll(control: AbstractControl): void {
  control.valueChanges.subscribe(() => control.valid);
  Object.values((control as Partial<FormGroup>).controls ?? {}).forEach(subscribeToAll);
}

/** Changes a valid form: one field with a keystroke, or every field with a patch. */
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
