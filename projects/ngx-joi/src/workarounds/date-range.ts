import { ChangeDetectorRef } from '@angular/core';
import type { NgControl } from '@angular/forms';
import { bindingOf } from './bound-elements';

const ALWAYS_INVALID = { isErrorState: () => true };

/**
 * Puts a `<mat-date-range-input>` into its error state when its group has an error. Material checks
 * only the two inputs' controls, so this gives both an `errorStateMatcher` that always returns true.
 * It relies on each input's directive being its own value accessor.
 *
 * If Material changes that, the range does not turn red, and `joiForm` shows the message below it.
 *
 * @returns A function that restores the original matchers.
 */
export function showRangeAsInvalid(range: Element): () => void {
  const undos = Array.from(range.querySelectorAll('input'), (element) => {
    const binding = bindingOf(element);
    const input = ((binding?.directive as NgControl | undefined)?.valueAccessor ?? {}) as {
      errorStateMatcher?: unknown;
    };
    const own = input.errorStateMatcher;
    const use = (matcher: unknown): void => {
      input.errorStateMatcher = matcher;
      binding?.injector.get(ChangeDetectorRef).markForCheck();
    };
    use(ALWAYS_INVALID);
    return () => use(own);
  });
  return () => undos.forEach((undo) => undo());
}
