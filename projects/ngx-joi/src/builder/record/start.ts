import type { AbstractControl } from '@angular/forms';
import { deepCopy } from '../../common/data';
import { joiInput } from '../../queries/joi-value';
import { createTie, tieOf, type Tie } from './tie';

// A form that has loaded no record measures its changes against its start. It has ties for that
// too. They are kept here and not attached, because the start has no effect on validation.

const startTies = /* @__PURE__ */ new WeakMap<AbstractControl, Tie>();

/** Makes what the form holds now its start. */
export function takeAsStart(form: AbstractControl): void {
  const baseline = { stored: deepCopy(joiInput(form)), shown: deepCopy(form.getRawValue()) };
  rememberTie(createTie(form, baseline));
}

/** Call this after `reset()` has brought the form back to its start, perhaps with other row controls. */
export function retieToStart(form: AbstractControl): void {
  const tie = startTies.get(form);
  if (tie) rememberTie(createTie(form, tie.baseline));
}

/** Whether the control is a whole form from `joiGroup`, as opposed to a part of one. */
export function hasOwnBaseline(control: AbstractControl): boolean {
  const tie = startTies.get(control);
  return !!tie && !tie.baseline.parent;
}

function rememberTie(tie: Tie): void {
  startTies.set(tie.control, tie);
  for (const part of tie.parts) if (part) rememberTie(part);
}

/** The control's tie to the loaded record, or else to the form's start. */
export function anyTieOf(control: AbstractControl): Tie | undefined {
  return tieOf(control) ?? startTies.get(control);
}

/** The tie of a child, if it belongs to its parent's baseline. A row that came from another array has none. */
export function tieWithin(parent: Tie | undefined, child: AbstractControl): Tie | undefined {
  const tie = anyTieOf(child);
  return parent && tie?.baseline.parent === parent.baseline ? tie : undefined;
}

/** The tie that the control's changes are measured against. A new row has none, nor has anything in it. */
export function currentTieOf(control: AbstractControl): Tie | undefined {
  const tie = anyTieOf(control);
  if (!tie?.baseline.parent) return tie;
  return control.parent ? tieWithin(currentTieOf(control.parent), control) : undefined;
}
