import type { AbstractControl } from '@angular/forms';
import type { ControlField } from './control-field';

/** Records what has changed in the fields of one `FieldTree`. The fields write to it as they are read. */
export class ChangeTracker {
  /** Whether any field has changed. The tree's `IssueSource` clears this once it has reacted. */
  hasChanged = true;
  /**
   * Whether Angular has updated a control below the host, even if its value stayed the same.
   * The validator clears this at each update of the host.
   */
  isUpdatedBelow = false;
  /** The number of fields in the tree. */
  size = 0;
  /** The fields at the depth limit, whose children were not read. */
  readonly tooDeep = new Set<ControlField>();
  /**
   * The fields that can change without any event from Angular: arrays, whose rows can be reordered
   * in place, controls that hold an object, and controls that belong to another form.
   */
  readonly polled = new Set<ControlField>();
  /**
   * The groups and arrays that Angular has not updated since a control inside them changed.
   * Normally Angular reaches them in the same call. After `onlySelf` it never does.
   */
  readonly awaitingUpdate = new Set<ControlField>();
  private readonly rearranged = new Set<AbstractControl>();

  /** Looks for changes that Angular does not report. */
  poll(): void {
    for (const field of this.polled) field.poll();
  }

  /** As `poll`, for one field and its descendants. A template may ask about each of many rows. */
  pollWithin(field: ControlField): void {
    if (!field.parent) return this.poll();
    if (this.polled.has(field)) field.poll();
    for (const child of field.children) this.pollWithin(child);
  }

  /** Records that a field's control has been changed or updated, and its ancestors not yet. */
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
