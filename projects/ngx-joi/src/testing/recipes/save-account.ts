// Generated from docs/async-and-submitting.md. Do not edit: run `npm run update:docs`.
// save-account.ts
import type { AbstractControl } from '@angular/forms';
import { joiSubmit, setServerErrors } from 'ngx-joi';

export const saveAccount = (form: AbstractControl, post: (value: unknown) => unknown) =>
  joiSubmit(form, (value) => post(value)).catch((error) => {
    if (error.status === 409) setServerErrors(form, { email: ['This email is taken'] });
    else if (error.status === 401) setServerErrors(form, { message: 'Please sign in again' });
    else throw error;
    return false;
  });
