import { untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import type { Unreadable } from '../../common/field';
import { stateOf } from '../../controls/control-state';
import { ImperativeErrors } from '../../controls/imperative-errors';
import { hasParseError } from '../../controls/parse-error';
import { describeControl } from '../../queries/describe';
import { validationsOver } from '../../validator/validation';
import { viewOf } from './control-view';

/** For each control, the input in which the unparsable text was typed. */
const badInputs = /* @__PURE__ */ new WeakMap<AbstractControl, Element>();
/** The controls whose date picker, such as Material's, shows text that it cannot parse. */
const badPickers = /* @__PURE__ */ new WeakSet<AbstractControl>();
/**
 * The "not a number" and "not a date" errors that we have set by hand. This is needed only for
 * controls without a Joi schema. For a control with a schema, `joiValidator` reports these errors.
 */
const outsideSchemas = /* @__PURE__ */ new WeakMap<AbstractControl, ImperativeErrors>();

/**
 * Gives the control an error while its number or date input contains text that the browser cannot
 * parse, such as "1e". The browser reports such an input as empty, so an optional field would
 * otherwise be valid.
 *
 * If the input is removed from the page, as when a tab closes, the text is lost. The error then
 * stays until the app sets the control's value, or the user has returned to the field.
 */
export function readUnparsedText(control: AbstractControl, { isUserAtField = false } = {}): void {
  const inputs = viewOf(control).fields.map(({ widget }) => widget as HTMLInputElement);
  const badInput = inputs.find((each) => !each.value && each.validity?.badInput);
  if (badInput) {
    badInputs.set(control, badInput);
    // An empty date input fires no `input` event for a half-typed date, so Angular leaves the control
    // pristine.
    if (isUserAtField && control.pristine) control.markAsDirty();
    setUnreadable(control, badInput.type === 'number' ? 'number.base' : 'date.base');
    return;
  }

  notePickerText(control, inputs.length > 0);
  if (!inputs.length && badPickers.has(control)) {
    // A date picker reports unparsable text itself, but it starts again with an empty input when it
    // is shown a second time. Report the error from now on, or a save would delete the stored date.
    badPickers.delete(control);
    setUnreadable(control, 'date.base');
    return;
  }

  const isTextLost = !inputs.some((each) => each === badInputs.get(control));
  const isPickedInCalendar = !badInputs.has(control) && control.value !== null;
  if (stateOf(control).unreadable && isTextLost && !isUserAtField && !isPickedInCalendar) return;
  badInputs.delete(control);
  setUnreadable(control, undefined);
}

/** Records in `badPickers` whether the control's date picker shows text that it cannot parse. */
function notePickerText(control: AbstractControl, isOnPage: boolean): void {
  // Unparsable text leaves the control dirty and `null`. Anything else means that the text is gone.
  if (control.pristine || control.value !== null) badPickers.delete(control);
  // A disabled control has no errors, so we cannot check it for a parse error.
  if (!isOnPage || control.disabled) return;

  if (hasParseError(control)) badPickers.add(control);
  else badPickers.delete(control);
}

function setUnreadable(control: AbstractControl, type: Unreadable | undefined): void {
  const state = stateOf(control);
  // Check that the control really still has the error. Angular removes an error that we have set by
  // hand whenever the control's value changes.
  const areErrorsUpToDate = type
    ? control.disabled || control.hasError(type) || control.hasError('any.unknown')
    : !outsideSchemas.has(control);
  if (state.unreadable === type && areErrorsUpToDate) return;

  state.unreadable = type;
  untracked(() => {
    outsideSchemas.get(control)?.withdraw();
    outsideSchemas.delete(control);
    state.read();
    const validations = validationsOver(control);
    for (const [validation] of validations) validation.refresh('edit');
    if (!type || validations.some(([, field]) => field.visit)) return;

    const names = { label: describeControl(control).label };
    const errors = new ImperativeErrors(control, [{ control, type, names, context: {} }]);
    outsideSchemas.set(control, errors);
    errors.show();
  });
}
