import type { AbstractControl } from '@angular/forms';
import { deepCopy } from '../../common/data';
import { joiInput } from '../../queries/joi-value';
import { createTie, tieOf, type Tie } from './tie';

// Until a record is loaded, `changes()` compares the form with its initial value (its "start").
// Each control is linked to its part of that value by a `Tie`, as it would be to a loaded record.
// These links are kept here and not on the controls, because they must not affect validation.

const startTies = /* @__PURE__ */ new WeakMap<AbstractControl, Tie>();

/** Makes the form's current value the initial value that `changes()` compares with. */
export function takeAsStart(form: AbstractControl): void {
  const baseline = { stored: deepCopy(joiInput(form)), shown: deepCopy(form.getRawValue()) };
  rememberTie(createTie(form, baseline));
}

/**
 * Links the form's current controls to its initial value. Call this after `reset()`, which may have
 * replaced the controls of an array's rows.
 */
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

/**
 * Returns the `Tie` that holds the control's loaded value, or its initial value if no record is
 * loaded.
 */
export function anyTieOf(control: AbstractControl): Tie | undefined {
  return tieOf(control) ?? startTies.get(control);
}

/**
 * Returns the child's `Tie`, which holds its loaded or initial value. Returns `undefined` if the
 * child was not loaded under this parent, as for a row that the app has moved in from another
 * array.
 */
export function tieWithin(parent: Tie | undefined, child: AbstractControl): Tie | undefined {
  const tie = anyTieOf(child);
  return parent && tie?.baseline.parent === parent.baseline ? tie : undefined;
}

/**
 * Returns the `Tie` that holds the control's loaded value, or its initial value if no record is
 * loaded. `changes()` compares the control with that value. Returns `undefined` for a newly added
 * row and the controls inside it.
 */
export function currentTieOf(control: AbstractControl): Tie | undefined {
  const tie = anyTieOf(control);
  if (!tie?.baseline.parent) return tie;
  return control.parent ? tieWithin(currentTieOf(control.parent), control) : undefined;
}
