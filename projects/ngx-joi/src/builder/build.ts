import { FormControl, type AbstractControl } from '@angular/forms';
import { isDate, isPlain } from '../common/collections';
import { sameContent } from '../common/snapshot';
import { stateOf } from '../controls/control-state';
import { JoiArray } from './joi-array';
import { boxed, valueAt } from './loading';
import { SchemaGroup } from './schema-group';
import type { Shape } from './shape';

/** A list whose rows come from the schema. */
class SchemaArray extends JoiArray {
  constructor(private readonly row: Shape) {
    super(() => build(row));
  }

  protected override rowWith(value: unknown): AbstractControl {
    return build(this.row, undefined, value);
  }
}

/**
 * @param own What the option `value` has for the control.
 * @param data What it holds at first, if not its start.
 */
function build(shape: Shape, own?: unknown, data?: unknown): AbstractControl {
  if (shape.keys) return new SchemaGroup(Object.fromEntries(buildChildren(shape, own, data)));
  const start = own === undefined ? copyDefault(shape.start) : own;
  const control = shape.row ? buildList(shape.row, start, data) : buildControl(start, data);
  if (shape.start || shape.start === 0) {
    stateOf(control).holdsDefault = () => sameContent(control.getRawValue(), rawValueOf(shape));
  }
  return control;
}

export function buildChildren(
  { keys = [] }: Shape,
  own: unknown,
  data?: unknown,
): [string, AbstractControl][] {
  return keys.map(([key, child]) => [key, build(child, valueAt(own, key), valueAt(data, key))]);
}

function buildControl(start: unknown, data: unknown = start): FormControl {
  return Object.assign(new FormControl(boxed(data, false)), { defaultValue: start });
}

function buildList(row: Shape, start: unknown, data: unknown): JoiArray {
  const list = new SchemaArray(row);
  if (start) list.reset(start as [], { overwriteDefaultValue: true });
  if (data !== undefined) list.reset(data as [], { emitEvent: false });
  return list;
}

/** What a form holds for some data: where that has nothing, the schema's default or a blank. */
export function rawValueOf(shape: Shape, data?: unknown): unknown {
  const { keys, row } = shape;
  if (keys) {
    return Object.fromEntries(
      keys.map(([key, each]) => [key, rawValueOf(each, valueAt(data, key))]),
    );
  }
  const value = data === undefined ? copyDefault(shape.start) : data;
  return row ? (Array.isArray(value) ? value : []).map((each) => rawValueOf(row, each)) : value;
}

/** A schema's default is one object for all its forms. */
function copyDefault(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyDefault);
  if (!isPlain(value)) return isDate(value) ? new Date(value) : value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, copyDefault(each)]));
}
