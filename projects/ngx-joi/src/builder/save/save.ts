// Both `save` and `load(record, { keepEdits: true })` get a record from the server while the user may
// be editing. They merge it with the form in the same way, and differ in what counts as an edit:
//
// - For `keepEdits`, an edit is whatever differs from the old baseline.
// - For `save`, it is whatever differs from the form as it was when the request was sent.

import type { AbstractControl, FormGroup } from '@angular/forms';
import { deepCopy } from '../../common/data';
import { forgetSubmit } from '../../submit/native-submit';
import { runSubmit } from '../../submit/run-submit';
import { existingSubmitQueueOf } from '../../submit/submit-queue';
import { submitOf } from '../../submit/submit-state';
import { nearestValidation } from '../../validator/nearest-validation';
import type { LoadOptions } from '../controls/arguments';
import { changesOf } from '../record/changes';
import { applyPatch } from '../record/merge-patch';
import { anyTieOf, currentTieOf } from '../record/start';
import type { Shape } from '../shape/shape';
import { assertWithinLimits, rawValueOf } from '../shape/shaped-data';
import { basedOn, basedOnRecordOf, dataOf, readDraft, type Draft } from './draft';
import { merge } from './merge';
import { rebase } from './rebase';
import { savedRecordOf } from './reply';
import { replyOf } from './response';
import { withoutUnsentEdits } from './sent-draft';

export type SaveAction = (request: { changes: unknown; input: unknown; value: unknown }) => unknown;

/** A save whose reply has not come yet. */
interface Request {
  readonly changes: unknown;
  /** The form as it was sent, based on the form's baseline. */
  sent: Draft;
}

const requests = /* @__PURE__ */ new WeakMap<AbstractControl, Request>();

export async function save(
  group: FormGroup,
  shape: Shape,
  action: SaveAction,
  isQuiet: boolean,
): Promise<boolean> {
  let request: Request | undefined;
  const send = (value: unknown, input: unknown): unknown => {
    const { field } = nearestValidation(group, 'save');
    const changes = changesOf(group) ?? {};
    request = {
      changes: deepCopy(changes),
      sent: withoutUnsentEdits(readDraft(group), field, input),
    };
    requests.set(group, request);
    return replyOf(action({ changes, input, value }));
  };

  try {
    return await runSubmit(group, {
      caller: 'save',
      isQuiet,
      action: send,
      record: {
        hasNothingToSend: () => isQuiet && changesOf(group) === undefined,
        onSuccess: (reply) => takeReply(group, shape, request as Request, reply, isQuiet),
      },
    });
  } finally {
    if (requests.get(group) === request) requests.delete(group);
  }
}

function takeReply(
  group: FormGroup,
  shape: Shape,
  request: Request,
  reply: unknown,
  isQuiet: boolean,
): void {
  const { changes, sent } = request;
  requests.delete(group);
  const { validation, field } = nearestValidation(group, 'save');
  const sentRecord = applyPatch(currentTieOf(group)?.baseline.stored, changes);
  const record = savedRecordOf({ sent: sentRecord, changes, reply }, field, validation.outcome);
  assertWithinLimits(shape, record, field.depth);

  const merged = merge(dataOf(sent), basedOn(sent, readDraft(group)), rawValueOf(shape, record));
  rebase(group, { shape, record, merged, spelling: isQuiet ? 'keepTyped' : 'rewrite' });

  if (changesOf(group) !== undefined) return;
  if (group.dirty) group.markAsPristine();
  // An autosave leaves `touched` alone, unless it completes a submit that had failed.
  if (!isQuiet || submitOf(group)) {
    group.markAsUntouched();
    forgetSubmit(group);
  }
}

export function loadKeepingEdits(
  group: FormGroup,
  shape: Shape,
  record: unknown,
  options?: LoadOptions,
): void {
  const before = anyTieOf(group)?.baseline.shown;
  const theirs = rawValueOf(shape, record);
  const mine = readDraft(group);
  const request = requests.get(group);
  const merged = request
    ? mergeDuringSave(request, before, mine, theirs)
    : merge(before, mine, theirs);
  rebase(group, { shape, record, merged, spelling: 'keepEarlier' }, options);
}

/**
 * Merges in two steps: first the edits that are being saved, and then those made since.
 * The record may already contain the save, with ids for its new rows. And the reply will be compared
 * with what was sent, so `request.sent` has to get the server's values too.
 */
function mergeDuringSave(request: Request, before: unknown, mine: Draft, theirs: unknown): Draft {
  const { sent } = request;
  request.sent = merge(before, sent, theirs);
  const merged = merge(dataOf(sent), basedOn(sent, mine), dataOf(request.sent));
  return basedOnRecordOf(request.sent, merged);
}

/** Call this when the group gives up its record. The reply to a save under way will not touch the form. */
export function abandonSaves(group: FormGroup): void {
  requests.delete(group);
  existingSubmitQueueOf(group)?.abandonSaves();
}
