import { InjectionToken } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import type { JoiShowWhen } from './provide-joi';

/** The part of a `joiForm` that the directives inside it can use. `FormDisplay` implements this. */
export interface EnclosingDisplay {
  /** False if `joiForm` is on an `<ng-container>`. */
  readonly hasOwnElement: boolean;
  /**
   * Focuses the control's field. If the field is hidden, first emits the `joiReveal` output to ask
   * the app to show the field.
   */
  goToError(control: AbstractControl): void;
}

/** What the `JoiForm` directive provides to everything that is declared inside its form. */
export interface EnclosingForm {
  /** The `joiShowWhen` of the nearest form that sets it. */
  showWhen: () => JoiShowWhen | undefined;
  /**
   * The nearest enclosing `joiForm`. Undefined if there is none, as in a form that sets
   * `joiShowWhen` without `joiForm`.
   */
  display: EnclosingDisplay | undefined;
}

export const ENCLOSING_FORM = /* @__PURE__ */ new InjectionToken<EnclosingForm>('joiForm');
