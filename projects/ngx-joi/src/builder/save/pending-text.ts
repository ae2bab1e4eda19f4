import type { AbstractControl } from '@angular/forms';
import { existingStateOf } from '../../controls/control-state';
import { childrenOf } from '../../controls/traversal';

/**
 * Whether the user has typed text that is not in a control's value, for this control or any
 * descendant. That happens with `updateOn: 'blur'`, and with text that the input cannot parse.
 */
export function hasPendingText(control: AbstractControl): boolean {
  const state = existingStateOf(control);
  if (state?.hasUncommittedText || state?.unreadable || hasParseError(control)) return true;
  return childrenOf(control).some(hasPendingText);
}

/**
 * Whether a widget reports that it cannot parse the user's text, as Material's date picker does with
 * `matDatepickerParse`. The control must be dirty, because such an error can outlast a reset.
 */
function hasParseError({ dirty, errors }: AbstractControl): boolean {
  return dirty && Object.keys(errors ?? {}).some((key) => key.endsWith('Parse'));
}
