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
   * Whether `attachTie` has stored this object on its control. It stays false for a `Tie` that
   * describes the form's initial value instead of a loaded record.
   */
  wasAttached = false;
  /**
   * The text that the user typed and an autosave sent. While the control holds this text, it is
   * treated as unedited, even if the server stored another spelling, such as "So" for "So ".
   */
  keptSpelling: { readonly value: unknown } | undefined;

  /**
   * @param parts The ties of the control's children, in the record's order. For an array, an entry
   * is `undefined` if the user has removed that row.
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

  /** A moved or replaced row counts as an edit, even if all the rows have the same values. */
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

  /** Whether the control has been given another tie or none, as a row is when it gets another id. */
  private get isReplaced(): boolean {
    return this.wasAttached && overlayOf(this.control) !== this;
  }

  /** The values that Joi could get in place of the control's own input, the best first. */
  private candidatesFor(own: unknown, accepts: Accepts, blanks: Blanks): readonly unknown[] {
    const { control, baseline } = this;
    // A key can be left out of its group. A row, or the form itself, cannot be left out.
    const canBeAbsent = !!control.parent && !(control.parent instanceof FormArray);

    if (!this.isBuiltFromParts(own) && this.isShownBy(control)) {
      return canBeAbsent && isEmpty(own) ? [baseline.stored, undefined] : [baseline.stored];
    }
    if (canBeAbsent && this.isEmptiedSection(own, accepts)) {
      return blanks === 'null' ? [null, undefined] : [undefined];
    }
    return NONE;
  }

  /** Whether the control's own input already has the record's values, wherever it is unedited. */
  private isBuiltFromParts(own: unknown): boolean {
    const { control, parts } = this;
    const { stored } = this.baseline;
    if (!(control instanceof FormArray)) {
      const isFilled = !isBlank(typeof stored === 'string' ? stored.trim() : stored);
      return !!this.hidden || (isFilled && sameContent(own, stored));
    }
    if (!Array.isArray(stored) || stored.length !== parts.length) return false;
    // A row that has moved takes its tie along. A row that was removed and typed again has no overlay,
    // and a new row with an id has an overlay that is not a tie.
    const rows = control.controls;
    return (
      rows.some((row) => overlayOf(row) && !tieOf(row)) ||
      rows.every((row, index) => row === parts[index]?.control) ||
      rows.every((row) => tieOf(row)?.isShownBy(row))
    );
  }

  /** Whether a control shows this part of the baseline. It may be another control than the tied one. */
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
   * Whether the user has cleared every field of a group, so that the whole group is left out.
   * The group stays if it is valid as it is and still has something to say: a hidden key, an
   * unticked checkbox or an empty array.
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

/** Whether a control's input is empty, apart from hidden keys. */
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

/** Makes ties for a control and its descendants, by their keys and positions. They take effect with `attachTie`. */
export function createTie(control: AbstractControl, baseline: Baseline): Tie {
  if (kindOf(control) === 'value') return new Tie(control, baseline);
  const parts = entriesOf(control).map(([key, child]) =>
    createTie(child, partOf(control, baseline, key)),
  );
  return new Tie(control, baseline, parts);
}

/**
 * Puts a tie and its parts on their controls. The next validation uses them.
 *
 * @returns Those of the controls that have a validator of their own, parents first.
 */
export function attachTie(tie: Tie, hosts: AbstractControl[] = []): AbstractControl[] {
  tie.wasAttached = true;
  setOverlay(tie.control, tie);
  if (fieldsOf(tie.control).some((field) => field.isValidatorsHost)) hosts.push(tie.control);
  for (const part of tie.parts) if (part) attachTie(part, hosts);
  return hosts;
}

/** Makes a control and its descendants forget the record. */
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

/** A copy of the data's keys for which the group has no control. Returns `undefined` if the data is not an object. */
export function hiddenKeysIn(data: unknown, group: FormGroup): Record<string, unknown> | undefined {
  if (!hasKeys(data)) return undefined;
  const hidden: Record<string, unknown> = {};
  for (const key of Object.keys(data)) {
    if (key === '__proto__' || Object.hasOwn(group.controls, key)) continue;
    hidden[key] = deepCopy(data[key]);
  }
  return hidden;
}
