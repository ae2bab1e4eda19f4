// Remembers what was sent by saves that have no reply, because they are in progress or the reply
// was lost. The server may have stored such a save already. If the app then refetches the record,
// the rows that the save added come back with ids. Without knowing what was sent, we would take
// them for someone else's rows and show them twice.

import type { AbstractControl } from '@angular/forms';
import { remember } from '../../common/collections';
import { arrayOrEmpty, valueAt } from '../../common/data';
import { looksAlike } from '../record/baseline';
import { basedOn, basedOnRecordOf, dataOf, type Draft } from './draft';
import { isRespelling } from './likeness';
import { merge } from './merge';

/** One save's request. */
export interface Request {
  readonly changes: unknown;
  /** A snapshot of the form's values and rows at the time when the request was sent. */
  sent: Draft;
}

/**
 * How many failed saves are remembered. The limit is needed because every autosave fails while the
 * user is offline.
 */
const MOST_FAILED = 10;

const all = /* @__PURE__ */ new WeakMap<AbstractControl, OpenRequests>();

export function openRequestsOf(group: AbstractControl): OpenRequests {
  return remember(all, group, () => new OpenRequests());
}

/**
 * Forgets the group's unconfirmed saves. Call this when a save has succeeded, or when the group
 * stops editing its current record.
 */
export function forgetRequests(group: AbstractControl): void {
  all.delete(group);
}

/** The saves of one form that the server has not confirmed. */
export class OpenRequests {
  private current: Request | undefined;
  private failed: Request[] = [];

  /**
   * Records that a request is being sent. If the previous request has had no reply, it is recorded
   * as failed.
   */
  start(request: Request): void {
    if (this.current) this.end(this.current);
    this.current = request;
  }

  /**
   * Moves a request that got no successful reply to the `failed` list. We keep the request because
   * the server may have stored its data even though no reply arrived.
   */
  end(request: Request | undefined): void {
    if (!request || request !== this.current) return;
    this.failed = [...this.failed, request].slice(-MOST_FAILED);
    this.current = undefined;
  }

  /**
   * Merges the user's edits into a refetched record (`theirs`), which may already contain saves
   * that the server has not confirmed. The edits are merged in the order in which they were made:
   *
   * 1. The edits of the last failed save that the server did store.
   * 2. The edits of the save that is in progress.
   * 3. The edits that the user has made since.
   */
  mergeInSteps(before: unknown, mine: Draft, theirs: unknown): Draft {
    const isStored = ({ sent }: Request): boolean =>
      isContainedIn(merge(before, sent, theirs), theirs);
    const stored = this.failed.filter(isStored).slice(-1);
    this.failed = [];

    let previous: { sent: Draft; merged: Draft } | undefined;
    const mergeNext = (draft: Draft): Draft => {
      if (!previous) return merge(before, draft, theirs);
      const { sent, merged } = previous;
      return basedOnRecordOf(merged, merge(dataOf(sent), basedOn(sent, draft), dataOf(merged)));
    };
    for (const request of this.current ? [...stored, this.current] : stored) {
      previous = { sent: request.sent, merged: mergeNext(request.sent) };
      // Say the refetch brings a new price while this request is in progress. When the reply
      // arrives, we treat any difference between the form and `request.sent` as a user edit. So put
      // the new price into `request.sent` too, or it would look like an edit.
      request.sent = previous.merged;
    }
    return mergeNext(mine);
  }
}

/** Whether the server's record (`theirs`) already contains all the user's edits in `merged`. */
function isContainedIn(merged: Draft, theirs: unknown): boolean {
  if (merged.kind === 'value') {
    return !merged.isEdit || looksAlike(merged.value, theirs) || isRespelling(merged.value, theirs);
  }
  if (merged.kind === 'group') {
    return [...merged.fields].every(([key, field]) => isContainedIn(field, valueAt(theirs, key)));
  }
  const rows = arrayOrEmpty(theirs);
  return (
    merged.rows.length === rows.length &&
    merged.rows.every(
      ({ origin, draft }) => origin !== undefined && isContainedIn(draft, rows[origin]),
    )
  );
}
