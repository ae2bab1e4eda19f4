// Delays new error messages while a mouse button is down. Pressing a button blurs the current
// field, which can show that field's error. The new message could push the button away before
// `mouseup`, and the click would be lost.

import { signal, type WritableSignal } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { remember } from '../../common/collections';

const presses = new WeakMap<AbstractControl, WritableSignal<boolean>>();

/**
 * Whether the user has pressed the mouse outside a focused field of this form, and has not released
 * it yet. New messages wait for the release, because they could push the clicked button out from
 * under the pointer. An effect that calls this reruns when the answer changes.
 */
export function isPointerPressed(control: AbstractControl): boolean {
  return pressOn(control.root)();
}

function pressOn(form: AbstractControl): WritableSignal<boolean> {
  return remember(presses, form, () => signal(false));
}

/** Watches for a `mousedown` outside a focused field. Returns a function that stops watching. */
export function watchForPress(field: Element, form: AbstractControl): () => void {
  const { ownerDocument } = field;
  const onPress = (event: Event): void => {
    const [target] = event.composedPath() as Element[];
    if (!field.isConnected) return stop();
    if (event.composedPath().includes(field)) return;
    // Ignore a press on a <select>. It opens its list on `mousedown` and fires no `mouseup` or
    // `click`, so we would never see the press end.
    if (target.localName === 'select') return;

    pressOn(form).set(true);
    const released = new AbortController();
    const release = (): void => {
      released.abort();
      pressOn(form).set(false);
    };
    const options = { capture: true, signal: released.signal };
    // A press normally ends with `click`, but none fires if the pointer has left its target. So
    // also end the press just after `mouseup`.
    ownerDocument.addEventListener('mouseup', () => setTimeout(release), options);
    for (const type of ['click', 'dragend', 'contextmenu', 'keydown']) {
      ownerDocument.addEventListener(type, release, options);
    }
  };
  const stop = (): void => ownerDocument.removeEventListener('mousedown', onPress, true);
  // Listen for `mousedown`, because that is the event on which the field loses the focus. Touch and
  // pen input fire `mousedown` too.
  ownerDocument.addEventListener('mousedown', onPress, true);
  return stop;
}
