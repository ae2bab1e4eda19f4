// Remembers the saves that the server has not answered yet.
//
// Say a save adds a row, and the app refetches the record before the answer arrives. The refetched
// record may already have the new row. Unless we remember having sent it, we would show that row
// twice.
//
// This file also remembers the switched-off sections that a save may have made the server delete.

import type { AbstractControl } from '@angular/forms';
import { remember } from '../../common/collections';
import { arrayOrEmpty, valueAt } from '../../common/data';
import { looksAlike } from '../record/baseline';
import { basedOn, basedOnRecordOf, dataOf, type FormSnapshot } from './form-snapshot';
import { isRespelling } from './likeness';
import { merge } from './merge';

/** One save's request. */
export interface Request {
  readonly changes: unknown;
  /** A snapshot of the form's values and rows at the time when the request was sent. */
  sent: FormSnapshot;
  /**
   * The sections that did not apply when the request was sent, such as an unused shipping address.
   */
  readonly switchedOff: readonly AbstractControl[];
}

/**
 * The maximum number of failed saves to remember. Without a limit, the list would grow with every
 * autosave while the user is offline.
 */
const MOST_FAILED = 10;

const all = /* @__PURE__ */ new WeakMap<AbstractControl, OpenRequests>();

export function openRequestsOf(group: AbstractControl): OpenRequests {
  return remember(all, group, () => new OpenRequests());
}

/**
 * Forgets a form's unanswered saves. Call this when a save has succeeded, or when the form opens
 * another record.
 */
export function forgetRequests(group: AbstractControl): void {
  all.delete(group);
}

/** The saves of one form that the server has not confirmed. */
export class OpenRequests {
  private current: Request | undefined;
  private failed: Request[] = [];
  private switchedOffAtPartialReply: readonly AbstractControl[] = [];

  /** The failed saves and the save that is under way, oldest first. */
  private get unconfirmed(): Request[] {
    return this.current ? [...this.failed, this.current] : this.failed;
  }

  /** The patches that the server may or may not have stored. */
  get unconfirmedPatches(): unknown[] {
    return this.unconfirmed.map(({ changes }) => changes);
  }

  /** The sections that the server may have deleted, because they were switched off in a save. */
  get switchedOff(): AbstractControl[] {
    const inRequests = this.unconfirmed.flatMap((request) => request.switchedOff);
    return [...this.switchedOffAtPartialReply, ...inRequests];
  }

  /**
   * Call this if a save has succeeded, but its reply was not the whole record. Such a reply does
   * not tell us whether the server has kept the sections that are switched off.
   */
  rememberSwitchedOff(sections: readonly AbstractControl[]): void {
    this.switchedOffAtPartialReply = sections;
  }

  start(request: Request): void {
    this.current = request;
  }

  /**
   * Records that the current request has failed. An HTTP 4xx means that the server has stored
   * nothing. After any other failure, such as a timeout, it may have stored the data.
   */
  fail(reason: unknown): void {
    const status = Number(valueAt(reason, 'status'));
    const isRefused = status >= 400 && status < 500;
    if (this.current && !isRefused) {
      this.failed = [...this.failed, this.current].slice(-MOST_FAILED);
    }
    this.current = undefined;
  }

  /**
   * Merges the user's edits into a refetched record (`theirs`). The record may already contain
   * edits from saves that have had no answer, so we apply the edits in the order in which the user
   * made them:
   *
   * 1. The edits of a save whose answer was lost, if the server did store them.
   * 2. The edits of the save that is in progress.
   * 3. The edits that the user has made since.
   */
  mergeInSteps(before: unknown, mine: FormSnapshot, theirs: unknown): FormSnapshot {
    const stored = this.lastStoredIn(theirs, before);
    this.failed = [];
    this.switchedOffAtPartialReply = [];

    let previous: { sent: FormSnapshot; merged: FormSnapshot } | undefined;
    const mergeNext = (snapshot: FormSnapshot): FormSnapshot => {
      if (!previous) return merge(before, snapshot, theirs);
      const { sent, merged } = previous;
      return basedOnRecordOf(merged, merge(dataOf(sent), basedOn(sent, snapshot), dataOf(merged)));
    };
    for (const request of [stored, this.current].filter((each) => each !== undefined)) {
      previous = { sent: request.sent, merged: mergeNext(request.sent) };
      // The app has refetched the record while this save was under way. Update our snapshot of the
      // save with the refetched values. Otherwise they would look like user edits when the save's
      // reply arrives.
      request.sent = previous.merged;
    }
    return mergeNext(mine);
  }

  /**
   * Returns the latest failed save whose data is in the server's record. The server must have each
   * value in which that save differs from the old record, or from an earlier failed save. The
   * second comparison catches a save that only undoes an earlier one.
   */
  private lastStoredIn(theirs: unknown, before: unknown): Request | undefined {
    const remaining = [...this.failed];
    while (remaining.length) {
      const request = remaining.pop() as Request;
      const hasEditsSince = ({ sent }: Request): boolean =>
        isContainedIn(merge(dataOf(sent), basedOn(sent, request.sent), theirs), theirs);
      const hasEdits = isContainedIn(merge(before, request.sent, theirs), theirs);
      if (hasEdits && remaining.every(hasEditsSince)) return request;
    }
    return undefined;
  }
}

/** Whether the server's record (`theirs`) already has every edit that the user has made. */
function isContainedIn(merged: FormSnapshot, theirs: unknown): boolean {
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
      ({ origin, snapshot }) => origin !== undefined && isContainedIn(snapshot, rows[origin]),
    )
  );
}
