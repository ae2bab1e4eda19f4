import type { AbstractControl, ValidatorFn } from '@angular/forms';
import { sameItems } from '../common/collections';
import { kindOf } from '../controls/traversal';

/**
 * Detects that the app has removed a validator from its control. Angular gives no notice of that.
 */
export class Attachment {
  /**
   * Whether `hasValidator` can see the validator. It cannot if the app has wrapped it, for example
   * with `Validators.compose`.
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
   * Whether the validator is certain to have been removed. This can be read at any time, but it
   * misses the removal of a validator that was wrapped, for example in `Validators.compose`.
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
   * Returns values that identify Angular's current update of the control. They differ between
   * updates, because a group gets a new value object each time, and a `FormControl` a new `errors`
   * object.
   */
  private currentUpdate(): unknown[] {
    const { host } = this;
    return [host.value as unknown, kindOf(host) === 'value' && host.errors];
  }
}
