import { FormArray, type AbstractControl } from '@angular/forms';
import { arrayOrEmpty } from '../../common/data';
import { existingStateOf } from '../../controls/control-state';
import { markAsTakingAnyData, writeData, type LoadOptions, type WriteMethod } from './arguments';
import { batchReset, batchUpdate } from './batch';
import { notifyRowObserver, setRowMaker, setRows, type WrittenRow } from './rows';

/** A partial value for a row, as the row's `patchValue` accepts it. */
type RowPatch<Row extends AbstractControl> = Parameters<Row['patchValue']>[0];

interface NewRow<Row extends AbstractControl> extends WrittenRow {
  readonly row: Row;
  /**
   * Whether `data` still has to be written to the row. False if the row was built with its data, or
   * if there is no data.
   */
  readonly needsData: boolean;
}

/**
 * A `FormArray` that makes its own rows. `setValue`, `patchValue` and `reset` add and remove rows
 * to fit the value. `joiGroup` builds one for each array of its schema, and {@link joiArray} makes
 * one for a form of your own.
 *
 * @typeParam Row The control of one row.
 */
export class JoiArray<Row extends AbstractControl = AbstractControl> extends FormArray<Row> {
  /**
   * Whether `disable()` was called on the array itself. `disabled` cannot tell us that, because
   * Angular also sets it when every row is disabled.
   */
  private isDisabledAsWhole = false;
  /** The rows that `reset()` returns to. */
  private start: readonly RowPatch<Row>[] = [];

  /** @param makeRow Returns a new, empty row. */
  constructor(private readonly makeRow: () => Row) {
    super([]);
    markAsTakingAnyData(this);
    setRowMaker(this, (data) => {
      const { row, needsData } = this.newRow('reset', data);
      if (needsData) writeData(row, 'reset', data);
      return row;
    });
  }

  /**
   * Makes a row and inserts it.
   *
   * @param value Any part of the row's value. The other fields keep their initial values.
   * @param index Where to insert the row. The default is the end.
   * @returns The new row.
   * @throws A `RangeError` if the index is outside the array.
   */
  add(value?: RowPatch<Row>, index: number = this.length): Row {
    assertIndex('add', index, this.length, this.length);
    this.assertFits?.([value]);
    const made = this.newRow('patchValue', value);
    batchUpdate(this, undefined, (rowOptions) => {
      made.row.setParent(this);
      this.controls.splice(index, 0, made.row);
      this.fillNewRows('patchValue', [made], rowOptions);
      notifyRowObserver({ array: this, written: [made], rowOptions });
    });
    return made.row;
  }

  /**
   * Moves a row to another index. The row keeps its control, its errors, and its dirty and touched
   * state.
   *
   * @param from The row's index now.
   * @param to The row's index after the move.
   * @throws A `RangeError` if an index is outside the array.
   */
  move(from: number, to: number): void {
    for (const index of [from, to]) assertIndex('move', index, this.length - 1, this.length);
    if (from === to) return;
    const [row] = this.controls.splice(from, 1);
    this.controls.splice(to, 0, row);
    this.updateValueAndValidity();
  }

  /**
   * Adds or removes rows at the end to fit the value, and sets each row. Every key must be given.
   */
  override setValue(value: ReturnType<FormArray<Row>['getRawValue']>, options?: LoadOptions): void {
    if (!Array.isArray(value)) throw new TypeError('JoiArray.setValue needs an array.');
    this.assertFits?.(value, options);
    // If the value for an existing row is `undefined`, call Angular's `setValue`, which throws its
    // usual "Must supply a value" error.
    if (value.slice(0, this.length).includes(undefined)) super.setValue(value, options);
    batchUpdate(this, options, (rowOptions) => this.fitRows('setValue', value, rowOptions));
  }

  /** Adds or removes rows at the end to fit the value, and patches each row. */
  override patchValue(value: readonly RowPatch<Row>[] | null, options?: LoadOptions): void {
    if (!Array.isArray(value)) return;
    this.assertFits?.(value, options);
    batchUpdate(this, options, (rowOptions) => this.fitRows('patchValue', value, rowOptions));
  }

  /**
   * Adds or removes rows at the end to fit the value, and resets each row. Without a value,
   * restores the array's initial rows.
   */
  override reset(value: readonly RowPatch<Row>[] | null = this.start, options?: LoadOptions): void {
    const values = arrayOrEmpty(value);
    this.assertFits?.(values, options);
    batchReset(this, options, (rowOptions) => {
      // Turn off `overwriteDefaultValue` for the rows. Otherwise a reset to `[{ name: 'Tea' }]`
      // would make "Tea" the default of the first row's control, and a later `reset([{}])` would
      // show "Tea" instead of an empty name.
      this.fitRows('reset', values, { ...rowOptions, overwriteDefaultValue: false });
    });
    if (options?.overwriteDefaultValue) this.start = this.getRawValue() as RowPatch<Row>[];
  }

