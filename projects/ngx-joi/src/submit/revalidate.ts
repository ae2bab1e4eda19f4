import type { AbstractControl } from '@angular/forms';
import { sameItems } from '../common/collections';
import { childrenOf, kindOf, subtreeOf } from '../controls/traversal';
import { nearestValidation } from '../validator/nearest-validation';
import { validationsOver, type Validation } from '../validator/validation';

/**
 * Validates a form again before it is submitted. An async `external()` rule that threw is retried,
 * and a rule that is waiting for its debounce delay starts at once.
 */
export function revalidate(control: AbstractControl, caller: string): void {
  // We call this only because it throws a clear error if no `joiValidator` covers the control.
  nearestValidation(control, caller);

  const controls = subtreeOf(control);
  // Update each group or array whose value is out of date. Go from children to parents, because a
  // parent's value is built from its children's values.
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

/**
 * Whether a group's or array's value differs from its children's values. That happens after a child
 * is updated with `onlySelf: true`, and means that the parent's validators have not seen the new
 * value.
 */
function hasOutdatedValue(parent: AbstractControl): boolean {
  if (kindOf(parent) === 'value' || parent.disabled) return false;
  const enabled = childrenOf(parent).filter((child) => child.enabled);
  const current = enabled.map((child): unknown => child.value);
  return !sameItems(Object.values(parent.value as object), current);
}
