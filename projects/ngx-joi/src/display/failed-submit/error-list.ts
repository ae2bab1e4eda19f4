import { FormArray, type AbstractControl } from '@angular/forms';
import { NONE, remember } from '../../common/collections';
import type { JoiIssue } from '../../common/issue';
import { readable } from '../../common/names';
import { trackIssuesBelow } from '../../controls/listen';
import { childrenOf, kindOf, lineageOf, subtreeOf } from '../../controls/traversal';
import { wordingOf } from '../../messages/create-issue';
import { translateIssue, type Language } from '../../messages/translator';
import { failureOf, submitOf } from '../../submit/submit-state';
import { describeControl } from '../../queries/describe';
import { viewOf } from '../fields/control-view';
import { pathInValue } from '../fields/sub-forms';
import { allIssuesOf } from '../text/all-issues';
import { rowName, rowsInValue, withPlaces } from '../text/row-prefix';

export interface ListedError {
  readonly control: AbstractControl;
  readonly issue: JoiIssue;
  readonly message: string;
}

/** Each error that blocks a form, or one step of it, since its submit failed. Tracks changes. */
export function errorsSinceFailure(
  form: AbstractControl,
  language: Language,
): readonly ListedError[] {
  const submitted = failureOf(form)?.submitted;
  if (!submitted) return NONE;
  viewOf(form).track();
  viewOf(submitted).track();
  trackIssuesBelow(submitted);
  return errorsIn(lineageOf(submitted).includes(form) ? submitted : form, language);
}

/** The errors at and below a control, but for those of controls that have joined it since the submit. */
export function errorsIn(part: AbstractControl, language: Language): readonly ListedError[] {
  // A text is listed once for each control, and once for all the peers that one rule says it to.
  const said = new Map<object, Set<string>>();
  const readers = new Map<string, AbstractControl[]>();
  const lines = subtreeOf(part)
    .filter((control) => control.errors && (control.touched || submitOf(control)))
    .flatMap((control) =>
      allIssuesOf(control, 'error').flatMap((issue) => {
        const line = lineOf(control, issue, language);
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
    message: alike.length > 1 ? lineOf(control, issue, language, alike) : line,
  }));
}

/** Names the rows that an issue is in, and the groups that do not hold all the controls in `alike`. */
function lineOf(
  control: AbstractControl,
  issue: JoiIssue,
  language: Language,
  alike: readonly AbstractControl[] = NONE,
): string {
  const places = lineageOf(control)
    .reverse()
    .flatMap((each) => {
      const { parent } = each;
      if (parent instanceof FormArray) {
        return rowName(describeControl(parent).label, parent.controls.indexOf(each), language);
      }
      const isGroup =
        kindOf(each) === 'group' ||
        (each === control && pathInValue(issue).length > 0 && !Array.isArray(control.value));
      const tellsApart = isGroup && alike.some((other) => !lineageOf(other).includes(each));
      return parent && tellsApart ? language.label(nameIn(parent, each)) : NONE;
    });
  return withPlaces(
    [...places, ...rowsInValue(control, issue, language)],
    translateIssue(issue, language).message,
  );
}

/** Groups that share a schema share its label too. */
function nameIn(parent: AbstractControl, group: AbstractControl): string {
  const { label, path } = describeControl(group);
  const namesakes = childrenOf(parent).filter((each) => describeControl(each).label === label);
  return namesakes.length > 1 ? readable(String(path.at(-1))) : label;
}
