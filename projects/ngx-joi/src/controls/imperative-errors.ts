import { FormResetEvent, FormSubmittedEvent, type AbstractControl } from '@angular/forms';
import { sameItems } from '../common/collections';
import { pathTo, type Key } from '../common/field';
import { snapshotOf, type Snapshot } from '../common/snapshot';
import type { JoiIssue } from '../common/issue';
import { createIssue, fieldOf, type Wording } from '../messages/create-issue';
import { currentEvent } from '../workarounds/current-event';
import { fieldsOf, type ControlField } from './control-field';
import { FieldTree, type IssueSource } from './field-tree';
import { NO_ISSUES } from './issue-writer';
import { listen } from './listen';
import { childrenOf, kindOf, lineageOf, subtreeOf, type Upcoming } from './traversal';

/**
 * An error that does not come from the schema, such as a server's. If the error is about a property
 * inside the control's value, `rest` is the path to that property.
 */
export type ImperativeError = Omit<Wording, 'path' | 'field'> & {
  readonly control: AbstractControl;
  readonly rest?: readonly Key[];
};

/**
 * Takes a snapshot of a control's value, including disabled descendants. It avoids `getRawValue`,
 * which is recursive and would overflow the stack in a very deeply nested form.
 */
export function contentOf(control: AbstractControl): Snapshot {
  return subtreeOf(control).flatMap((each) =>
    kindOf(each) === 'value' ? snapshotOf(each.value) : [each.constructor, childrenOf(each).length],
  );
}

/**
 * Keeps errors that do not come from the schema, such as a server's, on their controls. Angular
 * would otherwise erase them at the next validation. `host` is the form or group that the errors
 * were set on. An error is removed when:
 *
 * - the value of its control changes,
 * - its control is removed from the host,
 * - the host is reset, or
 * - the host is submitted again, if the error is on the host itself.
 */
export class ImperativeErrors implements IssueSource {
  readonly isValidator = false;
  private readonly tree: FieldTree;
  /** For each control that still has an error: a snapshot of its value when the error was set. */
  private readonly contents = new Map<ControlField, Snapshot>();
  private issues: JoiIssue[] = [];
  private readonly stopListening: () => void;
  /**
   * The controls that were `touched` when the errors were set. We use this to detect `reset()` on a
   * single control: if such a control changes and is no longer touched, it has been reset.
   */
  private readonly touched: Set<AbstractControl>;
  /**
   * Whether Angular's current update of the form was started by a `reset()` of a single control.
   */
  private isFieldReset = false;

  constructor(host: AbstractControl, errors: readonly ImperativeError[]) {
    this.touched = new Set(subtreeOf(host).filter((control) => control.touched));
    this.tree = new FieldTree(host, this);
    for (const error of errors) this.addIssue(error);

    const cause = currentEvent();
    this.stopListening = listen(host, (event) => {
      if (event instanceof FormResetEvent) this.withdraw();
      // Each submit clears the old form-level errors. But if the app's `(ngSubmit)` handler has
      // only just set these errors, they are new and must stay.
      const isSetByThisEvent = !!cause && cause === currentEvent();
      if (event instanceof FormSubmittedEvent && !isSetByThisEvent) {
        this.withdraw((control) => control === host);
      }
    });
  }

  /**
   * Puts these errors on their controls, and removes the earlier set of errors (`replaced`). Doing
   * both in one step makes each control emit `statusChanges` only once.
   */
  show(replaced?: ImperativeErrors): void {
    this.tree.queue.clearIfEventsAreOff();
    this.retainErrors(() => true);
    replaced?.retainErrors(() => false);
    this.tree.queue.flush();
  }

  /**
   * Removes this object's errors from each control for which `matches` returns true. Without
   * `matches`, removes all of them.
   */
  withdraw(
    matches: (control: AbstractControl) => boolean = () => true,
    { emitEvent = true } = {},
  ): void {
    this.tree.queue.clearIfEventsAreOff();
    this.retainErrors((field) => !matches(field.control));
    if (emitEvent) this.tree.queue.flush();
  }

  onChange({ control }: ControlField): void {
    if (control.touched) return;
    this.isFieldReset = this.touched.delete(control);
  }

  onValidate(field: ControlField): void {
    if (!field.parent) this.keepFormErrorThroughFieldReset(field);
    const content = this.contents.get(field);
    if (content && !sameItems(content, contentOf(field.control))) {
      // The user has changed the value, so remove this control's errors. Touch no other control
      // here: a `patchValue` runs this code for every control, so a loop would take quadratic time.
      this.contents.delete(field);
      field.errors = [];
      if (field.state) this.tree.writer.markUnwritten(field.state);
    }
    const upcoming = lineageOf(field.control);
    if (field.parent || !this.tree.changes.hasChanged) this.tree.writer.write(upcoming);
    else this.retainErrors(() => true, upcoming);
  }

  /**
   * Keeps a form-level error when the app resets a single control. For example, a login form shows
   * "Wrong password" and then clears its password field. That changes the form's value, which would
   * normally remove the error.
   */
  private keepFormErrorThroughFieldReset(root: ControlField): void {
    // After a reset of one control, accept the form's new value, so that the form-level error
    // stays. A reset of the whole form makes the form untouched, and does not get here.
    if (this.isFieldReset && root.control.touched && this.contents.has(root)) {
      this.contents.set(root, contentOf(root.control));
    }
    this.isFieldReset = false;
  }

  private addIssue({ control, rest = [], ...wording }: ImperativeError): void {
    const field = fieldsOf(control).find((each) => each.tree === this.tree);
    if (!field) return;
    if (!this.contents.has(field)) this.contents.set(field, contentOf(control));
    this.issues.push(createIssue({ ...wording, field, path: () => [...pathTo(field), ...rest] }));
  }

  /**
   * Keeps the errors of the controls for which `stays` is true, and removes the others. When no
   * error is left, stops watching the form.
   */
  private retainErrors(stays: (field: ControlField) => boolean, upcoming?: Upcoming): void {
    const { tree, contents } = this;
    if (!tree.root.state) return;
    for (const field of contents.keys()) if (!field.state || !stays(field)) contents.delete(field);
    this.issues = this.issues.filter((issue) => contents.has(fieldOf(issue) as ControlField));

    tree.changes.hasChanged = false;
    tree.writer.setIssues({ ...NO_ISSUES, errors: this.issues });
    if (!this.issues.length) {
      tree.root.remove();
      this.stopListening();
    }
    tree.writer.write(upcoming);
  }
}
