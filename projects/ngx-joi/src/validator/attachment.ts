import type { AbstractControl, ValidatorFn } from '@angular/forms';
import { sameItems } from '../common/collections';
import { kindOf } from '../controls/traversal';

/** Detects that the app has removed a validator from its control. Angular gives no notice of that. */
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

  /** The answer is meaningful only while Angular is validating the host. */
  get wasCalledInThisUpdate(): boolean {
    return sameItems(this.lastUpdate, this.currentUpdate());
  }

  /** Can be read at any time. It stays false if the app has removed a wrapped validator. */
  get isKnownRemoved(): boolean {
    return this.isVisible && !this.host.hasValidator(this.validator);
  }

  /**
   * Also detects the removal of a wrapped validator. Read it only while Angular is validating the
   * host, after the other validators have run.
   */
  get isRemoved(): boolean {
    return this.isVisible ? this.isKnownRemoved : !this.wasCalledInThisUpdate;
  }

  /**
   * Returns values that differ from one update of the host to the next. A group gets a new value
   * object in each update, and a `FormControl` a new `errors` object.
   */
  private currentUpdate(): unknown[] {
    const { host } = this;
    return [host.value as unknown, kindOf(host) === 'value' && host.errors];
  }
}
