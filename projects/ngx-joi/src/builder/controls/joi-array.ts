import { FormArray, type AbstractControl } from '@angular/forms';
import { existingStateOf } from '../../controls/control-state';
import { argumentFor, cutToShape, type LoadMethod, type LoadOptions } from './arguments';

/** Any part of a row's value. */
type RowPatch<Row extends AbstractControl> = Parameters<Row['patchValue']>[0];

interface NewRow<Row> {
  readonly row: Row;
  /** Gives it its value, unless it was made with that. */
  readonly load?: (options: LoadOptions) => void;
}

/** A `FormArray` that makes its own rows: `setValue`, `patchValue` and `reset` fit them to the value. */
export class JoiArray<Row extends AbstractControl = AbstractControl> extends FormArray<Row> {
  protected readonly isSelfLoading = true;
  /** Angular also calls a list disabled whose rows have been disabled one by one. */
  private isDisabledAsWhole = false;
  private start: readonly RowPatch<Row>[] = [];
  /** Brings in the new rows of the call under way, just before the list is validated. */
  private beforeUpdate: (() => void) | undefined;

  constructor(private readonly makeRow: () => Row) {
    super([]);
  }

  /** Adds a row with any part of its value, at the end unless `index` is given. */
  add(value?: RowPatch<Row>, index: number = this.length): Row {
    assertIndex('add', index, this.length, this.length);
    const made = this.newRow('patchValue', value);
    this.beforeUpdate = () => this.loadNew([made]);
    this.insert(index, made.row);
    return made.row;
  }

  /** Moves a row so that it is at index `to`, with its control, flags and errors. */
  move(from: number, to: number): void {
    for (const index of [from, to]) assertIndex('move', index, this.length - 1, this.length);
    if (from === to) return;
    this.controls.splice(to, 0, ...this.controls.splice(from, 1));
    this.updateValueAndValidity();
  }

  override setValue(value: ReturnType<FormArray<Row>['getRawValue']>, options?: LoadOptions): void {
    if (!Array.isArray(value)) throw new TypeError('JoiArray.setValue needs an array.');
    this.fit('setValue', value, options, (rows) => super.setValue(rows as never, options));
  }

  override patchValue(value: readonly RowPatch<Row>[] | null, options?: LoadOptions): void {
    if (!Array.isArray(value)) return;
    this.fit('patchValue', value, options, (rows) =>
      super.patchValue(cutToShape('patchValue', this, rows), options),
    );
  }

  override reset(value: readonly RowPatch<Row>[] | null = this.start, options?: LoadOptions): void {
    // The start is the list's to keep. In a row, it would fill the gaps in the next data loaded there.
    const forRows = { ...options, overwriteDefaultValue: false };
    this.fit('reset', Array.isArray(value) ? value : [], forRows, (rows) =>
      super.reset(cutToShape('reset', this, rows), forRows),
    );
    if (options?.overwriteDefaultValue) this.start = this.getRawValue() as RowPatch<Row>[];
  }

  override updateValueAndValidity(options?: LoadOptions): void {
    const { beforeUpdate } = this;
    this.beforeUpdate = undefined;
    beforeUpdate?.();
    // Angular would leave the list disabled for good, with no row to enable.
    if (!this.length && this.disabled && !this.isDisabledAsWhole) {
      this.enable({ onlySelf: true, emitEvent: false });
    }
    super.updateValueAndValidity(options);
  }

  override disable(options?: LoadOptions): void {
    this.isDisabledAsWhole = true;
    super.disable(options);
  }

  override enable(options?: LoadOptions): void {
    this.isDisabledAsWhole = false;
    super.enable(options);
  }

  /** For a subclass that can make a row with its value, which is quicker than loading it afterwards. */
  protected rowWith?(value: unknown): Row;

  /** For a subclass that can tell how many controls some rows call for. */
  protected assertFits?(rows: unknown[], options?: LoadOptions): void;

  private newRow(method: LoadMethod, value: unknown): NewRow<Row> {
    const filled = method === 'setValue' ? undefined : this.rowWith?.(value);
    const row = filled ?? this.makeRow();
    if (this.isDisabledAsWhole && this.disabled) row.disable({ emitEvent: false });
    if (filled || (value === undefined && method !== 'setValue')) return { row };
    return { row, load: (options) => row[method](argumentFor(method, row, value), options) };
  }

  /** Call it once the rows are in the list, so that their subscribers see the schema's verdict. */
  private loadNew(made: readonly NewRow<Row>[], options?: LoadOptions): void {
    if (made.some(({ load }) => load)) existingStateOf(this)?.read();
    for (const { load } of made) load?.({ ...options, onlySelf: true });
  }

  /** @param load Angular's method, for the rows that stay. It ends in `updateValueAndValidity`. */
  private fit(
    method: LoadMethod,
    values: unknown[],
    options: LoadOptions | undefined,
    load: (values: unknown[]) => void,
  ): void {
    if (method !== 'setValue') this.assertFits?.(values, options);
    const rows = this.controls as Row[];
    const before = [...rows];
    const made = Array.from(values.slice(rows.length), (value) => this.newRow(method, value));
    rows.splice(values.length);
    this.beforeUpdate = () => {
      // `push` would validate the whole form for each row.
      for (const { row } of made) {
        row.setParent(this);
        rows.push(row);
      }
      this.loadNew(made, options);
    };
    try {
      load(values.slice(0, rows.length));
    } catch (error) {
      // Such as `setValue` with a key missing. The rows that were to go still hold what was typed.
      this.beforeUpdate = undefined;
      rows.length = 0;
      for (const row of before) rows.push(row);
      throw error;
    }
  }
}

/**
 * A list whose rows fit the data, for a `FormBuilder` group or for `joiGroup`'s `controls`.
 *
 * ```ts
 * rows = joiArray(() => this.fb.group({ product: '', quantity: 1 }));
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
