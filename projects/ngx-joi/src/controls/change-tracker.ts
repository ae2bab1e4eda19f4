import type { AbstractControl } from '@angular/forms';
import type { ControlField } from './control-field';

/** Records what has changed in a form's controls since the last validation. */
export class ChangeTracker {
  /** Whether any control has changed since we last updated the form's errors. */
  hasChanged = true;
  /**
   * Whether Angular's current update began at a nested control. If this is false, the app has
   * called `updateValueAndValidity()` on the form itself.
   */
  isUpdatedBelow = false;
  /** The number of controls that are being tracked. */
  size = 0;
  /**
   * The groups and arrays at the maximum nesting depth that this library supports. We do not track
   * their children, and the form gets a "too deep" error while this set is not empty.
   */
  readonly tooDeep = new Set<ControlField>();
  /**
   * The controls that we must check before each validation, because they can change without any
   * event from Angular:
   *
   * - arrays, whose rows can be reordered in place;
   * - controls whose value is an object, which can be mutated;
   * - controls that the app has also put into another form.
   */
  readonly polled = new Set<ControlField>();
  /**
   * The groups and arrays that Angular has not updated since a control inside them changed.
   * Normally Angular updates them later in the same call. If the app passed `onlySelf`, it does
   * not.
   */
  readonly awaitingUpdate = new Set<ControlField>();
  private readonly rearranged = new Set<AbstractControl>();

  /** Looks for changes that Angular does not report. */
  poll(): void {
    for (const field of this.polled) field.poll();
  }

  /**
   * Looks for unreported changes, such as an object that was mutated in place, in one part of the
   * form only. This keeps `joiValue(row)` quick when a template calls it for each of 1,000 rows.
   */
  pollWithin(field: ControlField): void {
    if (!field.parent) return this.poll();
    if (this.polled.has(field)) field.poll();
    for (const child of field.children) this.pollWithin(child);
  }

  /** Records that a control has changed, and that Angular has not yet updated its ancestors. */
  noteUpdated(field: ControlField): void {
    for (let above = field.parent; above; above = above.parent) this.awaitingUpdate.add(above);
  }

  /** Records that a group or array has gained, lost or reordered children. */
  noteRearranged(parent: AbstractControl): void {
    this.rearranged.add(parent);
  }

  /** Returns the groups and arrays that were rearranged since the last call. */
  takeRearranged(): AbstractControl[] {
    const parents = [...this.rearranged];
    this.rearranged.clear();
    return parents;
  }
}
