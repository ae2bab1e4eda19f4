import { DestroyRef, inject } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { NONE, sameItems } from '../../common/collections';
import { Notifier } from '../../controls/notifier';
import { kindOf, lineageOf } from '../../controls/traversal';
import { viewOf } from './control-view';

/** Follows the control that an element stands for, which changes with no event when rows move. */
export class ControlLink {
  control: AbstractControl | undefined;
  isDestroyed = false;
  private lineage: readonly AbstractControl[] = NONE;
  private readonly ownChanges = new Notifier();
  private unlink: (() => void) | undefined;

  /** @param link Called for each new control. What it returns is called when that one has gone. */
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

  /** Looks again, and returns whether the control is another. */
  check(): boolean {
    return !this.isDestroyed && this.follow(this.resolve() ?? undefined);
  }

  /** For an effect, which then runs again whenever the control may be another. */
  read(): AbstractControl | undefined {
    this.check();
    this.changes.track();
    for (const each of this.lineage) if (kindOf(each) !== 'value') viewOf(each).structure.track();
    return this.control;
  }

  /** A single control's readers mostly track its view anyway, which saves a signal for each field. */
  private get changes(): Notifier {
    const { control } = this;
    return control && kindOf(control) === 'value' ? viewOf(control).changes : this.ownChanges;
  }

  private follow(control: AbstractControl | undefined): boolean {
    // The groups around a control that has gone still tell when it is back.
    if (control) this.retain(lineageOf(control));
    if (control === this.control) return false;
    this.changes.notify();
    this.control = control;
    this.unlink?.();
    this.unlink = control && this.link?.(control);
    return true;
  }

  /** Any of a control's ancestors may be the form that is submitted. */
  private retain(lineage: readonly AbstractControl[]): void {
    if (sameItems(lineage, this.lineage)) return;
    for (const each of lineage) viewOf(each).retain();
    for (const each of this.lineage) viewOf(each).release();
    // A list that grew by `push` keeps spare room, which adds up over thousands of fields.
    this.lineage = lineage.slice();
    this.changes.notify();
  }
}
