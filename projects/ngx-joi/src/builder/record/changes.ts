// `changes()` is the merge patch from the loaded record to the form's `joiInput`, with three
// corrections:
//
// 1. There are no changes until the user has edited something. After that, the patch also has what
//    the schema needs and the record lacks, such as a required checkbox.
// 2. A key that `joiInput` lacks is deleted only if the user removed it, or made an edit that
//    forbids it. It is kept if we left it out for another reason, such as a disabled control or the
//    context.
// 3. A value that the schema strips without checking it stays as the record has it.

import type { AbstractControl } from '@angular/forms';
import { isPlain } from '../../common/collections';
import { hasKeys, valueAt } from '../../common/data';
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
 * Says why a value is being built. A merge patch can only replace an array as a whole, so rows are
 * built in two ways:
 *
 * - `'compare'` builds them to see whether the array has changed. Loaded keys that were left out of
 *   Joi's input are put back, so that they do not look like edits.
 * - `'send'` builds them for the request, without those keys, which the server's schema would
 *   reject.
 *
 * `'patch'` is used for values outside any array.
 */
type Purpose = 'patch' | 'compare' | 'send';

/** Works out what the record should be once the user's edits are saved. */
class PatchTarget {
  constructor(private readonly validation: Validation) {}

  targetOf(field: ControlField, stored: unknown, input: unknown, purpose: Purpose): unknown {
    if (isStrippedUnchecked(field.visit)) return stored;
    if (field.kind === 'group' && isPlain(input) && hasKeys(input)) {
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
    // If the counts differ, `input` is the loaded array itself and was not built from the form's
    // rows. Its items cannot be paired with the controls, so return it unchanged.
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
   * Whether the patch should delete a key that the loaded record has and Joi's input lacks. It
   * should only if one of the user's edits is the reason why the key is missing.
   */
  private isRemovedByUser(group: ControlField, key: string): boolean {
    const child = group.child(key);
    if (!child) {
      // A key whose control has been removed is deleted. A key that never had a control is deleted
      // only if the schema accepted it before the user's edits.
      return !group.overlay?.isHidden(key, group) || this.isAcceptedInRecord(group, key);
    }
    if (!isEdited(child)) return this.isAcceptedInRecord(group, key);
    if (!child.disabled || isEmpty(child.control.getRawValue())) return true;
    return isForbidden(child) && this.isAcceptedInRecord(group, key);
  }

  /**
   * Whether the schema accepts a key in the unedited record. If it does, and rejects the key now,
   * then the user's edits must be the cause.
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
    // A key without a control is left out of Joi's input if any part of its value is invalid. A key
    // with a control shows such an error to the user, so only an error on the key itself matters.
    return group.child(key) ? !refusals.refusesKey(path) : !refusals.refusesAnyPart(path);
  }
}

function isEdited({ control }: ControlField): boolean {
  return anyTieOf(control)?.isEdited() ?? true;
}
