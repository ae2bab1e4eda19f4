import { FormArray, FormGroup, type AbstractControl } from '@angular/forms';
import { NONE } from '../../common/collections';
import { deepCopy, hasKeys, valueAt } from '../../common/data';
import type { Blanks } from '../../common/field';
import { sameContent } from '../../common/snapshot';
import { fieldsOf } from '../../controls/control-field';
import { existingStateOf, stateOf } from '../../controls/control-state';
import { childrenOf, entriesOf, kindOf, subtreeOf } from '../../controls/traversal';
import { RecordOverlay, type Accepts, type StandIn } from '../../schema/record-overlay';
import { isBlank, isEmpty } from '../../schema/rules/blanks';
import { looksAlike, partOf, shownBy, type Baseline } from './baseline';

/**
 * Say the loaded record has no `news` key, and the user leaves the `news` checkbox unticked. The
 * form should not send `news: false`.
 *
 * A `Tie` makes that work by pairing one control with its loaded value (`baseline`). While the
 * control is unedited, Joi gets the loaded value instead of the control's, provided that the schema
 * accepts the loaded value.
 */
export class Tie extends RecordOverlay {
  /**
   * Whether `attachTie` has stored this object on its control, so that validation uses the loaded
   * value. It stays false in a form that has no loaded record, where a `Tie` holds the initial
   * value and only serves to detect edits.
   */
  wasAttached = false;
  /**
   * Say the user types "So ", an autosave sends it, and the server stores "So". The control keeps
   * "So ", so that the user can go on typing. This property then holds "So ", and the control
   * counts as unedited while it has that text.
   */
  keptSpelling: { readonly value: unknown } | undefined;

  /**
   * @param control The control that shows this part of the loaded record.
   * @param baseline What the loaded record has for the control.
   * @param parts One `Tie` for each child of a group or array, in the record's order. If the user
   * has removed a row of the record, the entry for that row is `undefined`.
   */
  constructor(
    readonly control: AbstractControl,
    readonly baseline: Baseline,
    readonly parts: readonly (Tie | undefined)[] = NONE,
  ) {
    super();
    if (control instanceof FormGroup) this.hidden = hiddenKeysIn(baseline.stored, control);
  }

  standIn(own: unknown, accepts: Accepts, blanks: Blanks): StandIn | undefined {
    const candidates = this.candidatesFor(own, accepts, blanks);
    const index = candidates.findIndex(accepts);
    return index < 0 ? undefined : { value: candidates[index] };
  }

  /**
   * Whether the control differs from the loaded record. Moving or replacing a row is an edit, even
   * if all the rows have the same values.
   */
  isEdited(): boolean {
    const { control, parts } = this;
    if (kindOf(control) === 'value') return !this.isShownBy(control);
    const children = childrenOf(control);
    return (
      this.haveHiddenKeysChanged ||
      children.length !== parts.length ||
      parts.some(
        (part, index) => part?.control !== children[index] || part.isReplaced || part.isEdited(),
      )
    );
  }

  /**
   * Say a row was loaded with id 7, and `patchValue` then gives the row the data of id 8. The row's
   * control then no longer uses this `Tie`, which is for id 7, and this getter returns true.
   */
  private get isReplaced(): boolean {
    return this.wasAttached && overlayOf(this.control) !== this;
  }

  /**
   * Say the record has `note: null`, and the unedited control holds `''`. Joi should get `null`, or
   * no `note` at all if the schema rejects `null`, so this returns `[null, undefined]`.
   *
   * The caller uses the first listed value that the schema accepts. If there is none, Joi gets the
   * control's current value (`own`).
   */
  private candidatesFor(own: unknown, accepts: Accepts, blanks: Blanks): readonly unknown[] {
    const { control, baseline } = this;
    // Only a child of a group can be left out of Joi's input. An array row or the root form cannot.
    const canBeAbsent = !!control.parent && !(control.parent instanceof FormArray);

    if (!this.isBuiltFromParts(own) && this.isShownBy(control)) {
      return canBeAbsent && isEmpty(own) ? [baseline.stored, undefined] : [baseline.stored];
    }
    if (canBeAbsent && this.isEmptiedSection(own, accepts)) {
      return blanks === 'null' ? [null, undefined] : [undefined];
    }
    return NONE;
  }

  /**
   * Whether the value that we built from the controls (`own`) already has the loaded data in it, so
   * that there is no need to replace it with the loaded value.
   *
   * Say a group was loaded with `{ id: 7, note: null }`. Its `own` already has `id: 7`, and the
   * child control has supplied `note: null`, so this is true. For a lone control that was loaded
   * with `null` and holds `''`, it is false.
   */
  private isBuiltFromParts(own: unknown): boolean {
    const { control, parts } = this;
    const { stored } = this.baseline;
    if (!(control instanceof FormArray)) {
      const isFilled = !isBlank(typeof stored === 'string' ? stored.trim() : stored);
      return !!this.hidden || (isFilled && sameContent(own, stored));
    }
    if (!Array.isArray(stored) || stored.length !== parts.length) return false;
    // Say the user removes the row with id 7, and types the same values into a new row. Only the
    // loaded array still has that id, so we return false, and Joi gets the loaded array. We return
    // true if the row controls have all the ids, which is so in three cases:
    // 1. A new row was given an id of its own.
    // 2. Every loaded row is still at its index.
    // 3. The rows were moved but not edited.
    const rows = control.controls;
    return (
      rows.some((row) => overlayOf(row) && !tieOf(row)) ||
      rows.every((row, index) => row === parts[index]?.control) ||
      rows.every((row) => tieOf(row)?.isShownBy(row))
    );
  }

