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

/** An error from outside the schema. `rest` leads on into the control's value. */
export type ImperativeError = Omit<Wording, 'path' | 'field'> & {
  readonly control: AbstractControl;
  readonly rest?: readonly Key[];
};

/** Not through `getRawValue`, whose recursion a form past the depth limit is too much for. */
export function contentOf(control: AbstractControl): Snapshot {
  return subtreeOf(control).flatMap((each) =>
    kindOf(each) === 'value' ? snapshotOf(each.value) : [each.constructor, childrenOf(each).length],
  );
}

/**
 * Errors that no validation would bring back, such as a server's. Each lasts until its control's
 * value changes, the control leaves the host, or the host emits a reset. Those on the host itself
 * also go at its next submit.
 */
export class ImperativeErrors implements IssueSource {
  readonly isValidator = false;
  private readonly tree: FieldTree;
  private readonly contents = new Map<ControlField, Snapshot>();
  private issues: JoiIssue[];
  private readonly stopListening: () => void;

  constructor(host: AbstractControl, errors: readonly ImperativeError[]) {
    const tree = (this.tree = new FieldTree(host, this));
    this.issues = errors.flatMap(({ control, rest = [], ...wording }) => {
      const field = fieldsOf(control).find((each) => each.tree === tree);
      if (!field) return [];
      if (!this.contents.has(field)) this.contents.set(field, contentOf(control));
      return createIssue({ ...wording, field, path: () => [...pathTo(field), ...rest] });
    });
    const cause = currentEvent();
    this.stopListening = listen(host, (event) => {
      if (event instanceof FormResetEvent) this.withdraw();
      // Unless the handler of that very submit has set them.
      if (event instanceof FormSubmittedEvent && !(cause && cause === currentEvent())) {
        this.withdraw((control) => control === host);
      }
    });
  }

  /** Puts the errors on their controls, in one step with taking away those that they replace. */
  show(replaced?: ImperativeErrors): void {
    this.tree.queue.dropSilent();
    this.keep(() => true);
    replaced?.keep(() => false);
    this.tree.queue.flush();
  }

  /** Takes away the errors of some controls, or else of all. */
  withdraw(goes: (control: AbstractControl) => boolean = () => true): void {
    this.tree.queue.dropSilent();
    this.keep((field) => !goes(field.control));
    this.tree.queue.flush();
  }

  onValidate(field: ControlField): void {
    const content = this.contents.get(field);
    if (content && !sameItems(content, contentOf(field.control))) {
      // Only this one field, as a `patchValue` comes here for each.
      this.contents.delete(field);
      field.errors = [];
      if (field.state) this.tree.writer.markUnwritten(field.state);
    }
    if (field.parent || !this.tree.changes.hasChanged)
      this.tree.writer.write(lineageOf(field.control));
    else this.keep(() => true, lineageOf(field.control));
  }

  private keep(stays: (field: ControlField) => boolean, upcoming?: Upcoming): void {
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
