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

/**
 * Returns the controls of any forms inside a custom control's element, at any depth. An address
 * editor with its own `FormGroup` is an example. An effect that calls this reruns when the result
 * changes.
 */
export function innerControlsOf(control: AbstractControl): AbstractControl[] {
  const fields = viewOf(control).innerFields;
  const forms = new Set(fields.flatMap(({ link }) => link.read()?.root ?? NONE));
  forms.delete(control.root);
  const controls = [...forms].flatMap((form) => subtreeOf(form));
  for (const each of controls) viewOf(each).track();
  return controls;
}

/**
 * Returns the controls that the user has to edit to fix `control`'s errors. Usually the result is
 * just `[control]`. For a custom control with its own form, such as an address editor, the result
 * is the inner controls with errors, such as `zip`. An effect that calls this reruns when the
 * result changes.
 */
export function controlsAtFault(control: AbstractControl): AbstractControl[] {
  const invalid = innerControlsOf(control).filter((each) => allIssuesOf(each, 'error').length);
  const named = [control, ...invalid].flatMap((each) => {
    const inner = innerControlsOf(each);
    return allIssuesOf(each, 'error').flatMap(
      (issue) => controlAt(pathInValue(issue), inner) ?? NONE,
    );
  });
  // Keep only the innermost controls. If an address editor and its `zip` input are both invalid,
  // the user has to edit `zip`.
  const all = new Set([...named, ...invalid]);
  const innermost = [...all].filter(
    (each) => !innerControlsOf(each).some((inner) => all.has(inner)),
  );
  return innermost.length ? innermost : [control];
}

/**
 * Returns the part of an error's path that lies inside its control's value. For example, if one
 * `FormControl` holds the whole `address` object, an error at `address.zip` gives `['zip']`.
 */
export function pathInValue(issue: JoiIssue): Key[] {
  const { field } = wordingOf(issue);
  return field ? issue.path.slice(pathTo(field).length) : [];
}

/**
 * Finds the control that a path such as `['address', 'zip']` points to, looking inside custom
 * controls that have their own forms. If only the start of the path exists, returns the deepest
 * control found.
 *
 * @param starts The controls in which to look for the path's first key.
 */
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
