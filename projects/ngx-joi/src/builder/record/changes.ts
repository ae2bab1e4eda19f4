// `changes()` is the merge patch from the baseline to the form's input, with three corrections:
//
// 1. There are no changes until the user has edited something. After that, the patch also has what
//    the schema needs and the record lacks, such as a required checkbox.
// 2. A key that the input lacks is deleted only if the user removed it, or made an edit that forbids
//    it. It is kept if we left it out for another reason, such as a disabled control or the context.
// 3. A part that the schema strips without checking it stays as the record has it.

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

/** The JSON Merge Patch from a group's baseline to its present value, or `undefined` if there is no change. */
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
 * A merge patch has an array whole or not at all, so a row is needed in two forms.
 * `'compare'` has the left-out keys put back, to see whether the array has changed.
 * `'send'` lacks them, because the server's schema would refuse them. `'patch'` is outside any array.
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
    // The input is the record's own array, and has other rows than the form.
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

  /** For a key that the record has and the input lacks. */
  private isRemovedByUser(group: ControlField, key: string): boolean {
    const child = group.child(key);
    if (!child) {
      // Either the key is hidden, or it had a control that has been removed.
      return !group.overlay?.isHidden(key, group) || this.isAcceptedInRecord(group, key);
    }
    if (!isEdited(child)) return this.isAcceptedInRecord(group, key);
    if (!child.disabled || isEmpty(child.control.getRawValue())) return true;
    return isForbidden(child) && this.isAcceptedInRecord(group, key);
  }

  /** If the schema accepts a key in the unedited record and refuses it now, the user's edits are the cause. */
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
    // A hidden key is left out if any part of its value is refused. A control shows such an error.
    return group.child(key) ? !refusals.refusesKey(path) : !refusals.refusesAnyPart(path);
  }
}

function isEdited({ control }: ControlField): boolean {
  return anyTieOf(control)?.isEdited() ?? true;
}
