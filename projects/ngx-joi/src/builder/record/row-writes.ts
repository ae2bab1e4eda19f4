// After `load`, an array row may carry keys that have no control, such as its id ("hidden keys"). A
// `JoiArray` writes new data to its rows by position, which could pair one row's id with another
// row's data. This file prevents that:
//
// - If the new data has no ids at all, each row keeps its hidden keys.
// - If an item has the id of a loaded row, the item's row is linked to that loaded row.
// - Any other item becomes a new row. The item's hidden keys are kept only if its id is unique.

import { FormArray, FormGroup, type AbstractControl } from '@angular/forms';
import { valueAt } from '../../common/data';
import { partAt } from '../../common/field';
import { sameContent } from '../../common/snapshot';
import { entriesOf, kindOf } from '../../controls/traversal';
import { RecordOverlay } from '../../schema/record-overlay';
import { isBlank, isEmpty } from '../../schema/rules/blanks';
import { takesAnyData, writeData, type LoadOptions } from '../controls/arguments';
import type { RowWrites, WrittenRow } from '../controls/rows';
import { ABSENT, partOf, type Baseline } from './baseline';
import { ID_KEYS, idOf, idOfRow } from './ids';
import { attachTie, createTie, hiddenKeysIn, overlayOf, setOverlay, tieOf, untie } from './tie';

/** For a row that was added after `load`, stores the keys that have no control, such as `id`. */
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
 * Runs after a `JoiArray` in a loaded form has written data to its rows. Works out which row of the
 * loaded record each row now shows, and updates its keys that have no control, such as `id`.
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
    if (baseline) tieToRecordRow(each, baseline, rowOptions);
    else makeNewRow(each, { keepsHiddenKeys: true });
  }
}

function recordRowsById(array: FormArray): Map<string | undefined, Baseline> {
  const baseline = tieOf(array)?.baseline;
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

function tieToRecordRow(
  { row, data }: WrittenRow,
  baseline: Baseline,
  rowOptions: LoadOptions,
): void {
  const current = tieOf(row)?.baseline;
  const isTiedAlready = current?.parent === baseline.parent && current?.key === baseline.key;
  if (!isTiedAlready) {
    attachTie(createTie(row, baseline));
    followInnerArrays(row, data, rowOptions);
  }
  takeHiddenKeys(row, data);
}

/**
 * Say `control` is an order that contains an array of items. Each item's row has just been paired
 * with the loaded item at the same index, which is wrong if `data` has reordered the items. This
 * pairs each row with the loaded item that has the same id instead.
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
  if (!isNew) untie(row);
  // If this library built the row from the schema, leave the row's unfilled fields out of Joi's
  // input. If the app built the row's controls, keep all their values.
  if (takesAnyData(row)) leaveUnusedOut(row, data);
  if (keepsHiddenKeys) addHiddenKeys(row, data);
}

/**
 * Leaves each field of a new row out of Joi's input if `data` has no value for the field, until the
 * user fills it in. For example, an untouched checkbox is not sent as `false`. A field that holds a
 * schema default is still sent.
 */
function leaveUnusedOut(control: AbstractControl, data: unknown): void {
  for (const [key, child] of entriesOf(control)) {
    const part = typeof key === 'string' ? valueAt(data, key) : (partAt(data, [key]) ?? {});
    const holdsDefault = kindOf(child) !== 'group' && !isEmpty(child.value);
    if (part !== undefined) leaveUnusedOut(child, part);
    else if (!holdsDefault) attachTie(createTie(child, ABSENT));
  }
}

function addHiddenKeys(control: AbstractControl, data: unknown): void {
  const hidden = control instanceof FormGroup ? hiddenKeysIn(data, control) : undefined;
  if (hidden && Object.keys(hidden).length) setOverlay(control, new NewRowOverlay(hidden));
  for (const [key, child] of entriesOf(control)) addHiddenKeys(child, partAt(data, [key]));
}

/**
 * Say a group was loaded with `{ id: 7, createdAt }`, and neither key has a control. If `data` has
 * `id: 8`, it describes another object, and must not be saved with the old `id` or `createdAt`. So
 * when any such key differs, this replaces all of them with the ones in `data`.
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
