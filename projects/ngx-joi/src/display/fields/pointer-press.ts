// If a click makes a field lose focus, its message appears only after the click. Otherwise the
// message could move the button from under the pointer between `mousedown` and `mouseup`.

import { signal, type WritableSignal } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { remember } from '../../common/collections';

const presses = new WeakMap<AbstractControl, WritableSignal<boolean>>();

/**
 * Whether the user is in the middle of a click that takes the focus from a field of this control's
 * form. New messages wait until the click ends, so that they cannot move its target. An effect that
 * calls this tracks changes.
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
  // Browsers move the focus on `mousedown`, also for touch and pen input.
  ownerDocument.addEventListener('mousedown', onPress, true);
  return stop;
}
