// Builds the list of errors that the summary and the form's own message show:
//
// 1. Collect the issues of each control that is touched or was part of the submit.
// 2. Prefix each message with its rows: "Products, row 2: Quantity is required".
// 3. Drop repeated texts of one control, and of one rule that reports on several fields.
// 4. If several lines still read the same, add their groups: "Billing: Street is required".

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

/** One line in a list of errors. */
export interface ListedError {
  readonly control: AbstractControl;
  readonly issue: JoiIssue;
  /** The translated text, with its prefix. */
  readonly message: string;
}

/** After a failed submit, the current errors of the form, or of the step that was submitted. Reactive. */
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
      // A rule such as `or()` puts the same text on several fields. Those issues share one origin.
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

/** An untouched control that was not part of the submit, such as a row added since, lists only a server's errors. */
function listedIssuesOf(control: AbstractControl): readonly JoiIssue[] {
  if (!control.errors) return NONE;
  const issues = allIssuesOf(control, 'error');
  return control.touched || submitOf(control) ? issues : issues.filter(isFromServer);
}

/**
 * The text of one line: the issue's message, prefixed with the rows that it is in.
 *
 * @param withSameText Controls whose lines read the same. The groups that tell them apart are named too.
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

/** A group's label, or its key if a sibling has the same label, as when both use one address schema. */
function groupName(parent: AbstractControl, group: AbstractControl): string {
  const { label, path } = describeControl(group);
  const withSameLabel = childrenOf(parent).filter((each) => describeControl(each).label === label);
  return withSameLabel.length > 1 ? readable(String(path.at(-1))) : label;
}
