import type { AbstractControl } from '@angular/forms';
import { deepCopy } from '../../common/data';
import { joiInput } from '../../queries/joi-value';
import { createLink, recordLinkOf, type RecordLink } from './record-link';

// Each control's initial value. Until the app loads a record, `changes()` compares the form with
// these values.

const startLinks = /* @__PURE__ */ new WeakMap<AbstractControl, RecordLink>();

/** Makes the form's current value the initial value that `changes()` compares with. */
export function takeAsStart(form: AbstractControl): void {
  const baseline = { stored: deepCopy(joiInput(form)), shown: deepCopy(form.getRawValue()) };
  rememberLink(createLink(form, baseline));
}

/**
 * Pairs the form's controls with their initial values again, so that `changes()` can compare the
 * two. Call this after `reset()`, which may have created new controls for array rows.
 */
export function relinkToStart(form: AbstractControl): void {
  const link = startLinks.get(form);
  if (link) rememberLink(createLink(form, link.baseline));
}

/**
 * Whether the control is the root of a form from `joiGroup`. Only the root stores an initial value.
 */
export function hasOwnBaseline(control: AbstractControl): boolean {
  const link = startLinks.get(control);
  return !!link && !link.baseline.parent;
}

function rememberLink(link: RecordLink): void {
  startLinks.set(link.control, link);
  for (const part of link.parts) if (part) rememberLink(part);
}

/**
 * Looks up a control's original value: the one from `form.load(record)`, or else the form's initial
 * value. The value is in the result's `baseline`.
 */
export function recordOrStartLinkOf(control: AbstractControl): RecordLink | undefined {
  return recordLinkOf(control) ?? startLinks.get(control);
}

/**
 * Looks up a child control's original value. Returns `undefined` if the child was not originally in
 * this parent, like a row that the app has moved in from another array.
 */
export function linkWithin(
  parent: RecordLink | undefined,
  child: AbstractControl,
): RecordLink | undefined {
  const link = recordOrStartLinkOf(child);
  return parent && link?.baseline.parent === parent.baseline ? link : undefined;
}

/**
 * Looks up the original value that `changes()` should compare a control with. Returns `undefined`
 * for a newly added row and the controls inside it, which have no original value.
 */
export function currentLinkOf(control: AbstractControl): RecordLink | undefined {
  const link = recordOrStartLinkOf(control);
  if (!link?.baseline.parent) return link;
  return control.parent ? linkWithin(currentLinkOf(control.parent), control) : undefined;
}
