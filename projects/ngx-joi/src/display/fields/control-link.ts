import { DestroyRef, inject } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { NONE, sameItems } from '../../common/collections';
import { Notifier } from '../../controls/notifier';
import { kindOf, lineageOf } from '../../controls/traversal';
import { viewOf } from './control-view';

/**
 * Keeps track of which control an element is bound to. Angular emits no event when that changes,
 * for example when `[formGroupName]="$index"` points to another row after a `removeAt()`.
 */
export class ControlLink {
  control: AbstractControl | undefined;
  isDestroyed = false;
  /** The control and its ancestors. */
  private lineage: readonly AbstractControl[] = NONE;
  private readonly ownChanges = new Notifier();
  private unlink: (() => void) | undefined;

  /**
   * @param resolve Returns the control that the element is bound to now.
   * @param link Called with each new control. Returns a cleanup function, which runs when that control is replaced.
   */
  constructor(
    private readonly resolve: () => AbstractControl | null | undefined,
    private readonly link?: (control: AbstractControl) => () => void,
    lifetime = inject(DestroyRef),
  ) {
    lifetime.onDestroy(() => {
      this.isDestroyed = true;
      this.follow(undefined);
      this.retain(NONE);
    });
  }

  /**
   * Looks up which control the element is bound to now. Returns true if that is a different control
   * than before.
   */
  check(): boolean {
    return !this.isDestroyed && this.follow(this.resolve() ?? undefined);
  }

  /**
   * Returns the control. An effect that calls this reruns whenever the control may have been
   * replaced.
   */
  read(): AbstractControl | undefined {
    this.check();
    this.changes.track();
    for (const each of this.lineage) if (kindOf(each) !== 'value') viewOf(each).structure.track();
    return this.control;
  }

  /**
   * Notifies effects when the element is bound to a different control. To save memory, an `<input>`
   * has no signal of its own for this, and shares its current control's signal.
   */
  private get changes(): Notifier {
    const { control } = this;
    return control && kindOf(control) === 'value' ? viewOf(control).changes : this.ownChanges;
  }

  private follow(control: AbstractControl | undefined): boolean {
    // Update the subscriptions only if there is a control. After a control is removed, we stay
    // subscribed to its former ancestors, so that we notice when a control is added in its place.
    if (control) this.retain(lineageOf(control));
    if (control === this.control) return false;
    this.changes.notify();
    this.control = control;
    this.unlink?.();
    this.unlink = control && this.link?.(control);
    return true;
  }

  /**
   * Subscribes to the control and all its ancestors, since any of them may be submitted or reset.
   */
  private retain(lineage: readonly AbstractControl[]): void {
    if (sameItems(lineage, this.lineage)) return;
    for (const each of lineage) viewOf(each).retain();
    for (const each of this.lineage) viewOf(each).release();
    // Copy the array to save memory. An array built with `push` has spare capacity, which adds up
    // over thousands of fields.
    this.lineage = lineage.slice();
    this.changes.notify();
  }
}
