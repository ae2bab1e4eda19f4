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
  if (!link.isEdited(isStripped)) return undefined;

  const { stored } = link.baseline;
  const target = new PatchTarget(validation).targetOf(field, stored, joiInput(group), 'patch');
  return mergePatch(stored, target);
}

/**
 * The three modes in which we read the form's data while we build a patch. They differ in how they
 * treat a loaded key that the schema does not allow, such as a `createdAt` that has no control.
 *
 * - `'patch'`: we are comparing a value outside any array. The key is kept, so that it does not
 *   look deleted.
 * - `'compare'`: we are checking whether an array has changed. The key is kept here too.
 * - `'send'`: the array has changed, and is sent as a whole. The key is left out, because the
 *   server would reject it.
 */
type Purpose = 'patch' | 'compare' | 'send';

/** Works out what the data on the server should look like once the user's edits are saved. */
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
    // Normally `input` has one item for each row control. If it does not, it is the server's
    // original array, which needs no further work.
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
   * Whether the user has removed a key that the server's data has, for example by clearing its
   * field. Only then may `changes()` tell the server to delete the key.
   */
  private isRemovedByUser(group: ControlField, key: string): boolean {
    const child = group.child(key);
    if (!child) {
      // The form has no control for this key. That counts as a removal in two cases: the key's control
      // was deleted, as in a `FormRecord`, or an edit has made a `when()` forbid the key.
      return !group.overlay?.isHidden(key, group) || this.isAcceptedInRecord(group, key);
    }
    if (!isEdited(child)) return this.isAcceptedInRecord(group, key);
    if (!child.disabled || isEmpty(child.control.getRawValue())) return true;
    return isForbidden(child) && this.isAcceptedInRecord(group, key);
  }

  /**
   * Whether the schema allowed this key before the user edited anything. If it did, and forbids the
   * key now, an edit must be the cause.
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
    // We drop a key that has no control if anything inside its value is invalid, because the user
    // could not fix it. We drop a key that has a control only if the key itself is not allowed.
    return group.child(key) ? !refusals.refusesKey(path) : !refusals.refusesAnyPart(path);
  }
}

function isStripped(control: AbstractControl): boolean {
  return fieldsOf(control).some(({ visit }) => isStrippedUnchecked(visit));
}

function isEdited({ control }: ControlField): boolean {
  return recordOrStartLinkOf(control)?.isEdited() ?? true;
}