  /**
   * Whether `control` shows the values that the loaded record has here. It need not be the control
   * that was loaded. If the user deletes a row and types the same row again, the new row passes
   * this test, and the array counts as unchanged.
   */
  isShownBy(control: AbstractControl): boolean {
    if (kindOf(control) === 'value') {
      const { keptSpelling } = this;
      if (keptSpelling && looksAlike(control.value, keptSpelling.value)) return true;
      return looksAlike(control.value, shownBy(this.control, this.baseline));
    }
    const children = childrenOf(control);
    return (
      children.length === this.parts.length &&
      this.parts.every((part, index) => part?.isShownBy(children[index]))
    );
  }

  /**
   * Say the user clears every field of an optional address. This returns true, and the whole
   * `address` key is left out of Joi's input. It returns false if the cleared group is valid and
   * still holds data, such as a loaded `id` or the `false` of an unticked checkbox.
   */
  private isEmptiedSection(own: unknown, accepts: Accepts): boolean {
    const { control } = this;
    if (!(control instanceof FormGroup) || !showsNothing(control, own)) return false;
    if (this.isShownBy(control)) return false;

    const visible = withoutHiddenKeys(control, own) as object;
    if (hasHiddenKeys(control)) return !accepts(own) && !accepts(visible);
    return Object.values(visible).every(isBlank) || !accepts(visible);
  }
}

/**
 * Whether every control in this subtree has an empty value in `input`. Keys of `input` that have no
 * control, such as a loaded `id`, are ignored.
 */
function showsNothing(control: AbstractControl, input: unknown): boolean {
  if (!(control instanceof FormGroup)) return isEmpty(input);
  return entriesOf(control).every(([key, child]) => showsNothing(child, valueAt(input, `${key}`)));
}

function hasHiddenKeys(control: AbstractControl): boolean {
  if (!(control instanceof FormGroup)) return false;
  const hidden = overlayOf(control)?.hidden ?? {};
  return Object.keys(hidden).length > 0 || childrenOf(control).some(hasHiddenKeys);
}

function withoutHiddenKeys(control: AbstractControl, input: unknown): unknown {
  if (!(control instanceof FormGroup) || !hasKeys(input)) return input;
  const present = entriesOf(control).filter(([key]) => Object.hasOwn(input, key));
  return Object.fromEntries(
    present.map(([key, child]) => [key, withoutHiddenKeys(child, input[key])]),
  );
}

/**
 * Pairs a control and each descendant with its value in a record, such as the `city` control with
 * `record.address.city`. Validation ignores the returned `Tie` until it is passed to `attachTie`.
 */
export function createTie(control: AbstractControl, baseline: Baseline): Tie {
  if (kindOf(control) === 'value') return new Tie(control, baseline);
  const parts = entriesOf(control).map(([key, child]) =>
    createTie(child, partOf(control, baseline, key)),
  );
  return new Tie(control, baseline, parts);
}

/**
 * Stores `tie` on its control, and each nested `Tie` on its own control. From the next validation
 * on, Joi gets the loaded values for those controls while they are unedited.
 *
 * @returns Those of the controls that have their own `joiValidator`, parents first.
 */
export function attachTie(tie: Tie, hosts: AbstractControl[] = []): AbstractControl[] {
  tie.wasAttached = true;
  setOverlay(tie.control, tie);
  if (fieldsOf(tie.control).some((field) => field.hasJoiValidator)) hosts.push(tie.control);
  for (const part of tie.parts) if (part) attachTie(part, hosts);
  return hosts;
}

/** Removes the link to the loaded record from a control and all its descendants. */
export function untie(control: AbstractControl): void {
  for (const each of subtreeOf(control)) setOverlay(each, undefined);
}

export function tieOf(control: AbstractControl): Tie | undefined {
  const overlay = overlayOf(control);
  return overlay instanceof Tie ? overlay : undefined;
}

export function overlayOf(control: AbstractControl): RecordOverlay | undefined {
  return existingStateOf(control)?.overlay;
}

export function setOverlay(control: AbstractControl, overlay: RecordOverlay | undefined): void {
  stateOf(control).overlay = overlay;
  for (const field of fieldsOf(control)) {
    field.overlay = overlay;
    field.markChanged();
  }
}

/**
 * A copy of the data's keys for which the group has no control. Returns `undefined` if the data is
 * not an object.
 */
export function hiddenKeysIn(data: unknown, group: FormGroup): Record<string, unknown> | undefined {
  if (!hasKeys(data)) return undefined;
  const hidden: Record<string, unknown> = {};
  for (const key of Object.keys(data)) {
    if (key === '__proto__' || Object.hasOwn(group.controls, key)) continue;
    hidden[key] = deepCopy(data[key]);
  }
  return hidden;
}
