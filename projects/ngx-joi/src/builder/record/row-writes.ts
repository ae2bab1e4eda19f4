// A `JoiArray` writes data to its rows by position. In a loaded form, each row also has hidden keys,
// such as its id, and these have to follow the data:
//
// - If no row of the data has an id, the rows keep their hidden keys by position.
// - Otherwise a row with the id of one of the record's rows is tied to that row, and any other row
//   becomes a new row. A new row has hidden keys only if its data has an id that no other row has.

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

/** Carries the hidden keys of a row that the record does not have. */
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

/** Updates the ties and hidden keys of the rows that an array in a loaded form has written. */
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

/** `patchValue` leaves a control as it is if the data lacks its key. The id would then be another row's. */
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

/** `createTie` ties the rows of inner arrays by position, but their data may have ids of its own. */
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
  // A row that the app has built itself is sent as it is.
  if (takesAnyData(row)) leaveUnusedOut(row, data);
  if (keepsHiddenKeys) addHiddenKeys(row, data);
}

/** In a new row, a field that was given no value is absent until the user fills it in. A default is sent. */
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

/** If the data has another value for a hidden key, it describes another object. Its hidden keys then replace the group's. */
function takeHiddenKeys(group: AbstractControl, data: unknown): void {
  if (!(group instanceof FormGroup)) return;
  const overlay = overlayOf(group);
  const differs = ([key, value]: [string, unknown]): boolean =>
    !sameContent(valueAt(data, key) ?? value, value);
  if (overlay && Object.entries(overlay.hidden ?? {}).some(differs)) {
    overlay.hidden = hiddenKeysIn(data, group);
    overlay.hasOtherHiddenKeys = true;
    setOverlay(group, overlay);
  }
  for (const [key, child] of entriesOf(group)) takeHiddenKeys(child, valueAt(data, `${key}`));
}
