import type { AbstractControl } from '@angular/forms';
import { sameItems } from '../common/collections';
import { childrenOf, kindOf, subtreeOf } from '../controls/traversal';
import { nearestValidation } from '../validator/nearest-validation';
import { validationsOver, type Validation } from '../validator/validation';

/**
 * Validates a form again before it is submitted. Async rules that threw are called again, and those
 * that wait for their debounce start at once.
 */
export function revalidate(control: AbstractControl, caller: string): void {
  // Throws a clear error if the control has no `joiValidator`.
  nearestValidation(control, caller);

  const controls = subtreeOf(control);
  // Children come before their parents, whose values contain theirs.
  for (const each of [...controls].reverse()) {
    if (hasOutdatedValue(each)) each.updateValueAndValidity({ onlySelf: true, emitEvent: false });
  }

  const validations = new Set<Validation>();
  for (const each of controls) {
    for (const [validation] of validationsOver(each)) validations.add(validation);
  }
  for (const validation of validations) {
    validation.checks.forgetThrows();
    validation.refresh('request');
    validation.checks.start(0);
  }
}

/** After a call with `onlySelf` on a child, the parent's Angular validators have not seen the new value. */
function hasOutdatedValue(parent: AbstractControl): boolean {
  if (kindOf(parent) === 'value' || parent.disabled) return false;
  const enabled = childrenOf(parent).filter((child) => child.enabled);
  const current = enabled.map((child): unknown => child.value);
  return !sameItems(Object.values(parent.value as object), current);
}
