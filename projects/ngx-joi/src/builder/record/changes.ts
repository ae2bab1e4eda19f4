// `changes()` is the JSON Merge Patch from the loaded record to the form's `joiInput`, with three
// adjustments:
//
// 1. The patch is `undefined` until the user edits something. From then on it also includes values
//    that the schema requires and the record lacks, such as `false` for a required checkbox.
// 2. The patch deletes a key only because of the user: the user removed the value, or made an edit
//    that forbids the key. A key that is missing for another reason, such as a disabled control or
//    the context, is not deleted.
// 3. The patch leaves out a value whose schema is a bare `Joi.any().strip()`.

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
import { anyTieOf, currentTieOf } from './start';

/**
 * Returns the JSON Merge Patch from a group's loaded or initial value to its current value, or
 * `undefined` if there is no change.
 */
export function changesOf(group: AbstractControl): unknown {
  const tie = currentTieOf(group);
  if (!tie) return joiInput(group);
  if (!tie.isEdited()) return undefined;

  const { validation, field } = nearestValidation(group, 'changes');
  const { stored } = tie.baseline;
  const target = new PatchTarget(validation).targetOf(field, stored, joiInput(group), 'patch');
  return mergePatch(stored, target);
}

/**
 * What the result of `PatchTarget.targetOf` will be used for. A merge patch can only replace an
 * array as a whole, so an array is first compared, and then sent if it has changed.
 *
 * - `'patch'`: the value is outside any array.
 * - `'compare'`: the rows will be compared with the loaded rows. Loaded keys that we left out of
 *   Joi's input are put back, so that their absence does not look like an edit.
 * - `'send'`: the rows go into the request. The left-out keys stay out, because the server's schema
 *   would reject them.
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
    // `input` normally has one item for each row control that is sent. If the numbers differ, we
    // gave Joi the loaded record's array instead of the rows' values. We cannot tell which item
    // belongs to which row, so return the array unchanged.
    if (input.length + leftOut.size !== field.children.length) return input;

    const rows: unknown[] = [];
    let next = 0;
    for (const row of field.children) {
      const stored = anyTieOf(row.control)?.baseline.stored;
      if (!leftOut.has(row)) {
        const value = input[next++];
        rows.push(this.targetOf(row, stored, value, purpose) ?? value);
      } else if (stored !== undefined) rows.push(stored);
    }
    return rows;
  }

  /**
   * Whether a key of the loaded record is missing from Joi's input because of an edit by the user,
   * for example because the user cleared the field. Only such a key is deleted by the patch.
   */
  private isRemovedByUser(group: ControlField, key: string): boolean {
    const child = group.child(key);
    if (!child) {
      // The key has no control. If it had one that was removed, as in a `FormRecord`, delete the
      // key. Otherwise it is a loaded key such as `vatId`, which we left out because the schema
      // rejects it. Delete `vatId` only if it was valid when loaded, because then an edit has made
      // it invalid.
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
    let baseline = anyTieOf(group.control)?.baseline;
    let owner: AbstractControl | null = group.control;
    for (; baseline?.parent; baseline = baseline.parent) {
      path.unshift(baseline.key as Key);
      owner = owner?.parent ?? null;
    }

    const { outcome, tree } = this.validation;
    const schema = owner && fieldsOf(owner).find((each) => each.tree === tree)?.visit?.source;
    if (!baseline || !schema || !outcome) return false;
    const refusals = recordRefusalsOf(baseline, schema, outcome);
    // Check whether the unedited record already had an error for which we leave the key out of
    // Joi's input. We leave out `address` for an error on `address` itself, such as "is not
    // allowed". If `address` has no control, we also leave it out for an error on `address.zip`,
    // because the user could not fix that error.
    return group.child(key) ? !refusals.refusesKey(path) : !refusals.refusesAnyPart(path);
  }
}

function isEdited({ control }: ControlField): boolean {
  return anyTieOf(control)?.isEdited() ?? true;
}
