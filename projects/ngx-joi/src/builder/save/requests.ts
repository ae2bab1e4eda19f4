// A record that the app fetches or is pushed may already contain a save that the form has no reply
// to: one that is under way, or one whose reply was lost. Its new rows then have ids, and must not
// be taken for rows that someone else has added. So we remember what such saves have sent.

import type { AbstractControl } from '@angular/forms';
import { remember } from '../../common/collections';
import { valueAt } from '../../common/data';
import { looksAlike } from '../record/baseline';
import { basedOn, basedOnRecordOf, dataOf, type Draft } from './draft';
import { isRespelling } from './likeness';
import { merge } from './merge';

/** One save's request. */
export interface Request {
  readonly changes: unknown;
  /** The form as it was sent, based on the form's baseline. */
  sent: Draft;
}

/** While the user is offline, every autosave fails. Only so many of them are remembered. */
const MOST_FAILED = 10;

const all = /* @__PURE__ */ new WeakMap<AbstractControl, OpenRequests>();

export function openRequestsOf(group: AbstractControl): OpenRequests {
  return remember(all, group, () => new OpenRequests());
}

/** Call this when a reply has confirmed the form's record, or the form has given the record up. */
export function forgetRequests(group: AbstractControl): void {
  all.delete(group);
}

/** The saves of one form that the server has not confirmed. */
export class OpenRequests {
  private current: Request | undefined;
  private failed: Request[] = [];

  /** Call this as a request is sent. If the last one is still open, it has failed. */
  start(request: Request): void {
    if (this.current) this.end(this.current);
    this.current = request;
  }

  /** Call this when a save has ended without a reply. The server may have stored it all the same. */
  end(request: Request | undefined): void {
    if (!request || request !== this.current) return;
    this.failed = [...this.failed, request].slice(-MOST_FAILED);
    this.current = undefined;
  }

  /**
   * Like `merge`, but in steps: first the edits of a failed save that the server turns out to have,
   * then those of the save under way, and then those that the user has made since.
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
      // The reply will be compared with what was sent, so that has to get the server's values too.
      request.sent = previous.merged;
    }
    return mergeNext(mine);
  }
}

/** Whether the server's record already has every edit in the result of a merge. */
function isContainedIn(merged: Draft, theirs: unknown): boolean {
  if (merged.kind === 'value') {
    return !merged.isEdit || looksAlike(merged.value, theirs) || isRespelling(merged.value, theirs);
  }
  if (merged.kind === 'group') {
    return [...merged.fields].every(([key, field]) => isContainedIn(field, valueAt(theirs, key)));
  }
  const rows: unknown[] = Array.isArray(theirs) ? theirs : [];
  return (
    merged.rows.length === rows.length &&
    merged.rows.every(
      ({ origin, draft }) => origin !== undefined && isContainedIn(draft, rows[origin]),
    )
  );
}
