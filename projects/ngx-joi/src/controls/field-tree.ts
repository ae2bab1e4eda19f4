import type { AbstractControl } from '@angular/forms';
import { ChangeTracker } from './change-tracker';
import { ControlField } from './control-field';
import { stateOf } from './control-state';
import { IssueWriter } from './issue-writer';
import { StatusQueue } from './status-queue';

/**
 * Something that puts errors on the controls of a form: a `joiValidator`, or a server's response.
 */
export interface IssueSource {
  readonly isValidator: boolean;
  /** Called while Angular validates a control, just before Angular collects its errors. */
  onValidate(field: ControlField): void;
  /** Called after Angular has validated the field's control, before the app's subscribers run. */
  onEmit?(field: ControlField): void;
  /**
   * Called when a control's value or disabled state has changed, even if the app passed `onlySelf`
   * or `emitEvent: false`.
   */
  onChange?(field: ControlField): void;
}

/**
 * Our copy of a whole form: a tree with one `ControlField` for each Angular control. We use the
 * tree to detect changes in the controls, and to write errors to them.
 */
export class FieldTree {
  readonly changes = new ChangeTracker();
  readonly writer: IssueWriter;
  /**
   * The controls that still have to emit `statusChanges`. If a form has several validators, they
   * share this queue, so that each control emits only once.
   */
  readonly queue: StatusQueue;
  readonly root: ControlField;

  constructor(
    host: AbstractControl,
    readonly source: IssueSource,
  ) {
    const state = stateOf(host);
    state.queue ??= new StatusQueue(() => state.connect());
    this.queue = state.queue;
    this.writer = new IssueWriter(this);
    this.root = new ControlField(this, host, undefined, '', 0);
    this.root.read();
  }
}
