import type { AbstractControl } from '@angular/forms';
import { NONE } from '../../common/collections';
import { pathTo, type Key } from '../../common/field';
import type { JoiIssue } from '../../common/issue';
import { entriesOf, subtreeOf } from '../../controls/traversal';
import { wordingOf } from '../../messages/create-issue';
import { allIssuesOf } from './all-issues';
import { viewOf } from './control-view';

// A sub-form is a form inside a custom control, such as an address editor. Angular does not link the
// sub-form to the outer control, so these functions find it through the DOM.

/** All controls of the sub-forms inside a control's element, at any depth. Reactive. */
export function innerControlsOf(control: AbstractControl): AbstractControl[] {
  const fields = viewOf(control).innerFields;
  const forms = new Set(fields.flatMap(({ link }) => link.read()?.root ?? NONE));
  forms.delete(control.root);
  const controls = [...forms].flatMap((form) => subtreeOf(form));
  for (const each of controls) viewOf(each).track();
  return controls;
}

/**
 * The controls that the user has to edit to fix a control's errors. These are the sub-form's controls
 * that an issue's path leads to or that are invalid, and otherwise the control itself. Reactive.
 */
export function controlsAtFault(control: AbstractControl): AbstractControl[] {
  const invalid = innerControlsOf(control).filter((each) => allIssuesOf(each, 'error').length);
  const named = [control, ...invalid].flatMap((each) => {
    const inner = innerControlsOf(each);
    return allIssuesOf(each, 'error').flatMap(
      (issue) => controlAt(pathInValue(issue), inner) ?? NONE,
    );
  });
  // With nested sub-forms, keep only the innermost controls.
  const all = new Set([...named, ...invalid]);
  const innermost = [...all].filter(
    (each) => !innerControlsOf(each).some((inner) => all.has(inner)),
  );
  return innermost.length ? innermost : [control];
}

/** The path of an issue within its control's value: `['zip']` for `address.zip` if `address` is a single control. */
export function pathInValue(issue: JoiIssue): Key[] {
  const { field } = wordingOf(issue);
  return field ? issue.path.slice(pathTo(field).length) : [];
}

/** The deepest control along a path, also through sub-forms. Starts at the first of `starts` that has the path's first key. */
export function controlAt(
  [key, ...rest]: Key[],
  starts: AbstractControl[],
): AbstractControl | undefined {
  for (const start of key === undefined ? NONE : starts) {
    const child = entriesOf(start).find(([each]) => String(each) === String(key))?.[1];
    if (child) return controlAt(rest, [child, ...innerControlsOf(child)]) ?? child;
  }
  return undefined;
}
