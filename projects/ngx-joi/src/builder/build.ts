import { FormControl, type AbstractControl } from '@angular/forms';
import { deepCopy, valueAt } from '../common/data';
import { sameContent } from '../common/snapshot';
import { stateOf } from '../controls/control-state';
import { depthOf } from '../controls/traversal';
import { JoiArray } from './controls/joi-array';
import { asFormState, type LoadOptions } from './controls/arguments';
import { SchemaGroup } from './schema-group';
import type { Shape } from './shape/shape';
import { assertWithinLimits, rawValueOf } from './shape/shaped-data';

/** A list whose rows come from the schema. */
class SchemaArray extends JoiArray {
  constructor(private readonly shape: Shape) {
    super(() => build(shape.row as Shape));
  }

  protected override rowWith(value: unknown): AbstractControl {
    return build(this.shape.row as Shape, undefined, value);
  }

  protected override assertFits(rows: readonly unknown[], options?: LoadOptions): void {
    if (!options?.onlySelf) assertWithinLimits(this.shape, rows, depthOf(this));
  }
}

/**
 * @param own What the option `value` has for the control.
 * @param data What it holds at first, if not its start.
 */
function build(shape: Shape, own?: unknown, data?: unknown): AbstractControl {
  const start = own === undefined && !shape.keys ? deepCopy(shape.start) : own;
  let control: AbstractControl;
  if (shape.keys) control = new SchemaGroup(shape, buildChildren(shape, own, data));
  else control = shape.row ? buildList(shape, start, data) : buildControl(start, data);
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
  const control: FormControl & { defaultValue: unknown } = new FormControl(
    asFormState(data, false),
  );
  control.defaultValue = start;
  return control;
}

function buildList(shape: Shape, start: unknown, data: unknown): JoiArray {
  const list = new SchemaArray(shape);
  if (start) list.reset(start as [], { overwriteDefaultValue: true });
  if (data !== undefined) list.reset(data as [], { emitEvent: false, onlySelf: true });
  return list;
}
