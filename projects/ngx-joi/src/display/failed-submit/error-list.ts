import { FormArray, type AbstractControl } from '@angular/forms';
import { NONE, remember } from '../../common/collections';
import type { JoiIssue } from '../../common/issue';
import { readable } from '../../common/names';
import { trackIssuesBelow } from '../../controls/listen';
import { childrenOf, kindOf, lineageOf, subtreeOf } from '../../controls/traversal';
import { wordingOf } from '../../messages/create-issue';
import { failureOf, submitOf } from '../../submit/submit-state';
import { describeControl } from '../../queries/describe';
import type { Settings } from '../config/provide-joi';
import { viewOf } from '../fields/control-view';
import { pathInValue } from '../fields/sub-forms';
import { allIssuesOf } from '../fields/all-issues';
import { rowsInValue, withPrefix } from '../text/row-prefix';
import { rowName, translatedIssue, translatedLabel } from '../text/translate';

export interface ListedError {
  readonly control: AbstractControl;
  readonly issue: JoiIssue;
  readonly message: string;
}

/** Each error that blocks a form, or one step of it, since its submit failed. Tracks changes. */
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

/** The errors at and below a control, but for those of controls that have joined it since the submit. */
export function errorsIn(part: AbstractControl, settings: Settings): readonly ListedError[] {
  // A text is listed once for each control, and once for all the peers that one rule says it to.
  const said = new Map<object, Set<string>>();
  const readers = new Map<string, AbstractControl[]>();
  const lines = subtreeOf(part)
    .filter((control) => control.errors && (control.touched || submitOf(control)))
    .flatMap((control) =>
      allIssuesOf(control, 'error').flatMap((issue) => {
        const line = lineOf(control, issue, settings);
        const lists = [control, wordingOf(issue).origin ?? control].map((key) =>
          remember(said, key, () => new Set<string>()),
        );
        if (lists.some((texts) => texts.has(line))) return NONE;
        for (const texts of lists) texts.add(line);
        const alike = remember(readers, line, (): AbstractControl[] => []);
        alike.push(control);
        return { control, issue, line, alike };
      }),
    );
  return lines.map(({ control, issue, line, alike }) => ({
    control,
    issue,
    message: alike.length > 1 ? lineOf(control, issue, settings, alike) : line,
  }));
}

/** Names the rows that an issue is in, and the groups that do not hold all the controls in `alike`. */
function lineOf(
  control: AbstractControl,
  issue: JoiIssue,
  settings: Settings,
  alike: readonly AbstractControl[] = NONE,
): string {
  const places = lineageOf(control)
    .reverse()
    .flatMap((each) => {
      const { parent } = each;
      if (parent instanceof FormArray) {
        return rowName(describeControl(parent).label, parent.controls.indexOf(each), settings);
      }
      const isGroup =
        kindOf(each) === 'group' ||
        (each === control && pathInValue(issue).length > 0 && !Array.isArray(control.value));
      const tellsApart = isGroup && alike.some((other) => !lineageOf(other).includes(each));
      return parent && tellsApart ? translatedLabel(nameIn(parent, each), settings) : NONE;
    });
  return withPrefix(
    [...places, ...rowsInValue(control, issue, settings)],
    translatedIssue(issue, settings).message,
  );
}

/** Groups that share a schema share its label too. */
function nameIn(parent: AbstractControl, group: AbstractControl): string {
  const { label, path } = describeControl(group);
  const namesakes = childrenOf(parent).filter((each) => describeControl(each).label === label);
  return namesakes.length > 1 ? readable(String(path.at(-1))) : label;
}
