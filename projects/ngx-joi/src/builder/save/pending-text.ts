import type { AbstractControl } from '@angular/forms';
import { existingStateOf } from '../../controls/control-state';
import { hasParseError } from '../../controls/parse-error';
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
