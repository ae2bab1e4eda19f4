import { NgControlStatus, type AbstractControl, type NgControl } from '@angular/forms';

/**
 * A control stores `touched`, `pristine` and `status` in signals, but its getters read them untracked.
 * The protected getters of `NgControlStatus`, which sets the `ng-touched` class, do track them. That is
 * the only way to notice `markAsTouched({ emitEvent: false })`.
 *
 * If Angular changes this, a message appears at the control's next event instead of at once.
 */
class Flags extends NgControlStatus {
  read(): boolean[] {
    return [this.isTouched, this.isPristine, this.isValid];
  }
}

/** Makes the calling effect rerun when the control's `touched`, `dirty` or `status` changes. */
export function trackFlags(control: AbstractControl): void {
  new Flags({ control } as NgControl).read();
}
