// Both `save` and `load(record, { keepEdits: true })` get a record from the server while the user
// may be editing. They merge it with the form in the same way, but define an edit differently:
//
// - For `keepEdits`, an edit is whatever differs from the previously loaded record.
// - For `save`, an edit is whatever differs from the form as it was when the request was sent.

import type { AbstractControl, FormGroup } from '@angular/forms';
import { deepCopy } from '../../common/data';
import { forgetSubmit } from '../../submit/native-submit';
import { runSubmit } from '../../submit/run-submit';
import { existingSubmitQueueOf } from '../../submit/submit-queue';
import { submitOf } from '../../submit/submit-state';
import { nearestValidation } from '../../validator/nearest-validation';
import type { LoadOptions } from '../controls/arguments';
import { changesOf } from '../record/changes';
import { idOf } from '../record/ids';
import { recomputeChanges } from '../record/loaded-record';
import { applyPatch } from '../record/merge-patch';
import { recordOrStartLinkOf, currentLinkOf } from '../record/start';
import type { Shape } from '../shape/shape';
import { assertWithinLimits, rawValueOf } from '../shape/shaped-data';
import { basedOn, dataOf, takeSnapshot } from './form-snapshot';
import { merge } from './merge';
import { hasPendingText } from './pending-text';
import { rebase } from './rebase';
import { savedRecordOf } from './reply';
import { forgetRequests, openRequestsOf, type Request } from './requests';
import { replyOf } from './response';
import { withoutUnsentValues } from './sent-snapshot';
import { switchedOffIn } from './switched-off';
import { unsavedChangesOf } from './unsaved-changes';

export type SaveAction = (request: { changes: unknown; input: unknown; value: unknown }) => unknown;

export function save(
  group: FormGroup,
  shape: Shape,
  action: SaveAction,
  isQuiet: boolean,
): Promise<boolean> {
  let request: Request | undefined;
  const send = (value: unknown, input: unknown): unknown => {
    const { field } = nearestValidation(group, 'save');
    const changes = unsavedChangesOf(group) ?? {};
    const sent = withoutUnsentValues(takeSnapshot(group), field, { input, patch: changes });
    request = { changes: deepCopy(changes), sent, switchedOff: switchedOffIn(field) };
    openRequestsOf(group).start(request);
    return replyOf(action({ changes, input, value }));
  };

  return runSubmit(group, {
    caller: 'save',
    isQuiet,
    action: send,
    record: {
      hasNothingToSend: () => isQuiet && unsavedChangesOf(group) === undefined,
      onSuccess: (reply) => takeReply(group, shape, request as Request, reply, isQuiet),
      onFailure: (reason) => {
        openRequestsOf(group).fail(reason);
        recomputeChanges(group);
      },
    },
  });
}

function takeReply(
  group: FormGroup,
  shape: Shape,
  request: Request,
  reply: unknown,
  isQuiet: boolean,
): void {
  const { changes, sent } = request;
  const switchedOff = switchedOffControlsOf(group);
  forgetRequests(group);
  const { validation, field } = nearestValidation(group, 'save');
  const sentRecord = applyPatch(currentLinkOf(group)?.baseline.stored, changes);
  const exchange = { sent: sentRecord, changes, reply, switchedOff };
  const record = savedRecordOf(exchange, field, validation.outcome);
  assertWithinLimits(shape, record, field.depth);

  const merged = merge(dataOf(sent), basedOn(sent, takeSnapshot(group)), rawValueOf(shape, record));
  rebase(group, {
    shape,
    record,
    merged,
    switchedOff,
    spelling: isQuiet ? 'keepTyped' : 'rewrite',
  });
  if (record !== reply) {
    // The reply was not the whole record, so we do not know whether the server has kept the
    // switched-off sections. Look for those sections again, because the reply may have switched one
    // off, for example if another user has unticked "Ship to another address".
    openRequestsOf(group).rememberSwitchedOff([...request.switchedOff, ...switchedOffIn(field)]);
    recomputeChanges(group);
  }

  if (!isAllSaved(group)) return;
  if (group.dirty) group.markAsPristine();
  // Clicking Save marks the form as touched and submitted. Undo that, now that everything is saved.
  // An autosave marks nothing, so there is usually nothing to undo.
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
  const baseline = recordOrStartLinkOf(group)?.baseline;
  const [loadedId, givenId] = [idOf(baseline?.stored), idOf(record)];
  if (loadedId !== undefined && givenId !== undefined && loadedId !== givenId) {
    throw new Error(
      `The form has the record with id ${loadedId}, so load cannot keep its edits for the record with id ${givenId}. Leave out keepEdits to open another record.`,
    );
  }

  const switchedOff = switchedOffControlsOf(group);
  const theirs = rawValueOf(shape, record);
  const merged = openRequestsOf(group).mergeInSteps(baseline?.shown, takeSnapshot(group), theirs);
  rebase(group, { shape, record, merged, switchedOff, spelling: 'keepEarlier' }, options);
  // Text that was kept in a switched-off section has made the form dirty, but is nothing to save.
  if (group.dirty && isAllSaved(group)) group.markAsPristine(options);
}

function isAllSaved(group: FormGroup): boolean {
  return changesOf(group) === undefined && !hasPendingText(group);
}

/** The sections that are switched off now, or that an earlier save may have deleted. */
function switchedOffControlsOf(group: FormGroup): Set<AbstractControl> {
  const { field } = nearestValidation(group, 'load');
  return new Set([...switchedOffIn(field), ...openRequestsOf(group).switchedOff]);
}

/**
 * Makes the form ignore the reply to any save that is in progress. Call this when the group loads a
 * different record, or is reset to a new value.
 */
export function abandonSaves(group: FormGroup): void {
  forgetRequests(group);
  existingSubmitQueueOf(group)?.abandonSaves();
}
