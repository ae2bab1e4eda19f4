import { signal, type WritableSignal } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { remember } from '../../common/collections';

const presses = new WeakMap<AbstractControl, WritableSignal<boolean>>();

/** True from a press that takes the focus from a field of the control's form until its click. */
export function isPressed(control: AbstractControl): boolean {
  return pressOn(control.root)();
}

function pressOn(form: AbstractControl): WritableSignal<boolean> {
  return remember(presses, form, () => signal(false));
}

/**
 * While a field has the focus, a press elsewhere is about to take it. A message that came or went
 * then could move the target from under the pointer, so the form's messages wait for the click.
 */
export function watchForPress(field: Element, form: AbstractControl): () => void {
  const { ownerDocument } = field;
  const onPress = (event: Event): void => {
    // The list of a <select> opens at once, and swallows the rest of the click.
    const [target] = event.composedPath() as Element[];
    if (!field.isConnected) return stop();
    if (event.composedPath().includes(field) || target.localName === 'select') return;
    pressOn(form).set(true);
    const released = new AbortController();
    const release = (): void => {
      released.abort();
      pressOn(form).set(false);
    };
    const options = { capture: true, signal: released.signal };
    // A click follows this one, unless the pointer has left its target.
    ownerDocument.addEventListener('mouseup', () => setTimeout(release), options);
    for (const type of ['click', 'dragend', 'contextmenu', 'keydown']) {
      ownerDocument.addEventListener(type, release, options);
    }
  };
  const stop = (): void => ownerDocument.removeEventListener('mousedown', onPress, true);
  // It is this event that moves the focus, for a finger and a pen too.
  ownerDocument.addEventListener('mousedown', onPress, true);
  return stop;
}
