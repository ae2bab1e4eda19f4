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

/** Whether the control is a whole form from `joiGroup`, as opposed to a part of one. */
export function hasOwnBaseline(control: AbstractControl): boolean {
  const link = startLinks.get(control);
  return !!link && !link.baseline.parent;
}

function rememberLink(link: RecordLink): void {
  startLinks.set(link.control, link);
  for (const part of link.parts) if (part) rememberLink(part);
}

/**
 * Returns the link to the value that the control is compared with. That is its value in the loaded
 * record or, if no record is loaded, its initial value.
 */
export function recordOrStartLinkOf(control: AbstractControl): RecordLink | undefined {
  return recordLinkOf(control) ?? startLinks.get(control);
}

/**
 * Returns the link from a child control to its original value. Returns `undefined` if that value
 * belongs to another parent, as for a row that the app has moved in from another array.
 */
export function linkWithin(
  parent: RecordLink | undefined,
  child: AbstractControl,
): RecordLink | undefined {
  const link = recordOrStartLinkOf(child);
  return parent && link?.baseline.parent === parent.baseline ? link : undefined;
}

/**
 * Returns the link to the value that `changes()` should compare the control with. Returns
 * `undefined` for a newly added row and the controls inside it, because they have no earlier value.
 */
export function currentLinkOf(control: AbstractControl): RecordLink | undefined {
  const link = recordOrStartLinkOf(control);
  if (!link?.baseline.parent) return link;
  return control.parent ? linkWithin(currentLinkOf(control.parent), control) : undefined;
}
