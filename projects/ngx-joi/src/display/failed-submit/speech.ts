// Decides what a screen reader says after a failed submit. Each message is a live region, so without
// this file it would read out every message of the form.
//
// - The focus moves to an error: the screen reader speaks the focused element, so mute all messages.
// - The focus is on that error already: nothing would be spoken, so announce the error again.
// - The focus must stay where it is: leave the messages live, and announce an error that has none.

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

/** Mutes the error messages that are showing in a form and in its sub-forms. */
export function muteMessages(form: AbstractControl): void {
  muteBriefly(allMessagesIn(form));
}

/** Announces the error of the focused field, or the text of the focused message or summary. */
export function repeatFocusedError(form: AbstractControl, focused: Element): void {
  const describedBy = focused.getAttribute('aria-describedby')?.split(/\s+/) ?? [];
  const sources = containsField(focused)
    ? allMessagesIn(form).filter((message) => describedBy.includes(message.id))
    : [focused];
  // Unlike `textContent`, `innerText` separates the lines of a list. jsdom does not have it.
  const texts = sources.map((each) => (each as Partial<HTMLElement>).innerText ?? each.textContent);
  if (texts.length) announcerOf(focused.ownerDocument).announce(texts.join('\n'));
}

/** Announces the server's errors, or else the first error, unless a live message has just spoken them. */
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
  // A form's own message may list hidden errors while the form itself has no error.
  const lists = controls.flatMap((control) => errorListsOf(control));
  return [...messages, ...lists];
}

function errorListsOf(control: AbstractControl): Element[] {
  return viewOf(control).joiForms.flatMap(({ errorList }) =>
    errorList?.firstChild ? [errorList] : [],
  );
}
