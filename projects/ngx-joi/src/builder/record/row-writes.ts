// Keeps ids with the right rows when the app writes an array to a loaded form.
//
// A row's `id` often has no control, so we remember it beside the row. `patchValue` and `reset`
// fill rows by position, so new data could end up with another row's id. To prevent that:
//
// - If the new data has no ids at all, each row keeps the id that it had.
// - If an object in the new data has the id of a loaded row, we treat it as an edit of that row.
// - Any other object in the new data becomes a new row. If the object has an id, the new row gets
//   that id, unless another row already has it.

import { FormArray, FormGroup, type AbstractControl } from '@angular/forms';
import { isBlank, valueAt } from '../../common/data';
import { partAt } from '../../common/field';
import { sameContent } from '../../common/snapshot';
import { entriesOf, kindOf } from '../../controls/traversal';
import { RecordOverlay } from '../../schema/record-overlay';
import { isEmpty } from '../../schema/rules/blanks';
import { takesAnyData, writeData, type LoadOptions } from '../controls/arguments';
import type { RowWrites, WrittenRow } from '../controls/rows';
import { ABSENT, partOf, type Baseline } from './baseline';
import { ID_KEYS, idOf, idOfRow } from './ids';
import {
  attachLink,
  createLink,
  hiddenKeysIn,
  overlayOf,
  setOverlay,
  recordLinkOf,
  unlink,
} from './record-link';

/**
 * Holds the values of a newly added row for which the row has no control. For example, after
 * `rows.add({ id: 9, name: 'Tea' })` it holds `id: 9`, if the row has only a `name` control.
 */
class NewRowOverlay extends RecordOverlay {
  constructor(hidden: Record<string, unknown>) {
    super();
    this.hidden = hidden;
  }

  standIn(): undefined {
    return undefined;
  }

  isEdited(): boolean {
    return true;
  }
}

/**
 * Works out which database `id` belongs to each row, after the app has written new data to a
 * `JoiArray`, for example with `patchValue`. The top of this file lists the rules.
 */
export function followRowWrites({ array, written, rowOptions }: RowWrites): void {
  if (written.every(({ data }) => idOf(data) === undefined)) {
    for (const each of written) {
      if (each.isNew) makeNewRow(each, { keepsHiddenKeys: false });
      else takeHiddenKeys(each.row, each.data);
    }
    return;
  }

  const recordRows = recordRowsById(array);
  const takenIds = idsOfOtherRows(array, written);
  for (const each of written) {
    const id = idOf(each.data);
    if (id === undefined || takenIds.has(id)) {
      if (id === undefined) clearIdControls(each.row, rowOptions);
      makeNewRow(each, { keepsHiddenKeys: false });
      continue;
    }
    takenIds.add(id);
    const baseline = recordRows.get(id);
    if (baseline) linkToRecordRow(each, baseline, rowOptions);
    else makeNewRow(each, { keepsHiddenKeys: true });
  }
}

function recordRowsById(array: FormArray): Map<string | undefined, Baseline> {
  const baseline = recordLinkOf(array)?.baseline;
  if (!baseline || !Array.isArray(baseline.stored)) return new Map();
  return new Map(baseline.stored.map((row, index) => [idOf(row), partOf(array, baseline, index)]));
}

function idsOfOtherRows(array: FormArray, written: readonly WrittenRow[]): Set<string | undefined> {
  const writtenRows = new Set(written.map(({ row }) => row));
  return new Set(array.controls.filter((row) => !writtenRows.has(row)).map(idOfRow));
}

/**
 * Clears a row's `id` or `_id` control when the row has been given data without an id. `patchValue`
 * leaves that control alone, so the new data would otherwise be saved under the row's old id.
 */
function clearIdControls(row: AbstractControl, options: LoadOptions): void {
  const filled = ID_KEYS.flatMap((key) => row.get(key) ?? []).filter((id) => !isBlank(id.value));
  for (const id of filled) writeData(id, 'reset', undefined, options);
  if (filled.length) row.updateValueAndValidity(options);
}

function linkToRecordRow(
  { row, data }: WrittenRow,
  baseline: Baseline,
  rowOptions: LoadOptions,
): void {
  const current = recordLinkOf(row)?.baseline;
  const isLinkedAlready = current?.parent === baseline.parent && current?.key === baseline.key;
  if (!isLinkedAlready) {
    attachLink(createLink(row, baseline));
    followInnerArrays(row, data, rowOptions);
  }
  takeHiddenKeys(row, data);
}

/**
 * Matches the rows of nested arrays by their ids too. For example, if new data for an order lists
 * its items in another order, each item keeps its own id.
 */
function followInnerArrays(control: AbstractControl, data: unknown, rowOptions: LoadOptions): void {
  if (control instanceof FormArray && Array.isArray(data)) {
    const written = control.controls.map((row, i) => ({
      row,
      data: data[i] as unknown,
      isNew: false,
    }));
    followRowWrites({ array: control, written, rowOptions });
  } else if (control instanceof FormGroup) {
    for (const [key, child] of entriesOf(control)) {
      followInnerArrays(child, valueAt(data, `${key}`), rowOptions);
    }
  }
}

function makeNewRow(
  { row, data, isNew }: WrittenRow,
  { keepsHiddenKeys }: { keepsHiddenKeys: boolean },
): void {
  if (!isNew) unlink(row);
  // A new row should not send its empty fields to the server. We arrange that only for rows that
  // `joiGroup` has built, and not for the app's own row controls.
  if (takesAnyData(row)) leaveUnusedOut(row, data);
  if (keepsHiddenKeys) addHiddenKeys(row, data);
}

/**
 * Makes sure that a new row's empty fields are not sent to the server until the user fills them in.
 * For example, an untouched checkbox is not sent as `false`. A field that holds a schema default is
 * still sent.
 */
function leaveUnusedOut(control: AbstractControl, data: unknown): void {
  for (const [key, child] of entriesOf(control)) {
    const part = typeof key === 'string' ? valueAt(data, key) : (partAt(data, [key]) ?? {});
    const holdsDefault = kindOf(child) !== 'group' && !isEmpty(child.value);
    if (part !== undefined) leaveUnusedOut(child, part);
    else if (!holdsDefault) attachLink(createLink(child, ABSENT));
  }
}

function addHiddenKeys(control: AbstractControl, data: unknown): void {
  const hidden = control instanceof FormGroup ? hiddenKeysIn(data, control) : undefined;
  if (hidden && Object.keys(hidden).length) setOverlay(control, new NewRowOverlay(hidden));
  for (const [key, child] of entriesOf(control)) addHiddenKeys(child, partAt(data, [key]));
}

/**
 * Handles data with another `id` being written into a group that has no `id` control. We forget the
 * old `id`, and other such values like `createdAt`, and remember those in `data` instead.
 */
function takeHiddenKeys(group: AbstractControl, data: unknown): void {
  if (!(group instanceof FormGroup)) return;
  const overlay = overlayOf(group);
  const differs = ([key, value]: [string, unknown]): boolean =>
    !sameContent(valueAt(data, key) ?? value, value);
  if (overlay && Object.entries(overlay.hidden ?? {}).some(differs)) {
    overlay.hidden = hiddenKeysIn(data, group);
    overlay.haveHiddenKeysChanged = true;
    setOverlay(group, overlay);
  }
  for (const [key, child] of entriesOf(group)) takeHiddenKeys(child, valueAt(data, `${key}`));
}
