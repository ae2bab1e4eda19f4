import { untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import type { Unreadable } from '../../common/field';
import { stateOf } from '../../controls/control-state';
import { ImperativeErrors } from '../../controls/imperative-errors';
import { describeControl } from '../../queries/describe';
import { validationsOver } from '../../validator/validation';

const outsideSchemas = /* @__PURE__ */ new WeakMap<AbstractControl, ImperativeErrors>();

/** Says that a control's input holds text which it could not parse, or that it no longer does. */
export function setUnreadable(control: AbstractControl, type: Unreadable | undefined): void {
  const state = stateOf(control);
  // An error outside any schema is not in step: it goes when the value changes, and only then.
  const isInStep = type
    ? control.disabled || control.hasError(type) || control.hasError('any.unknown')
    : !outsideSchemas.has(control);
  if (state.unreadable === type && isInStep) return;
  state.unreadable = type;
  untracked(() => {
    outsideSchemas.get(control)?.withdraw();
    outsideSchemas.delete(control);
    state.read();
    const validations = validationsOver(control);
    for (const [validation] of validations) validation.refresh('edit');
    if (!type || validations.some(([, field]) => field.visit)) return;
    const names = { label: describeControl(control).label };
    const held = new ImperativeErrors(control, [{ control, type, names, context: {} }]);
    outsideSchemas.set(control, held);
    held.show();
  });
}
