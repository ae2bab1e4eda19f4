import type { AbstractControl } from '@angular/forms';
import { NONE } from '../../common/collections';
import { pathTo, type Key } from '../../common/field';
import type { JoiIssue } from '../../common/issue';
import { entriesOf, subtreeOf } from '../../controls/traversal';
import { wordingOf } from '../../messages/create-issue';
import { allIssuesOf } from '../text/all-issues';
import { viewOf } from './control-view';

// A custom control may have a form inside. Nothing joins the two but the page, and their values.

/** The controls of the forms inside a control's element, at any depth. Tracks changes. */
export function innerControlsOf(control: AbstractControl): AbstractControl[] {
  const fields = viewOf(control).innerFields;
  const forms = new Set(fields.flatMap(({ link }) => link.read()?.root ?? NONE));
  forms.delete(control.root);
  const controls = [...forms].flatMap((form) => subtreeOf(form));
  for (const each of controls) viewOf(each).track();
  return controls;
}

/** The inner controls that are to blame for a control's errors, or else that control. Tracks changes. */
export function culpritsOf(control: AbstractControl): AbstractControl[] {
  const bad = innerControlsOf(control).filter((each) => allIssuesOf(each, 'error').length);
  const named = [control, ...bad].flatMap((each) => {
    const inner = innerControlsOf(each);
    return allIssuesOf(each, 'error').flatMap(
      (issue) => controlAt(pathInValue(issue), inner) ?? NONE,
    );
  });
  // A nested sub-form's control is to blame only if nothing inside it is.
  const all = new Set([...named, ...bad]);
  const culprits = [...all].filter(
    (each) => !innerControlsOf(each).some((inner) => all.has(inner)),
  );
  return culprits.length ? culprits : [control];
}

/** The keys that lead from an issue's control to the part of its value that is wrong. */
export function pathInValue(issue: JoiIssue): Key[] {
  const { field } = wordingOf(issue);
  return field ? issue.path.slice(pathTo(field).length) : [];
}

/** Follows a path from the first of some groups and lists that has its first key, as far as it leads. */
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
