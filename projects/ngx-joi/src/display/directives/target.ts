import { AbstractControl, FormGroup, type ControlContainer } from '@angular/forms';

/**
 * Says which control a message directive is for:
 *
 * - a name, dotted path or index, relative to the enclosing group or array, such as `'address.zip'`;
 * - the control itself;
 * - nothing, for the errors of the enclosing group or array.
 *
 * In development mode, `null` and an unknown name throw an error.
 */
export type JoiTarget = string | number | AbstractControl | null | undefined;

export function resolveTarget(
  target: JoiTarget,
  container: ControlContainer | null,
): AbstractControl | undefined {
  // Return no control for `null`, so that the caller reports an error. A `null` usually comes from
  // `form.get()` with a misspelt name, and falling back to the enclosing group would hide the typo.
  if (typeof target === 'object') return target ?? undefined;
  const parent = container?.control ?? undefined;
  if (target === undefined || target === '') return parent;
  const name = String(target);
  // If the group has a control with exactly this name, pass the name to `get()` in an array.
  // Otherwise `get()` would read a name such as `'a.b'` as a path.
  const named = parent instanceof FormGroup && Object.hasOwn(parent.controls, name);
  const found = parent?.get(named ? [name] : name);
  return found instanceof AbstractControl ? found : undefined;
}

export function unknownTargetError(
  directive: string,
  target: JoiTarget,
  container: ControlContainer | null,
): Error {
  if (typeof target === 'object') {
    return new Error(`${directive} was given null in place of a control.`);
  }
  const path = [...(container?.path ?? []), target ?? ''].filter((key) => key !== '').join('.');
  return new Error(
    container
      ? `${directive} cannot find a control at "${path}".`
      : `${directive} cannot find "${path}" outside a form. Put it inside [formGroup], or bind it to a control.`,
  );
}
