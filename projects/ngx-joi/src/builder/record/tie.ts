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
 * Links one control to its part of the loaded record (its `Baseline`). While the user has not
 * edited the control, Joi gets exactly what the record had there, provided that the schema accepts
 * it. For example, a checkbox that the record lacks is not sent as `false`.
 */
export class Tie extends RecordOverlay {
  /**
   * Whether this link has been stored on its control (by `attachTie`), where validation can use it.
   * Only links to a loaded record are stored there. Links to the form's initial value never are.
   */
  wasAttached = false;
  /**
   * The text that the user typed, if an autosave sent it and the server may have stored it
   * differently, such as "So" for "So ". The control keeps the typed text, and is treated as
   * unedited until the text changes.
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
      this.hasOtherHiddenKeys ||
      children.length !== parts.length ||
      parts.some(
        (part, index) => part?.control !== children[index] || part.isReplaced || part.isEdited(),
      )
    );
  }

  /**
   * Whether the control has since lost its link to this part of the loaded record. That happens,
   * for example, when `patchValue` writes data with a different id to a row.
   */
  private get isReplaced(): boolean {
    return this.wasAttached && overlayOf(this.control) !== this;
  }

  /**
   * Lists the values that Joi may be given instead of the control's current value (`own`), best
   * first. For an unedited control, the best is the value from the loaded record. An empty list
   * means that Joi gets `own`.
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
   * Whether Joi can be given the control's current value (`own`) without losing anything from the
   * loaded record. For example, that is true for a loaded group, because each child supplies its
   * own loaded value.
   */
  private isBuiltFromParts(own: unknown): boolean {
    const { control, parts } = this;
    const { stored } = this.baseline;
    if (!(control instanceof FormArray)) {
      const isFilled = !isBlank(typeof stored === 'string' ? stored.trim() : stored);
      return !!this.hidden || (isFilled && sameContent(own, stored));
    }
    if (!Array.isArray(stored) || stored.length !== parts.length) return false;
    // Use the rows' current values, instead of the loaded array, in any of three cases:
    // 1. A new row has its own id, which the loaded array lacks.
    // 2. Every loaded row is still at its index.
    // 3. The rows were moved but not edited.
    // If the user removed a row and typed it in again, none applies, so the loaded array can supply
    // the row's id.
    const rows = control.controls;
    return (
      rows.some((row) => overlayOf(row) && !tieOf(row)) ||
      rows.every((row, index) => row === parts[index]?.control) ||
      rows.every((row) => tieOf(row)?.isShownBy(row))
    );
  }

  /**
   * Whether `control` holds the values that were loaded into `this.control`. The two may be
   * different controls, for example after the user has removed a row and typed it in again.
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
   * Whether to leave a group out of Joi's input because the user has cleared all its fields, such
   * as an optional address. A cleared group stays in if it is valid and still holds data, such as a
   * loaded `id` or an unticked checkbox.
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
 * Links a control and its descendants to their parts of a record, matching them by key or index.
 * The links have no effect on validation until they are passed to `attachTie`.
 */
export function createTie(control: AbstractControl, baseline: Baseline): Tie {
  if (kindOf(control) === 'value') return new Tie(control, baseline);
  const parts = entriesOf(control).map(([key, child]) =>
    createTie(child, partOf(control, baseline, key)),
  );
  return new Tie(control, baseline, parts);
}

/**
 * Stores each link to the loaded record (each `Tie`) on its control, for the next validation to
 * use.
 *
 * @returns The linked controls that have their own `joiValidator`, parents first.
 */
export function attachTie(tie: Tie, hosts: AbstractControl[] = []): AbstractControl[] {
  tie.wasAttached = true;
  setOverlay(tie.control, tie);
  if (fieldsOf(tie.control).some((field) => field.isValidatorsHost)) hosts.push(tie.control);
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
