import type { AbstractControl, FormArray } from '@angular/forms';
import { sameItems } from '../../common/collections';
import { deepCopy, hasKeys } from '../../common/data';
import { childrenOf, entriesOf, kindOf } from '../../controls/traversal';
import { startOf } from '../controls/arguments';
import { makeRowFor, setRows } from '../controls/rows';
import { looksAlike, partOf, shownBy, type Baseline } from '../record/baseline';
import { ID_KEYS } from '../record/ids';
import { recordOrStartLinkOf } from '../record/start';
import { createLink, RecordLink } from '../record/record-link';
import type { FormSnapshot, ArraySnapshot, GroupSnapshot, ValueSnapshot } from './form-snapshot';
import { isRespelling } from './likeness';
import { hasPendingText } from './pending-text';

/**
 * What a field shows if the server has stored the user's text differently, for example without a
 * trailing space.
 *
 * - `'rewrite'`, after a normal save: the field shows the server's text.
 * - `'keepTyped'`, after an autosave: the field keeps the typed text, so that the user can go on
 *   typing.
 * - `'keepEarlier'`, after a refetch: the field keeps the typed text if it has kept it so far.
 */
export type Spelling = 'rewrite' | 'keepTyped' | 'keepEarlier';

/**
 * Updates the controls after the server's record has been merged with the user's edits. It writes
 * only the values that differ, so that no input loses its caret position. It neither validates nor
 * emits.
 */
export class MergeWriter {
  /** The controls that have a new value, children before their parents. */
  readonly changed: AbstractControl[] = [];
  /** Whether any array has gained, lost or reordered rows. */
  hasRearrangedRows = false;

  constructor(
    private readonly spelling: Spelling,
    private readonly switchedOff: ReadonlySet<AbstractControl>,
  ) {}

  write(
    control: AbstractControl,
    merged: FormSnapshot | undefined,
    baseline: Baseline,
  ): RecordLink {
    // If the server has dropped a switched-off section, keep the user's text. It then counts as an
    // edit, so it is sent again once the user switches the section back on.
    const isDropped = baseline.stored === undefined && this.switchedOff.has(control);
    if (isDropped || merged?.kind !== kindOf(control)) return createLink(control, baseline);
    if (merged.kind === 'value') return this.writeValue(control, merged, baseline);

    const changesBefore = this.changed.length;
    const childrenBefore = [...childrenOf(control)];
    const link =
      merged.kind === 'group'
        ? this.writeGroup(control, merged, baseline)
        : this.writeRows(control as FormArray, merged, baseline);

    const hasOtherRows = !sameItems(childrenBefore, childrenOf(control));
    this.hasRearrangedRows ||= hasOtherRows;
    if (hasOtherRows || this.changed.length > changesBefore) this.changed.push(control);
    return link;
  }

  private writeValue(
    control: AbstractControl,
    merged: ValueSnapshot,
    baseline: Baseline,
  ): RecordLink {
    const link = new RecordLink(control, baseline);
    const value = merged.value === undefined ? startOf(control) : merged.value;
    if (merged.isEdit || hasPendingText(control)) return link;

    if (this.keepsSpelling(control, value, baseline)) {
      link.keptSpelling = { value: deepCopy(control.value) };
    } else if (!looksAlike(control.value, value)) {
      control.setValue(value, { onlySelf: true, emitEvent: false });
      this.changed.push(control);
    }
    return link;
  }

  private keepsSpelling(
    control: AbstractControl,
    serverValue: unknown,
    { key }: Baseline,
  ): boolean {
    if (this.spelling === 'rewrite') return false;
    const old = recordOrStartLinkOf(control);
    if (old?.keptSpelling && isRespelling(control.value, serverValue)) return true;

    const canBeTyped = control.enabled && !ID_KEYS.includes(`${key}`);
    const wasTyped = old ? old.isEdited() : !looksAlike(control.value, startOf(control));
    return this.spelling === 'keepTyped' && canBeTyped && wasTyped;
  }

  private writeGroup(
    group: AbstractControl,
    merged: GroupSnapshot,
    baseline: Baseline,
  ): RecordLink {
    const parts = entriesOf(group).map(([key, child]) =>
      this.write(child, merged.fields.get(`${key}`), partOf(group, baseline, key)),
    );
    const link = new RecordLink(group, baseline, parts);
    keepRemovedKeysOut(link, recordOrStartLinkOf(group));
    return link;
  }

  private writeRows(array: FormArray, merged: ArraySnapshot, baseline: Baseline): RecordLink {
    const shown = shownBy(array, baseline);
    const parts = new Array<RecordLink | undefined>(Array.isArray(shown) ? shown.length : 0).fill(
      undefined,
    );
    const rows: AbstractControl[] = [];
    /**
     * The indexes of the server's rows that the form cannot show. A `JoiArray` creates a control
     * for each new row, but a plain `FormArray` cannot.
     */
    const unshown = new Set<number>();

    for (const { control, snapshot, origin } of merged.rows) {
      const row = control ?? makeRowFor(array, (snapshot as ValueSnapshot).value);
      if (row) rows.push(row);
      if (origin === undefined) continue;
      if (row) {
        parts[origin] = this.write(row, control && snapshot, partOf(array, baseline, origin));
      } else unshown.add(origin);
    }
    setRows(array, rows);
    return new RecordLink(
      array,
      baseline,
      parts.filter((_, index) => !unshown.has(index)),
    );
  }
}

/**
 * Prevents a key from coming back after the user has removed its control from a `FormRecord`. The
 * server's data still has that key, and we normally send back every key that has no control.
 */
function keepRemovedKeysOut(link: RecordLink, old: RecordLink | undefined): void {
  const { hidden } = link;
  const oldStored = old?.baseline.stored;
  if (!hidden || !old?.hidden || !hasKeys(oldStored)) return;
  for (const key of Object.keys(hidden)) {
    if (!Object.hasOwn(oldStored, key) || Object.hasOwn(old.hidden, key)) continue;
    delete hidden[key];
    link.haveHiddenKeysChanged = true;
  }
}
