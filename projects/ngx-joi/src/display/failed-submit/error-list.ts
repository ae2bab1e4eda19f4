// Builds the list of errors that `<joi-error-summary>` and `joiForm` show after a failed submit:
//
// 1. Collect the errors of each control that is touched or was part of the submit.
// 2. Add the row to each message: "Products, row 2: Quantity is required".
// 3. Remove duplicates. For example, an `or()` error is on several fields, but is listed once.
// 4. If several entries still read the same, add their groups: "Billing: Street is required".

import { FormArray, type AbstractControl } from '@angular/forms';
import { NONE, remember } from '../../common/collections';
import type { JoiIssue } from '../../common/issue';
import { readable } from '../../common/names';
import { trackIssuesBelow } from '../../controls/listen';
import { childrenOf, kindOf, lineageOf, subtreeOf } from '../../controls/traversal';
import { wordingOf } from '../../messages/create-issue';
import { describeControl } from '../../queries/describe';
import { failureOf, submitOf } from '../../submit/submit-state';
import type { Settings } from '../config/provide-joi';
import { allIssuesOf, isFromServer } from '../fields/all-issues';
import { viewOf } from '../fields/control-view';
import { pathInValue } from '../fields/sub-forms';
import { rowsInValue, withPrefix } from '../text/row-prefix';
import { rowName, translatedIssue, translatedLabel } from '../text/translate';

/** One entry in the list of errors that is shown after a failed submit. */
export interface ListedError {
  readonly control: AbstractControl;
  readonly issue: JoiIssue;
  /** The translated message, including any prefix such as "Products, row 2: ". */
  readonly message: string;
}

/**
 * Returns the current errors of the form, or of the wizard step that was submitted. Returns none
 * unless the last submit failed. An effect that calls this reruns when the errors change.
 */
export function errorsSinceFailure(
  form: AbstractControl,
  settings: Settings,
): readonly ListedError[] {
  const submitted = failureOf(form)?.submitted;
  if (!submitted) return NONE;
  viewOf(form).track();
  viewOf(submitted).track();
  trackIssuesBelow(submitted);
  return errorsIn(lineageOf(submitted).includes(form) ? submitted : form, settings);
}

/** The errors of a control and its descendants, in the order of the controls. */
export function errorsIn(part: AbstractControl, settings: Settings): readonly ListedError[] {
  const errors: ListedError[] = [];
  const textsBySource = new Map<object, Set<string>>();
  const controlsByText = new Map<string, AbstractControl[]>();

  for (const control of subtreeOf(part)) {
    for (const issue of listedIssuesOf(control)) {
      const message = lineOf(control, issue, settings);
      // Skip duplicates. A message is a duplicate if it is already listed for this control, or for
      // the same Joi error on another control. For example, `or('email', 'phone')` puts one error
      // on both fields, and we list that error once.
      const sources = [control, wordingOf(issue).origin ?? control];
      const listed = sources.map((each) => remember(textsBySource, each, () => new Set<string>()));
      if (listed.some((texts) => texts.has(message))) continue;

      for (const texts of listed) texts.add(message);
      remember(controlsByText, message, (): AbstractControl[] => []).push(control);
      errors.push({ control, issue, message });
    }
  }

  return errors.map((error) => {
    const withSameText = controlsByText.get(error.message) ?? NONE;
    if (withSameText.length < 2) return error;
    return { ...error, message: lineOf(error.control, error.issue, settings, withSameText) };
  });
}

/**
 * Returns the errors to list for one control. If the control is untouched and was not part of the
 * submit, such as a row that was added afterwards, only its server errors are listed.
 */
function listedIssuesOf(control: AbstractControl): readonly JoiIssue[] {
  if (!control.errors) return NONE;
  const issues = allIssuesOf(control, 'error');
  return control.touched || submitOf(control) ? issues : issues.filter(isFromServer);
}

/**
 * Returns the text of one entry in the error list, such as "Products, row 2: Quantity is required".
 *
 * @param withSameText All the controls that have this same text. If given, group names are added to
 * tell the entries apart, as in "Billing: Street is required".
 */
function lineOf(
  control: AbstractControl,
  issue: JoiIssue,
  settings: Settings,
  withSameText: readonly AbstractControl[] = NONE,
): string {
  const names = lineageOf(control)
    .reverse()
    .flatMap((each) => {
      const { parent } = each;
      if (parent instanceof FormArray) {
        return rowName(describeControl(parent).label, parent.controls.indexOf(each), settings);
      }
      const isGroup =
        kindOf(each) === 'group' ||
        (each === control && pathInValue(issue).length > 0 && !Array.isArray(control.value));
      const tellsApart = isGroup && withSameText.some((other) => !lineageOf(other).includes(each));
      return parent && tellsApart ? translatedLabel(groupName(parent, each), settings) : NONE;
    });
  return withPrefix(
    [...names, ...rowsInValue(control, issue, settings)],
    translatedIssue(issue, settings).message,
  );
}

/**
 * Returns the name to show for a group, which is normally its label. If sibling groups have the
 * same label, as when `billing` and `shipping` share one address schema, the group's key is used
 * instead.
 */
function groupName(parent: AbstractControl, group: AbstractControl): string {
  const { label, path } = describeControl(group);
  const withSameLabel = childrenOf(parent).filter((each) => describeControl(each).label === label);
  return withSameLabel.length > 1 ? readable(String(path.at(-1))) : label;
}
