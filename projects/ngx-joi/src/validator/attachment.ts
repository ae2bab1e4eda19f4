import type { AbstractControl, ValidatorFn } from '@angular/forms';
import { sameItems } from '../common/collections';
import { kindOf } from '../controls/traversal';

/** Finds out whether a validator is still on its host. Angular does not tell one that it has gone. */
export class Attachment {
  /** False where the app has composed or wrapped the validator, and `hasValidator` cannot see it. */
  private isVisible = false;
  private lastUpdate: unknown[] = [];

  constructor(
    private readonly host: AbstractControl,
    private readonly validator: ValidatorFn,
  ) {}

  /** Angular has called the validator. */
  noteCall(): void {
    this.isVisible = this.host.hasValidator(this.validator);
    this.lastUpdate = this.currentUpdate();
  }

  /** Ask only while Angular is validating the host. */
  get wasCalledInThisUpdate(): boolean {
    return sameItems(this.lastUpdate, this.currentUpdate());
  }

  /** Can be asked at any time, but misses the removal of a composed or wrapped validator. */
  get isKnownRemoved(): boolean {
    return this.isVisible && !this.host.hasValidator(this.validator);
  }

  /** Ask only while Angular is validating the host, once the validator would have been called. */
  get isRemoved(): boolean {
    return this.isVisible ? this.isKnownRemoved : !this.wasCalledInThisUpdate;
  }

  /** Tells one update from the next: a group gets a new value in each, a lone control new errors. */
  private currentUpdate(): unknown[] {
    const { host } = this;
    return [host.value as unknown, kindOf(host) === 'value' && host.errors];
  }
}
