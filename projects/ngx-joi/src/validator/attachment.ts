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
   * Whether `control.hasValidator()` found our validator earlier and no longer finds it. This is
   * safe to read at any time. It misses the removal of a validator inside `Validators.compose`,
   * which `hasValidator()` never finds.
   */
  get isKnownRemoved(): boolean {
    return this.isVisible && !this.host.hasValidator(this.validator);
  }

  /**
   * Whether the app has removed the validator from the control.
   *
   * `hasValidator()` cannot see inside `Validators.compose`, so for a composed validator we check
   * whether Angular has just called it. That works only while Angular is validating the control,
   * after the control's other validators have run, so read this only then.
   */
  get isRemoved(): boolean {
    return this.isVisible ? this.isKnownRemoved : !this.wasCalledInThisUpdate;
  }

  /**
   * Returns objects that identify the current `updateValueAndValidity()` call on the control. Each
   * call gives a group a new `value` object, and a `FormControl` a new `errors` object. So if these
   * objects are the same as before, Angular is still in the same call.
   */
  private currentUpdate(): unknown[] {
    const { host } = this;
    return [host.value as unknown, kindOf(host) === 'value' && host.errors];
  }
}
