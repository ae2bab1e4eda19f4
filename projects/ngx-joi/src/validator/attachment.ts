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

  /** Call this whenever Angular calls the validator. */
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
   * Whether Angular's `hasValidator()` shows that the app has removed the validator. Unlike
   * `isRemoved`, this is safe to read at any time. But it stays false for a validator that the app
   * wrapped, for example in `Validators.compose`.
   */
  get isKnownRemoved(): boolean {
    return this.isVisible && !this.host.hasValidator(this.validator);
  }

  /**
   * Whether the validator has been removed, even if it was wrapped in `Validators.compose`. Read
   * this only while Angular is validating the control, after its other validators have run.
   */
  get isRemoved(): boolean {
    return this.isVisible ? this.isKnownRemoved : !this.wasCalledInThisUpdate;
  }

  /**
   * Returns a fingerprint of the `updateValueAndValidity()` call that is running on the control.
   * Each call gives a group a new value object, and a `FormControl` a new `errors` object, so those
   * objects tell one call from the next.
   */
  private currentUpdate(): unknown[] {
    const { host } = this;
    return [host.value as unknown, kindOf(host) === 'value' && host.errors];
  }
}
