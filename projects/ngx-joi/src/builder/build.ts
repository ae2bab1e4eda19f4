import { AbstractControl, FormControl } from '@angular/forms';
import { deepCopy, valueAt } from '../common/data';
import { sameContent } from '../common/snapshot';
import { stateOf } from '../controls/control-state';
import { depthOf } from '../controls/traversal';
import { asFormState, rememberOwnStart, writeData, type LoadOptions } from './controls/arguments';
import { JoiArray } from './controls/joi-array';
import { SchemaGroup } from './schema-group';
import { makeOwnRow, ownEntriesOf, type OwnEntry, type OwnRowFactory } from './shape/own-controls';
import type { Shape } from './shape/shape';
import { assertWithinLimits, rawValueOf } from './shape/shaped-data';

/** The inputs for building one control, besides its schema: the app's options and any row data. */
interface Given {
  /** What the app has passed for this control in `joiGroup(schema, { controls })`, if anything. */
  readonly own?: OwnEntry;
  /** The control's initial value from the `value` option. `reset()` returns to this value. */
  readonly start?: unknown;
  /** For a control in a new row: the value to create it with. `reset()` does not return to it. */
  readonly data?: unknown;
}

/** A `JoiArray` whose rows are built from the schema. */
class SchemaArray extends JoiArray {
  constructor(
    private readonly shape: Shape,
    private readonly ownRow: OwnRowFactory | undefined,
  ) {
    super(() => buildControl(shape.row as Shape, { own: ownRow && makeOwnRow(ownRow) }));
  }

  /**
   * Builds a row that already holds `data`, which is quicker than filling an empty row.
   *
   * Returns `undefined` if the app creates the row's controls itself. Such a row is filled in the
   * normal way, so that the app's subscribers are notified.
   */
  protected override rowWith(data: unknown): AbstractControl | undefined {
    return this.ownRow ? undefined : buildControl(this.shape.row as Shape, { data });
  }

  /**
   * Throws if the data is too large or too deeply nested. When a parent group passes data down, it
   * sets `onlySelf` and has checked the data already, so we skip the check.
   */
  protected override assertFits(rows: readonly unknown[], options?: LoadOptions): void {
    if (!options?.onlySelf) assertWithinLimits(this.shape, rows, depthOf(this));
  }
}

/** Builds the controls for the keys of a group. */
export function buildChildren(
  { keys = [] }: Shape,
  { own, start, data }: Given,
): [string, AbstractControl][] {
  const ownEntries = own && ownEntriesOf(own);
  return keys.map(([key, shape]) => {
    const given = {
      own: ownEntries?.get(key),
      start: valueAt(start, key),
      data: valueAt(data, key),
    };
    return [key, buildControl(shape, given)];
  });
}

function buildControl(shape: Shape, given: Given): AbstractControl {
  if (given.own instanceof AbstractControl) return adoptOwnControl(given.own, given.start);

  let control: AbstractControl;
  if (shape.keys) control = new SchemaGroup(shape, buildChildren(shape, given));
  else {
    const start = given.start === undefined ? deepCopy(shape.start) : given.start;
    control = shape.row ? buildArray(shape, { ...given, start }) : buildSingle(start, given.data);
  }

  // A default that the user has not changed must not count as user input. For example, it must not
  // cause an error when a `when()` forbids its key. So give the validator a way to check for it.
  if (shape.start || shape.start === 0) {
    stateOf(control).holdsDefault = () => sameContent(control.getRawValue(), rawValueOf(shape));
  }
  return control;
}

function adoptOwnControl(control: AbstractControl, start: unknown): AbstractControl {
  if (start !== undefined) writeData(control, 'patchValue', start);
  rememberOwnStart(control);
  return control;
}

function buildSingle(start: unknown, data: unknown = start): FormControl {
  // The control's first value may differ from the value that `reset()` restores, but Angular's
  // constructor takes only one value. So we set the read-only `defaultValue` ourselves.
  const control: FormControl & { defaultValue: unknown } = new FormControl(
    asFormState(data, false),
  );
  control.defaultValue = start;
  return control;
}

function buildArray(shape: Shape, { own, start, data }: Given): JoiArray {
  const array = new SchemaArray(shape, typeof own === 'function' ? own : undefined);
  if (start) array.reset(start as [], { overwriteDefaultValue: true });
  if (data !== undefined) array.reset(data as [], { emitEvent: false, onlySelf: true });
  return array;
}