  /**
   * Works as in `FormArray`, with one addition. If the array was disabled only because all its rows
   * were disabled, it becomes enabled when its last row is removed.
   */
  override updateValueAndValidity(options?: LoadOptions): void {
    // Angular disables an array when all its rows are disabled, and leaves it disabled when those
    // rows are removed. The app then has no row left to enable, so enable the empty array here.
    if (!this.length && this.disabled && !this.isDisabledAsWhole) {
      this.enable({ onlySelf: true, emitEvent: false });
    }
    super.updateValueAndValidity(options);
  }

  /** Disables every row. Rows that are added later start disabled, until `enable()` is called. */
  override disable(options?: LoadOptions): void {
    this.isDisabledAsWhole = true;
    super.disable(options);
  }

  /** Enables every row. */
  override enable(options?: LoadOptions): void {
    this.isDisabledAsWhole = false;
    super.enable(options);
  }

  /**
   * An optional hook for subclasses, which builds a row that already holds `data`. That is quicker
   * than building an empty row and then writing `data` to it.
   */
  protected rowWith?(data: unknown): Row | undefined;

  /**
   * A subclass may throw here if the data is too large, such as an array that would need over
   * 100,000 controls.
   */
  protected assertFits?(rows: readonly unknown[], options?: LoadOptions): void;

  /**
   * Writes each value to the row at its index. Surplus rows are removed, and missing rows are made.
   */
  private fitRows(method: WriteMethod, values: readonly unknown[], rowOptions: LoadOptions): void {
    const before = [...this.controls];
    const kept = before
      .slice(0, values.length)
      .map((row, index) => ({ row, data: values[index], isNew: false }));
    const made = Array.from(values.slice(kept.length), (data) => this.newRow(method, data));

    try {
      this.controls.splice(kept.length);
      for (const { row, data } of kept) {
        if (data !== undefined || method === 'reset') writeData(row, method, data, rowOptions);
      }
      setRows(this, [...this.controls, ...made.map(({ row }) => row)]);
      this.fillNewRows(method, made, rowOptions);
    } catch (error) {
      // A write has failed, for example `setValue` with a missing key. Put the removed rows back,
      // so that what the user typed in them is not lost.
      setRows(this, before);
      throw error;
    }
    notifyRowObserver({ array: this, written: [...kept, ...made], rowOptions });
  }

  private newRow(method: WriteMethod, data: unknown): NewRow<Row> {
    // For `setValue`, build an empty row and fill it later, so that Angular checks for missing
    // keys.
    const filled = method === 'setValue' ? undefined : this.rowWith?.(data);
    const row = filled ?? this.makeRow();
    if (this.isDisabledAsWhole && this.disabled) row.disable({ emitEvent: false });
    const needsData = !filled && (data !== undefined || method === 'setValue');
    return { row, data, isNew: true, needsData };
  }

  /**
   * Writes the data into newly created rows. The rows must already be in the array, so that their
   * subscribers see the schema's errors.
   */
  private fillNewRows(
    method: WriteMethod,
    made: readonly NewRow<Row>[],
    rowOptions: LoadOptions,
  ): void {
    const unfilled = made.filter(({ needsData }) => needsData);
    if (unfilled.length) existingStateOf(this)?.read();
    for (const { row, data } of unfilled) writeData(row, method, data, rowOptions);
  }
}

/**
 * Makes a `FormArray` whose rows fit the data. Use it in a `FormBuilder` group, or in the
 * `controls` option of `joiGroup`.
 *
 * @param makeRow Returns a new, empty row. It is called whenever the array needs another row.
 * @returns An empty array.
 *
 * @example
 * ```ts
 * import { FormControl, FormGroup } from '@angular/forms';
 * import { joiArray } from 'ngx-joi';
 *
 * const rows = joiArray(() => new FormGroup({ product: new FormControl('') }));
 * rows.patchValue([{ product: 'Tea' }, { product: 'Milk' }]); // makes two rows
 * ```
 */
export function joiArray<Row extends AbstractControl>(makeRow: () => Row): JoiArray<Row> {
  if (typeof makeRow !== 'function') {
    throw new TypeError('joiArray needs a function that makes a new row.');
  }
  return new JoiArray(makeRow);
}

function assertIndex(method: string, index: number, last: number, length: number): void {
  if (Number.isInteger(index) && index >= 0 && index <= last) return;
  throw new RangeError(`JoiArray.${method}: index ${index} is outside a list of length ${length}.`);
}
