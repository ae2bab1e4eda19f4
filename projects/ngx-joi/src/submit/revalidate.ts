import type { AbstractControl } from '@angular/forms';
import { subtreeOf } from '../controls/traversal';
import { nearestValidation } from '../validator/nearest-validation';
import { validationsOver, type Validation } from '../validator/validation';

/**
 * Validates a form again before it is submitted. Async rules that threw are called again, and those
 * that wait for their debounce start at once.
 */
export function revalidate(control: AbstractControl, caller: string): void {
  // Throws a clear error if the control has no `joiValidator`.
  nearestValidation(control, caller);

  const validations = new Set<Validation>();
  for (const each of subtreeOf(control)) {
    for (const [validation] of validationsOver(each)) validations.add(validation);
  }
  for (const validation of validations) {
    validation.checks.forgetThrows();
    validation.refresh('request');
    validation.checks.start(0);
  }
}
