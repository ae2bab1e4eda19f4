import type { AbstractControl } from '@angular/forms';
import { ChangeTracker } from './change-tracker';
import { ControlField } from './control-field';
import { stateOf } from './control-state';
import { IssueWriter } from './issue-writer';
import { StatusQueue } from './status-queue';

/** Something that puts issues on the controls of one host: a validator, or a server's response. */
export interface IssueSource {
  readonly isValidator: boolean;
  /** Called while Angular validates the field's control, just before Angular collects its errors. */
  onValidate(field: ControlField): void;
  /** Called after Angular has validated the field's control, before the app's subscribers run. */
  onEmit?(field: ControlField): void;
  /** Called when a control has changed. With `onlySelf`, Angular will not go on to update the host. */
  onChange?(field: ControlField): void;
}

/**
 * One source's view of a host and its descendants, with a field for each control.
 * Changes to the controls come in through `changes`, and the source's issues go out through `writer`.
 */
export class FieldTree {
  readonly changes = new ChangeTracker();
  readonly writer: IssueWriter;
  /** Shared by all the trees of one host, so that a control emits its status once for all of them. */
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
