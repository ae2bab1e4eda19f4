import { NgControlStatus, type AbstractControl, type NgControl } from '@angular/forms';

/**
 * Reads a control's `touched`, `pristine` and `status` so that an effect tracks them. The control
 * keeps them in signals, but its public getters read those signals untracked. The protected getters
 * of Angular's `NgControlStatus` directive do track them, so we subclass it. There is no other way
 * to notice `markAsTouched({ emitEvent: false })`.
 *
 * If Angular changes those getters, a message will appear at the control's next event instead of at
 * once.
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
