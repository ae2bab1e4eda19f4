import type { AbstractControl, FormArray } from '@angular/forms';
import { lineageOf } from '../../controls/traversal';
import type { LoadOptions } from './arguments';

/**
 * Gives an array exactly these rows, in this order. A row that was in the array keeps its control,
 * and so its element, focus and flags. Nothing is validated: call this inside `batchUpdate`.
 */
export function setRows(array: FormArray, rows: readonly AbstractControl[]): void {
  // Changed in place, as Angular's methods do, since a template may hold on to `array.controls`.
  const { controls } = array;
  controls.length = rows.length;
  rows.forEach((row, index) => {
    row.setParent(array);
    controls[index] = row;
  });
}

type RowMaker = (data: unknown) => AbstractControl;

const rowMakers = /* @__PURE__ */ new WeakMap<FormArray, RowMaker>();

/** Lets `makeRowFor` make rows for a `JoiArray`, without a public method for that. */
export function setRowMaker(array: FormArray, makeRow: RowMaker): void {
  rowMakers.set(array, makeRow);
}

/** Makes a row that holds the data, and does not add it yet. A plain `FormArray` cannot make one. */
export function makeRowFor(array: FormArray, data: unknown): AbstractControl | undefined {
  return rowMakers.get(array)?.(data);
}

/** A row that a `JoiArray` has just given data. */
export interface WrittenRow {
  readonly row: AbstractControl;
  readonly data: unknown;
  /** Whether the array made the row for this data. */
  readonly isNew: boolean;
}

/** What one call of `add`, `setValue`, `patchValue` or `reset` has written to an array. */
export interface RowWrites {
  readonly array: FormArray;
  readonly written: readonly WrittenRow[];
  /** The options for further writes to the rows, in the same batch. */
  readonly rowOptions: LoadOptions;
}

type RowObserver = (writes: RowWrites) => void;

const observers = /* @__PURE__ */ new WeakMap<AbstractControl, RowObserver>();

/**
 * Has `observer` called whenever a `JoiArray` inside the group has written rows, before the array
 * is validated. A loaded record uses this to keep each id with its row. Pass `undefined` to stop.
 */
export function observeRows(group: AbstractControl, observer: RowObserver | undefined): void {
  if (observer) observers.set(group, observer);
  else observers.delete(group);
}

export function notifyRowObserver(writes: RowWrites): void {
  const observed = lineageOf(writes.array).find((each) => observers.has(each));
  if (observed) observers.get(observed)?.(writes);
}
