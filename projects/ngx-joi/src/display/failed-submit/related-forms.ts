import type { AbstractControl } from '@angular/forms';
import { NONE } from '../../common/collections';
import { lineageOf, subtreeOf } from '../../controls/traversal';
import type { Settings } from '../config/provide-joi';
import { viewOf } from '../fields/control-view';
import { errorsIn, type ListedError } from './error-list';
import { isVisible } from './visibility';

// One submit can concern several forms on the page, as where each step of a wizard has its own.

/** The summaries in sight that list errors of a submit, by the control that each stands for. */
export function visibleSummariesOf(submitted: AbstractControl): Map<AbstractControl, Element> {
  const summaries = new Map<AbstractControl, Element>();
  for (const control of [...lineageOf(submitted), ...subtreeOf(submitted)]) {
    const summary = viewOf(control).summaries.find(isVisible);
    if (summary) summaries.set(control, summary);
  }
  return summaries;
}

/** The last `joiForm` in sight also lists the errors that lie in none that is in sight. */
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
