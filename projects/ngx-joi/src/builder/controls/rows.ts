import type { AbstractControl, FormArray } from '@angular/forms';
import { lineageOf } from '../../controls/traversal';
import type { LoadOptions } from './arguments';

/**
 * Replaces the array's row controls with `rows`. A control that was already in the array is reused,
 * so its DOM element keeps the focus. This does not validate the array, so call it inside
 * `batchUpdate`.
 */
export function setRows(array: FormArray, rows: readonly AbstractControl[]): void {
  // Mutate `array.controls`, as Angular's methods do, because a template may hold a reference to
  // it.
  const { controls } = array;
  controls.length = rows.length;
  rows.forEach((row, index) => {
    row.setParent(array);
    controls[index] = row;
  });
}

type RowMaker = (data: unknown) => AbstractControl;

const rowMakers = /* @__PURE__ */ new WeakMap<FormArray, RowMaker>();

/**
 * Stores the function with which a `JoiArray` creates a row. `makeRowFor` can then create rows from
 * outside the class, without `JoiArray` having a public method for that.
 */
export function setRowMaker(array: FormArray, makeRow: RowMaker): void {
  rowMakers.set(array, makeRow);
}

/**
 * Builds a row control for a `JoiArray` and fills it with `data`, without adding it to the array.
 * Returns `undefined` for a plain `FormArray`, which has no row factory.
 */
export function makeRowFor(array: FormArray, data: unknown): AbstractControl | undefined {
  return rowMakers.get(array)?.(data);
}

/** A row of a `JoiArray`, together with the data that has just been written to it. */
export interface WrittenRow {
  readonly row: AbstractControl;
  readonly data: unknown;
  /**
   * True if the row's control was newly created. False if an existing row was reused for the data.
   */
  readonly isNew: boolean;
}

/** What one call of `add`, `setValue`, `patchValue` or `reset` has written to an array. */
export interface RowWrites {
  readonly array: FormArray;
  readonly written: readonly WrittenRow[];
  /**
   * The options to pass to any further `setValue` or `reset` on these rows. They include
   * `onlySelf: true`, so that the array is validated only once, at the end.
   */
  readonly rowOptions: LoadOptions;
}

type RowObserver = (writes: RowWrites) => void;

const observers = /* @__PURE__ */ new WeakMap<AbstractControl, RowObserver>();

/**
 * Registers a callback that runs whenever the app writes data to a `JoiArray` inside the group, for
 * example with `patchValue`. The callback runs before the array is validated. Pass `undefined` to
 * remove the callback.
 */
export function observeRows(group: AbstractControl, observer: RowObserver | undefined): void {
  if (observer) observers.set(group, observer);
  else observers.delete(group);
}

export function notifyRowObserver(writes: RowWrites): void {
  const observed = lineageOf(writes.array).find((each) => observers.has(each));
  if (observed) observers.get(observed)?.(writes);
}
