import type { AbstractControl } from '@angular/forms';
import type { ControlField } from '../../controls/control-field';
import { isStrippedUnchecked } from '../../schema/rules/stripped';

/**
 * Finds the sections of a form that do not apply at the moment, because a `when()` has made their
 * schema `Joi.any().strip()`. A server with the same schema drops such a section from its record.
 */
export function switchedOffIn(field: ControlField): AbstractControl[] {
  return isStrippedUnchecked(field.visit) ? [field.control] : field.children.flatMap(switchedOffIn);
}
