import { FormArray, FormGroup, type AbstractControl } from '@angular/forms';
import { NONE } from '../../common/collections';
import { deepCopy, hasKeys, isBlank, valueAt } from '../../common/data';
import type { Blanks } from '../../common/field';
import { sameContent } from '../../common/snapshot';
import { fieldsOf } from '../../controls/control-field';
import { existingStateOf, stateOf } from '../../controls/control-state';
import { childrenOf, entriesOf, kindOf, subtreeOf } from '../../controls/traversal';
import { RecordOverlay, type Accepts, type StandIn } from '../../schema/record-overlay';
import { isEmpty } from '../../schema/rules/blanks';
import { looksAlike, partOf, shownBy, type Baseline } from './baseline';

/**
 * Links one control to its value in the record that the app passed to `form.load(record)`.
 *
 * While the user has not edited the control, we validate and send the record's value, and not the
 * control's. For example, if the record has no `news` key and the `news` checkbox stays unticked,
 * we do not send `news: false`.
 */
export class RecordLink extends RecordOverlay {
  /**
   * True once this object has been assigned to its control. If the control has another one later,
   * we know that the control now shows a different row.
   */
  wasAttached = false;
  /**
   * The text that the user typed, if an autosave's reply had a tidied version of it, such as "Tea"
   * for "Tea ". The field keeps the typed text, and still counts as unedited.
   */
  keptSpelling: { readonly value: unknown } | undefined;

  /**
   * @param control The form control.
   * @param baseline The control's value in the record passed to `form.load(record)`.
   * @param parts For a group or array: one `RecordLink` for each child. The entry for a row that
   * the user has removed is `undefined`.
   */
  constructor(
    readonly control: AbstractControl,
    readonly baseline: Baseline,
    readonly parts: readonly (RecordLink | undefined)[] = NONE,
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
   *
   * @param isIgnored Returns true for a control whose edits should not count.
   */
  isEdited(isIgnored?: (control: AbstractControl) => boolean): boolean {
    const { control, parts } = this;
    if (isIgnored?.(control)) return false;
    if (kindOf(control) === 'value') return !this.isShownBy(control);
    const children = childrenOf(control);
    return (
      this.haveHiddenKeysChanged ||
      children.length !== parts.length ||
      parts.some(
        (part, index) =>
          part?.control !== children[index] || part.isReplaced || part.isEdited(isIgnored),
      )
    );
  }

  /**
   * Whether the control now holds a different row's data. That happens if `patchValue` writes the
   * row with id 8 into the control that was loaded with id 7.
   */
  private get isReplaced(): boolean {
    return this.wasAttached && overlayOf(this.control) !== this;
  }

  /**
   * Lists the values that an unedited control can stand for, so that we send back what the server
   * gave us. The caller uses the first that the schema accepts.
   *
   * For example, the server sent `note: null`, and the text input holds `''`. The list is then
   * `[null, undefined]`: send `null` again if possible, or else leave the key out.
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
   * Whether the controls' values already reproduce what the server sent, so that we need not
   * substitute the server's original. The answer is no if, for example, the server sent `null` and
   * the text input holds `''`.
   */
  private isBuiltFromParts(own: unknown): boolean {
    const { control, parts } = this;
    const { stored } = this.baseline;
    if (!(control instanceof FormArray)) {
      const isFilled = !isBlank(typeof stored === 'string' ? stored.trim() : stored);
      return !!this.hidden || (isFilled && sameContent(own, stored));
    }
    if (!Array.isArray(stored) || stored.length !== parts.length) return false;
    // Check that each row from the server still has its own control, and so its id. That is not the
    // case if the user has deleted a row and typed the same values into a new one.
    const rows = control.controls;
    return (
      rows.some((row) => overlayOf(row) && !recordLinkOf(row)) ||
      rows.every((row, index) => row === parts[index]?.control) ||
      rows.every((row) => recordLinkOf(row)?.isShownBy(row))
    );
  }

  /**
   * Whether `control` holds the same values as the server sent. A row that the user has deleted and
   * typed in again also passes this test.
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
   * Whether the user has cleared all the fields of an optional group, such as an address. The whole
   * group is then left out of the data to send.
   *
   * The group stays if it still has valid data, such as an `id` that has no control.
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
 * Whether all the fields of a group are empty. Keys that have no control, such as `id`, are
 * ignored.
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
 * Links a control and each of its descendants to their values in a record. For example, the `city`
 * control is linked to `record.address.city`.
 */
export function createLink(control: AbstractControl, baseline: Baseline): RecordLink {
  if (kindOf(control) === 'value') return new RecordLink(control, baseline);
  const parts = entriesOf(control).map(([key, child]) =>
    createLink(child, partOf(control, baseline, key)),
  );
  return new RecordLink(control, baseline, parts);
}

/**
 * Stores each control's original value from the server on that control. Until the user edits a
 * control, we then send exactly that value, such as `null` in place of `''`.
 *
 * @returns The affected controls that have their own `joiValidator`, which the caller must run
 * again. Parents come first.
 */
export function attachLink(link: RecordLink, hosts: AbstractControl[] = []): AbstractControl[] {
  link.wasAttached = true;
  setOverlay(link.control, link);
  if (fieldsOf(link.control).some((field) => field.hasJoiValidator)) hosts.push(link.control);
  for (const part of link.parts) if (part) attachLink(part, hosts);
  return hosts;
}

/** Removes the link to the loaded record from a control and all its descendants. */
export function unlink(control: AbstractControl): void {
  for (const each of subtreeOf(control)) setOverlay(each, undefined);
}

export function recordLinkOf(control: AbstractControl): RecordLink | undefined {
  const overlay = overlayOf(control);
  return overlay instanceof RecordLink ? overlay : undefined;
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
 * Copies the properties of `data` for which the group has no control, such as `id`. Returns
 * `undefined` if `data` is not an object.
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
