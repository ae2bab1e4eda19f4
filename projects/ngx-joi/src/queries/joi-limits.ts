import { computed, untracked, type Signal } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { remember } from '../common/collections';
import { sameContent } from '../common/snapshot';
import { stateOf } from '../controls/control-state';
import { limitsOf, type JoiLimits } from '../schema/inspect/limits';
import { validationsOver } from '../validator/validation';

const known = /* @__PURE__ */ new WeakMap<AbstractControl, Signal<JoiLimits>>();

/**
 * What the schema asks of a control now, with `when` branches and references resolved: the bounds of
 * a number, a date or a length, and the `valid()` values. A template or `computed` that calls it
 * tracks changes. It returns the same object for as long as they are the same.
 */
export function joiLimits(control: AbstractControl): JoiLimits {
  return remember(known, control, () => computed(() => read(control), { equal: sameContent }))();
}

/** Where several validators are over the control, the first that sets a limit has its say. */
function read(control: AbstractControl): JoiLimits {
  stateOf(control).errors.own.track();
  return validationsOver(control).reduce((limits, [{ outcome, runs }, field]) => {
    runs.track();
    return { ...(outcome && untracked(() => limitsOf(field, outcome))), ...limits };
  }, {});
}
