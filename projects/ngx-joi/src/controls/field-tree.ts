import type { AbstractControl, FormArray, FormGroup } from '@angular/forms';
import { isObject, sameItems } from '../collections';
import { keyOf, type Field, type Key } from '../field';
import { fingerprint, type Fingerprint } from './fingerprint';
import { entriesOf, kindOf } from './tree';

export interface ControlField extends Field<AbstractControl> {
  children: ControlField[];
  print: Fingerprint | undefined;
}

/** Never the same twice, so a value with a class instance in it counts as changed each time. */
const unknowable = (): object => ({});

/** The values of a host's controls, read so that it is known which of them changed. */
export class FieldTree {
  readonly root: ControlField;
  private readonly fields = new WeakMap<AbstractControl, ControlField>();
  private isReshaped = false;

  constructor(host: AbstractControl) {
    this.root = this.create(host, undefined, [], 0);
  }

  fieldOf(control: AbstractControl): ControlField | undefined {
    return this.fields.get(control);
  }

  /** Reads every control: a group's own `value` misses calls made with `onlySelf`. */
  update(): 'same' | 'edited' | 'reshaped' {
    this.isReshaped = false;
    if (!this.read(this.root)) return 'same';
    return this.isReshaped ? 'reshaped' : 'edited';
  }

  /**
   * Whether a group below the host has been revalidated with nothing in it changed. It reads only
   * the groups that Angular has given a new `value`, so it is quick but proves nothing about others.
   */
  isEchoFromBelow(): boolean {
    let revalidated = 0;
    const isSame = (field: ControlField): boolean => {
      const { control } = field;
      if (field.kind === 'value') {
        return Object.is(control.value, field.value) && control.disabled === field.disabled;
      }
      if (control.value === field.value) return true;
      revalidated++;
      field.value = control.value;
      return hasSameChildren(field) && field.children.every(isSame);
    };
    return isSame(this.root) && revalidated > 1;
  }

  private read(field: ControlField): boolean {
    const { control } = field;
    const value: unknown = control.value;
    const { disabled } = control;
    let changed = disabled !== field.disabled;
    if (field.kind === 'value') {
      const print = isObject(value) ? fingerprint(value, unknowable) : undefined;
      changed ||= !Object.is(value, field.value);
      changed ||= !!print && !sameItems(print, field.print ?? []);
      field.print = print;
    } else {
      if (!hasSameChildren(field)) {
        this.adoptChildren(field);
        changed = this.isReshaped = true;
      }
      for (const child of field.children) if (this.read(child)) changed = true;
    }
    field.value = value;
    field.disabled = disabled;
    if (changed) field.cache = undefined;
    return changed;
  }

  private adoptChildren(field: ControlField): void {
    const before = field.children;
    field.byKey = undefined;
    field.children = entriesOf(field.control).map(([key, control], index) =>
      isAt(before[index], key, control)
        ? before[index]
        : this.create(control, field, [...field.path, key], index),
    );
  }

  private create(
    control: AbstractControl,
    parent: ControlField | undefined,
    path: Key[],
    index: number,
  ): ControlField {
    const field: ControlField = {
      control,
      kind: kindOf(control),
      parent,
      path,
      index,
      children: [],
      byKey: undefined,
      value: undefined,
      print: undefined,
      disabled: false,
      cache: undefined,
    };
    this.fields.set(control, field);
    return field;
  }
}

function isAt(field: ControlField | undefined, key: Key, control: AbstractControl): boolean {
  return field?.control === control && keyOf(field) === key;
}

// Runs for every group on every keystroke, hence plain loops that allocate nothing.
function hasSameChildren({ control, kind, children }: ControlField): boolean {
  let index = 0;
  if (kind === 'array') {
    for (const row of (control as FormArray).controls) {
      if (children[index++]?.control !== row) return false;
    }
  } else {
    const { controls } = control as FormGroup;
    for (const key in controls) {
      if (controls[key] && !isAt(children[index++], key, controls[key])) return false;
    }
  }
  return index === children.length;
}
