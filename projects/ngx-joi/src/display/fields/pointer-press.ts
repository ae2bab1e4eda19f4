// If a click makes a field lose focus, its message appears only after the click. Otherwise the
// message could move the button from under the pointer between `mousedown` and `mouseup`.

import { signal, type WritableSignal } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { remember } from '../../common/collections';

const presses = new WeakMap<AbstractControl, WritableSignal<boolean>>();

/** True between a `mousedown` that blurs a field of the control's form and the `click` that follows. Reactive. */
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
    // A <select> opens its list on `mousedown`, and no `mouseup` or `click` follows.
    if (target.localName === 'select') return;

    pressOn(form).set(true);
    const released = new AbortController();
    const release = (): void => {
      released.abort();
      pressOn(form).set(false);
    };
    const options = { capture: true, signal: released.signal };
    // No `click` follows `mouseup` if the pointer has left its target. The timeout covers that case.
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
