import type { AbstractControl, ValidatorFn } from '@angular/forms';
import { sameItems } from '../common/collections';
import { kindOf } from '../controls/traversal';

/**
 * Detects that the app has removed a validator from its control. Angular gives no notice of that.
 */
export class Attachment {
  /**
   * Whether Angular's `control.hasValidator()` finds our validator. That is false if the app has
   * wrapped the validator, for example with `Validators.compose`.
   */
  private isVisible = false;
  private lastUpdate: unknown[] = [];

  constructor(
    private readonly host: AbstractControl,
    private readonly validator: ValidatorFn,
  ) {}

  /**
   * Records that Angular has just called the validator. If a later update comes without such a
   * call, we know that the app has removed the validator.
   */
  noteCall(): void {
    this.isVisible = this.host.hasValidator(this.validator);
    this.lastUpdate = this.currentUpdate();
  }

  /**
   * Whether Angular has called the validator during its current update of the control. Read this
   * only while Angular is validating the control.
   */
  get wasCalledInThisUpdate(): boolean {
    return sameItems(this.lastUpdate, this.currentUpdate());
  }

  /**
   * Whether we know for sure that the app has removed the validator. This stays false for a
   * validator inside `Validators.compose`, which `hasValidator()` cannot see.
   */
  get isKnownRemoved(): boolean {
    return this.isVisible && !this.host.hasValidator(this.validator);
  }

  /**
   * Whether the app has removed the validator from the control. We assume so if Angular has just
   * validated the control without calling it.
   *
   * The answer is reliable only after Angular has called all the control's other validators.
   */
  get isRemoved(): boolean {
    return this.isVisible ? this.isKnownRemoved : !this.wasCalledInThisUpdate;
  }

  /**
   * Returns objects that Angular replaces in each `updateValueAndValidity()`: a group's `value`, or
   * a `FormControl`'s `errors`. By comparing them, we can tell one update from the next.
   */
  private currentUpdate(): unknown[] {
    const { host } = this;
    return [host.value as unknown, kindOf(host) === 'value' && host.errors];
  }
}
