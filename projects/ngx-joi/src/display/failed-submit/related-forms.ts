import type { AbstractControl } from '@angular/forms';
import { NONE } from '../../common/collections';
import { lineageOf, subtreeOf } from '../../controls/traversal';
import type { Settings } from '../config/provide-joi';
import { viewOf } from '../fields/control-view';
import { errorsIn, type ListedError } from './error-list';
import { isVisible } from './visibility';

// Helpers for a submit that involves several `joiForm` directives, such as a wizard with one on
// each step.

/**
 * Returns the visible `<joi-error-summary>` elements of the submitted control, its ancestors and
 * its descendants, keyed by the control that each summarises.
 */
export function visibleSummariesOf(submitted: AbstractControl): Map<AbstractControl, Element> {
  const summaries = new Map<AbstractControl, Element>();
  for (const control of [...lineageOf(submitted), ...subtreeOf(submitted)]) {
    const summary = viewOf(control).summaries.find(isVisible);
    if (summary) summaries.set(control, summary);
  }
  return summaries;
}

/**
 * Returns the errors of the wizard steps that are not visible, for `form` to list. This is for a
 * wizard in which each step has its own `joiForm` directive. A hidden step cannot show its errors,
 * so the visible step lists them.
 */
export function adoptedErrors(
  form: AbstractControl,
  submitted: AbstractControl,
  settings: Settings,
): readonly ListedError[] {
  if (lineageOf(submitted).includes(form)) return NONE;
  if (subtreeOf(submitted).reverse().find(hasVisibleJoiForm) !== form) return NONE;
  return errorsIn(submitted, settings).filter(
    ({ control }) => !lineageOf(control).some(hasVisibleJoiForm),
  );
}

export function hasVisibleJoiForm(control: AbstractControl): boolean {
  return viewOf(control).joiForms.some(({ root }) => root && isVisible(root));
}
