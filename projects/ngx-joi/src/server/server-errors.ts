import { untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { NONE, remember, sameItems } from '../common/collections';
import type { Snapshot } from '../common/snapshot';
import { contentOf, ImperativeErrors } from '../controls/imperative-errors';
import { lineageOf, subtreeOf } from '../controls/traversal';
import { outlineOf, type Outline } from '../queries/outline';
import { placeServerError } from './place-error';
import { readResponse } from './read-response';

/**
 * The form as it was when a request was sent. The user may go on editing before the answer comes.
 */
export interface Sent {
  readonly outline: Outline;
  /**
   * Each control's value at the time of the request. The map covers the submitted control, its
   * descendants and the root form.
   */
  readonly contents: Map<AbstractControl, Snapshot>;
  /** The controls that were touched or dirty when the request was sent. */
  readonly used: ReadonlySet<AbstractControl>;
}

export function asSent(host: AbstractControl): Sent {
  const controls = [...new Set([host.root, ...subtreeOf(host)])];
  return {
    outline: untracked(() => outlineOf(host)),
    contents: new Map(controls.map((control) => [control, contentOf(control)])),
    used: new Set(controls.filter(isUsed)),
  };
}

function isUsed(control: AbstractControl): boolean {
  return control.touched || control.dirty;
}

interface ShownResponse {
  readonly errors: ImperativeErrors;
  /**
   * A snapshot of the form's values in the request that the server rejected. Undefined if the app
   * called `setServerErrors`, because we did not see that request.
   */
  readonly refused: Snapshot | undefined;
}

const responses = new WeakMap<AbstractControl, ShownResponse>();

/**
 * Puts the errors of a server's response on their controls. They replace the errors of the previous
 * response for `host`, which is the submitted form or group.
 *
 * @param sent The form as it was when the request was sent. If given, errors are dropped for the
 * controls that have been edited since.
 */
export function showServerErrors(host: AbstractControl, response: unknown, sent?: Sent): void {
  const root = sent?.outline ?? outlineOf(host);
  const read = readResponse(response, root);
  // If the response contains no error that we can read, put one general error on the form.
  const placed = (read.length ? read : [{ path: [] }]).map((each) => placeServerError(each, root));

  const edited = new Map([[host, false]]);
  const current = placed.filter(
    ({ control }) => !sent || !remember(edited, control, () => isEditedSince(sent, control, host)),
  );
  const errors = new ImperativeErrors(host, current);
  const previous = responses.get(host);
  responses.set(host, { errors, refused: sent?.contents.get(host.root) });
  errors.show(previous?.errors);
}

/**
 * Whether the user has edited a control since the request was sent, which makes the server's error
 * outdated.
 *
 * It does not count if the app has reset just this one control. For example, a login form clears
 * its password field, and should still show "Wrong password".
 */
function isEditedSince(sent: Sent, control: AbstractControl, host: AbstractControl): boolean {
  const isResetAlone = sent.used.has(control) && !isUsed(control) && isUsed(host);
  return !isResetAlone && !sameItems(sent.contents.get(control) ?? NONE, contentOf(control));
}

/**
 * Removes the server errors that are on the given form or group itself, so that the user can submit
 * again. The errors on its fields stay.
 */
export function clearGeneralErrors(host: AbstractControl): void {
  responses.get(host)?.errors.withdraw((control) => control === host);
}

/**
 * Removes old server errors before a new submit. If any value has changed since the server rejected
 * the form, the errors on all the submitted fields are removed, because editing one field may have
 * fixed the error on another field.
 */
export function clearOutdatedErrors(submitted: AbstractControl): void {
  const parts = new Set(subtreeOf(submitted));
  let content: Snapshot | undefined;
  for (const host of [...lineageOf(submitted).slice(1), ...parts]) {
    const response = responses.get(host);
    if (!response) continue;
    content ??= contentOf(submitted.root);
    const isOutdated = !!response.refused && !sameItems(response.refused, content);
    response.errors.withdraw((control) => parts.has(control) && (isOutdated || control === host));
  }
}

/** Removes all server errors from a control and its descendants. Nothing is emitted. */
export function dropServerErrors(top: AbstractControl): void {
  const isInside = (control: AbstractControl): boolean => lineageOf(control).includes(top);
  for (const host of [...lineageOf(top).slice(1), ...subtreeOf(top)]) {
    responses.get(host)?.errors.withdraw(isInside, { emitEvent: false });
  }
}
