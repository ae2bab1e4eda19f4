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

/** What the app has given for the control that is being built. */
interface Given {
  /** From the `controls` option. */
  readonly own?: OwnEntry;
  /** From the `value` option. `reset()` returns to it. */
  readonly start?: unknown;
  /** The data of a new row. The control holds it at first, in place of its start. */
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

  /** The app's own controls may have subscribers, so they get their data once the row is in the array. */
  protected override rowWith(data: unknown): AbstractControl | undefined {
    return this.ownRow ? undefined : buildControl(this.shape.row as Shape, { data });
  }

  /** A parent writes to its children with `onlySelf`. It has then already checked their part of the data. */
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

  // A default such as `''` or `false` is empty anyway.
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
  // Angular's types make `defaultValue` read-only, and its constructor can only set it to the first value.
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
