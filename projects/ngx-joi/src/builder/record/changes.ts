// Implements `form.changes()`, which returns the user's edits as a JSON Merge Patch. It compares
// the loaded record with the form's current data, by these rules:
//
// 1. There is no patch until the user has edited something.
// 2. The patch also has any required value that the record lacks, such as `false` for a required
//    checkbox.
// 3. The patch deletes a key only as the result of a user's edit. For example, disabling a control
//    deletes nothing.
// 4. The patch ignores a section that the schema has switched off with `Joi.any().strip()`.

import type { AbstractControl } from '@angular/forms';
import { hasKeys, isPlainObject, valueAt } from '../../common/data';
import type { Key } from '../../common/field';
import { sameContent } from '../../common/snapshot';
import { fieldsOf, type ControlField } from '../../controls/control-field';
import { joiInput } from '../../queries/joi-value';
import { isEmpty } from '../../schema/rules/blanks';
import { isStrippedUnchecked } from '../../schema/rules/stripped';
import { isForbidden, leftOutRows } from '../../schema/run/input-to-send';
import { nearestValidation } from '../../validator/nearest-validation';
import type { Validation } from '../../validator/validation';
import { mergePatch } from './merge-patch';
import { recordRefusalsOf } from './record-refusals';
import { recordOrStartLinkOf, currentLinkOf } from './start';

/**
 * Returns the JSON Merge Patch from a group's loaded or initial value to its current value, or
 * `undefined` if there is no change.
 */
export function changesOf(group: AbstractControl): unknown {
  const link = currentLinkOf(group);
  if (!link) return joiInput(group);
  if (!link.isEdited()) return undefined;

  const { validation, field } = nearestValidation(group, 'changes');
  const { stored } = link.baseline;
  const target = new PatchTarget(validation).targetOf(field, stored, joiInput(group), 'patch');
  return mergePatch(stored, target);
}

/**
 * Why we are reading a part of the form. This matters inside arrays, for loaded keys that the
 * schema rejects.
 *
 * - `'compare'`: to see whether an array has changed. Rejected keys are kept, because the user has
 *   not removed them.
 * - `'send'`: to send a changed array. Rejected keys are left out, because the server would reject
 *   them too.
 * - `'patch'`: to build the patch, outside any array.
 */
type Purpose = 'patch' | 'compare' | 'send';

/** Works out what the record should be once the user's edits are saved. */
class PatchTarget {
  constructor(private readonly validation: Validation) {}

  targetOf(field: ControlField, stored: unknown, input: unknown, purpose: Purpose): unknown {
    if (isStrippedUnchecked(field.visit)) return stored;
    if (field.kind === 'group' && isPlainObject(input)) {
      return this.groupOf(field, stored, input, purpose);
    }
    if (field.kind === 'array' && Array.isArray(input)) {
      if (purpose !== 'patch') return this.rowsOf(field, input, purpose);
      const isUnchanged = sameContent(this.rowsOf(field, input, 'compare'), stored);
      return isUnchanged ? stored : this.rowsOf(field, input, 'send');
    }
    const isAsStored = field.kind === 'value' && stored !== undefined && !isEdited(field);
    return isAsStored && purpose !== 'send' ? stored : input;
  }

  private groupOf(
    field: ControlField,
    stored: unknown,
    input: Record<string, unknown>,
    purpose: Purpose,
  ): unknown {
    const target = { ...input };
    for (const child of field.children) {
      const key = `${child.key}`;
      if (!Object.hasOwn(input, key) && !isStrippedUnchecked(child.visit)) continue;
      const value = this.targetOf(child, valueAt(stored, key), input[key], purpose);
      if (value === undefined) delete target[key];
      else target[key] = value;
    }

    if (purpose === 'send' || !hasKeys(stored)) return target;
    for (const key of Object.keys(stored)) {
      const isMissing = key !== '__proto__' && !Object.hasOwn(target, key);
      if (isMissing && !this.isRemovedByUser(field, key)) target[key] = stored[key];
    }
    return target;
  }

  private rowsOf(field: ControlField, input: readonly unknown[], purpose: Purpose): unknown {
    const leftOut = new Set(input.length < field.children.length ? leftOutRows(field) : []);
    // If the items do not match the row controls one to one, `input` is the array exactly as it was
    // loaded. Return it unchanged.
    if (input.length + leftOut.size !== field.children.length) return input;

    const rows: unknown[] = [];
    let next = 0;
    for (const row of field.children) {
      const stored = recordOrStartLinkOf(row.control)?.baseline.stored;
      if (!leftOut.has(row)) {
        const value = input[next++];
        rows.push(this.targetOf(row, stored, value, purpose) ?? value);
      } else if (stored !== undefined) rows.push(stored);
    }
    return rows;
  }

  /**
   * Whether the user is the reason why a loaded key is no longer in the form's data, for example by
   * clearing the field. Only then may `changes()` tell the server to delete the key.
   */
  private isRemovedByUser(group: ControlField, key: string): boolean {
    const child = group.child(key);
    if (!child) {
      // There are two ways for an edit to remove a key that has no control. The key's control was
      // removed, as in a `FormRecord`. Or the key was valid when loaded, and an edit elsewhere has
      // made a `when()` forbid it.
      return !group.overlay?.isHidden(key, group) || this.isAcceptedInRecord(group, key);
    }
    if (!isEdited(child)) return this.isAcceptedInRecord(group, key);
    if (!child.disabled || isEmpty(child.control.getRawValue())) return true;
    return isForbidden(child) && this.isAcceptedInRecord(group, key);
  }

  /**
   * Whether the schema accepts a key in the record as it was loaded. The caller uses this to tell
   * whether the user's edits made the key invalid, or the key was invalid from the start.
   */
  private isAcceptedInRecord(group: ControlField, key: string): boolean {
    const path: Key[] = [key];
    let baseline = recordOrStartLinkOf(group.control)?.baseline;
    let owner: AbstractControl | null = group.control;
    for (; baseline?.parent; baseline = baseline.parent) {
      path.unshift(baseline.key as Key);
      owner = owner?.parent ?? null;
    }

    const { outcome, tree } = this.validation;
    const schema = owner && fieldsOf(owner).find((each) => each.tree === tree)?.visit?.source;
    if (!baseline || !schema || !outcome) return false;
    const refusals = recordRefusalsOf(baseline, schema, outcome);
    // For a key with a control, only an error on the key itself counts, such as "is not allowed".
    // For a key without a control, an error anywhere inside its value counts too, because the user
    // cannot fix that error.
    return group.child(key) ? !refusals.refusesKey(path) : !refusals.refusesAnyPart(path);
  }
}

function isEdited({ control }: ControlField): boolean {
  return recordOrStartLinkOf(control)?.isEdited() ?? true;
}
