// Decides what a screen reader says after a failed submit. Each message is a live region, so by
// default a screen reader would read out every message of the form.
//
// - If we move the focus to an invalid field, the screen reader reads that field. We mute all
//   messages.
// - If that field already had the focus, nothing would be read. We announce its error again.
// - If we leave the focus alone, as after an autosave, we mute nothing.

import { untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { subtreeOf } from '../../controls/traversal';
import type { Settings } from '../config/provide-joi';
import { isFromServer } from '../fields/all-issues';
import { viewOf } from '../fields/control-view';
import { innerControlsOf } from '../fields/sub-forms';
import { containsField } from '../placement/page-nodes';
import { errorsIn } from './error-list';
import { announcerOf, isLive, muteBriefly } from '../fields/live-regions';
import { errorMessagesOf, visibleMessagesOf } from './visibility';

/**
 * Briefly stops a screen reader from announcing the error messages of a form, including those of
 * forms inside its custom controls.
 */
export function muteMessages(form: AbstractControl): void {
  muteBriefly(allMessagesIn(form));
}

/** Announces the error of the focused field, or the text of the focused message or summary. */
export function repeatFocusedError(form: AbstractControl, focused: Element): void {
  const describedBy = focused.getAttribute('aria-describedby')?.split(/\s+/) ?? [];
  const sources = containsField(focused)
    ? allMessagesIn(form).filter((message) => describedBy.includes(message.id))
    : [focused];
  // Prefer `innerText`, which puts line breaks between list items. Fall back to `textContent` in
  // jsdom, which has no `innerText`.
  const texts = sources.map((each) => (each as Partial<HTMLElement>).innerText ?? each.textContent);
  if (texts.length) announcerOf(focused.ownerDocument).announce(texts.join('\n'));
}

/**
 * Makes a screen reader announce a failed submit when the focus does not move. It announces all
 * server errors, or else the first client-side error. Errors that are already visible in a live
 * region are skipped, so that they are not read twice.
 */
export function announceUnspokenErrors(
  submitted: AbstractControl,
  settings: Settings,
  document: Document,
): void {
  const errors = errorsIn(submitted, settings);
  const serverErrors = errors.filter(({ issue }) => isFromServer(issue));
  const important = serverErrors.length ? serverErrors : errors.slice(0, 1);
  const unspoken = important.filter(({ control }) => !visibleMessagesOf(control).some(isLive));
  if (unspoken.length) {
    announcerOf(document).announce(unspoken.map(({ message }) => message).join('\n'));
  }
}

function allMessagesIn(form: AbstractControl): Element[] {
  const controls = untracked(() =>
    subtreeOf(form).flatMap((control) => [control, ...innerControlsOf(control)]),
  );
  const messages = controls.flatMap(errorMessagesOf);
  // Also include the links at the end of each form, which lead to the errors of hidden fields.
  const lists = controls.flatMap((control) => errorListsOf(control));
  return [...messages, ...lists];
}

function errorListsOf(control: AbstractControl): Element[] {
  return viewOf(control).joiForms.flatMap(({ errorList }) =>
    errorList?.firstChild ? [errorList] : [],
  );
}
