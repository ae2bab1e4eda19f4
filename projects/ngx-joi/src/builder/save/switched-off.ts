import type { AbstractControl } from '@angular/forms';
import { valueAt } from '../../common/data';
import type { ControlField } from '../../controls/control-field';
import { isStrippedUnchecked } from '../../schema/rules/stripped';

/**
 * Finds the sections of a form that do not apply at the moment, because a `when()` has made their
 * schema `Joi.any().strip()`. A server with the same schema drops such a section from its record.
 */
export function switchedOffIn(field: ControlField): AbstractControl[] {
  return isStrippedUnchecked(field.visit) ? [field.control] : field.children.flatMap(switchedOffIn);
}

/**
 * Checks which of the given `sections` the user has switched on again, and returns their values from
 * the loaded record (`stored`). For a shipping address, the result is `{ address: { … } }`. Returns
 * `undefined` if there are no such values.
 */
export function switchedOnPartOf(
  stored: unknown,
  field: ControlField,
  sections: ReadonlySet<AbstractControl>,
): unknown {
  if (stored === undefined || isStrippedUnchecked(field.visit)) return undefined;
  if (sections.has(field.control)) return stored;

  const parts = field.children.flatMap((child) => {
    const part = switchedOnPartOf(valueAt(stored, `${child.key}`), child, sections);
    return part === undefined ? [] : [[child.key, part]];
  });
  if (!parts.length) return undefined;
  // A patch cannot contain only a part of an array.
  return field.kind === 'array' ? stored : Object.fromEntries(parts);
}
