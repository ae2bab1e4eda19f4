import { untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { NONE, remember, sameItems } from '../common/collections';
import type { Snapshot } from '../common/snapshot';
import { contentOf, ImperativeErrors, type ImperativeError } from '../controls/imperative-errors';
import { lineageOf, subtreeOf } from '../controls/traversal';
import { outlineOf, type Outline } from '../queries/outline';
import { placeServerError } from './place-error';
import { readResponse } from './read-response';

/** The form as it was when the request left, since the person may go on editing. */
export interface Sent {
  readonly outline: Outline;
  /** Of the host, all in it and the whole form. */
  readonly contents: Map<AbstractControl, Snapshot>;
}

export function asSent(host: AbstractControl): Sent {
  const controls = new Set([host.root, ...subtreeOf(host)]);
  const contents = new Map([...controls].map((control) => [control, contentOf(control)]));
  return { outline: untracked(() => outlineOf(host)), contents };
}

/** `refused` is what the form held, where `joiSubmit` sent it. */
const responses = new WeakMap<AbstractControl, { errors: ImperativeErrors; refused?: Snapshot }>();

/** @param sent With it, an error is dropped if its control has been edited since. */
export function showServerErrors(host: AbstractControl, response: unknown, sent?: Sent): void {
  const root = sent?.outline ?? outlineOf(host);
  const serverErrors = readResponse(response, root);
  const unchanged = new Map([[host, true]]);
  const isCurrent = ({ control }: ImperativeError): boolean =>
    !sent ||
    remember(unchanged, control, () =>
      sameItems(sent.contents.get(control) ?? NONE, contentOf(control)),
    );
  const found = (serverErrors.length ? serverErrors : [{ path: [] }]).map((each) =>
    placeServerError(each, root),
  );
  const errors = new ImperativeErrors(host, found.filter(isCurrent));
  const last = responses.get(host);
  responses.set(host, { errors, refused: sent?.contents.get(host.root) });
  errors.show(last?.errors);
}

/** Takes away the server errors that are on the host itself, so that a submit can be tried again. */
export function clearGeneralErrors(host: AbstractControl): void {
  responses.get(host)?.errors.withdraw((control) => control === host);
}

/** Has a submit ask the server again once anything has changed, which may be the cure for any error. */
export function clearOutdatedErrors(submitted: AbstractControl): void {
  const parts = new Set(subtreeOf(submitted));
  let content: Snapshot | undefined;
  for (const host of [...lineageOf(submitted).slice(1), ...parts]) {
    const { errors, refused } = responses.get(host) ?? {};
    const isOutdated = refused && !sameItems(refused, (content ??= contentOf(submitted.root)));
    errors?.withdraw((control) => parts.has(control) && (isOutdated || control === host));
  }
}
