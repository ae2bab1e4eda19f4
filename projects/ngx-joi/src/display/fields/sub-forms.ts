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
 * editor with its own `FormGroup` is an example. An effect that calls this tracks changes.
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
 * Returns the controls that the user has to edit to fix a control's errors. Usually that is the
 * control itself. For a custom control with a form inside, it is the inner controls that are
 * invalid or that an error's path points to. An effect that calls this tracks changes.
 */
export function controlsAtFault(control: AbstractControl): AbstractControl[] {
  const invalid = innerControlsOf(control).filter((each) => allIssuesOf(each, 'error').length);
  const named = [control, ...invalid].flatMap((each) => {
    const inner = innerControlsOf(each);
    return allIssuesOf(each, 'error').flatMap(
      (issue) => controlAt(pathInValue(issue), inner) ?? NONE,
    );
  });
  // If custom controls with their own forms are nested, keep only the innermost controls.
  const all = new Set([...named, ...invalid]);
  const innermost = [...all].filter(
    (each) => !innerControlsOf(each).some((inner) => all.has(inner)),
  );
  return innermost.length ? innermost : [control];
}

/**
 * The path of an issue within its control's value: `['zip']` for `address.zip` if `address` is a
 * single control.
 */
export function pathInValue(issue: JoiIssue): Key[] {
  const { field } = wordingOf(issue);
  return field ? issue.path.slice(pathTo(field).length) : [];
}

/**
 * Follows a path of keys as far as controls exist, and returns the last control reached. The path
 * may lead into a form inside a custom control. It begins at the first control in `starts` that has
 * a child with the first key.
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
