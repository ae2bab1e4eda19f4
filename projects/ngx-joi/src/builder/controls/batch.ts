import type { AbstractControl } from '@angular/forms';
import { emitResetEvent } from '../../workarounds/reset-event';
import type { LoadOptions } from './arguments';

/**
 * A callback that writes to the children of a group or array. It must pass `childOptions` to each
 * write, so that the parent is not validated after every child.
 */
type WriteChildren = (childOptions: LoadOptions) => void;

/** Makes many writes to the children of a group or array, and then validates and emits once. */
export function batchUpdate(
  parent: AbstractControl,
  options: LoadOptions | undefined,
  writeChildren: WriteChildren,
): void {
  writeChildren({ ...options, onlySelf: true });
  parent.updateValueAndValidity(options);
}

/**
 * Like `batchUpdate`, but also does what Angular's `reset` does: it marks the parent as pristine
 * and untouched, and emits a `FormResetEvent`.
 */
export function batchReset(
  parent: AbstractControl,
  options: LoadOptions | undefined,
  writeChildren: WriteChildren,
): void {
  batchUpdate(parent, options, (childOptions) => {
    writeChildren(childOptions);
    // With `emitEvent: false`, Angular's `reset` still emits `PristineChangeEvent` and
    // `TouchedChangeEvent`. To behave the same, we do not pass `emitEvent` to these two calls.
    if (parent.dirty) parent.markAsPristine({ onlySelf: options?.onlySelf });
    if (parent.touched) parent.markAsUntouched({ onlySelf: options?.onlySelf });
  });
  if (options?.emitEvent !== false) emitResetEvent(parent);
}
