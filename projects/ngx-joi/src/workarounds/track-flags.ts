import { NgControlStatus, type AbstractControl, type NgControl } from '@angular/forms';

/**
 * A control keeps its flags in signals, but reads them untracked. The directive behind the
 * `ng-touched` classes lets its subclasses track them, which is the only sign of a silent
 * `markAsTouched`. Should that end, a message would follow such a call at the next event.
 */
class Flags extends NgControlStatus {
  read(): boolean[] {
    return [this.isTouched, this.isPristine, this.isValid];
  }
}

/** Makes the caller depend on whether a control is touched or dirty, and on its status. */
export function trackFlags(control: AbstractControl): void {
  new Flags({ control } as NgControl).read();
}
