import { InjectionToken } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import type { JoiShowWhen } from './provide-joi';

/** The part of a `joiForm` that the directives inside it can use. `FormDisplay` implements this. */
export interface EnclosingDisplay {
  /** False if `joiForm` is on an `<ng-container>`. */
  readonly hasOwnElement: boolean;
  /**
   * Focuses the control's field. If the field is hidden, `joiReveal` asks the app to show it first.
   */
  goToError(control: AbstractControl): void;
}

/** What the `JoiForm` directive provides to everything that is declared inside its form. */
export interface EnclosingForm {
  /** The `joiShowWhen` of the nearest form that sets it. */
  showWhen: () => JoiShowWhen | undefined;
  /** The nearest `joiForm`. Undefined if the enclosing forms have only `joiShowWhen`. */
  display: EnclosingDisplay | undefined;
}

export const ENCLOSING_FORM = /* @__PURE__ */ new InjectionToken<EnclosingForm>('joiForm');
