import { FormArray, FormGroup, type AbstractControl } from '@angular/forms';
import { NONE } from '../common/collections';
import type { Field, Key } from '../common/field';

export function kindOf(control: AbstractControl): Field['kind'] {
  if (control instanceof FormGroup) return 'group';
  return control instanceof FormArray ? 'array' : 'value';
}

/** A control's children with their keys, in form order. */
export function entriesOf(control: AbstractControl): [Key, AbstractControl][] {
  if (control instanceof FormArray) return [...control.controls.entries()];
  if (!(control instanceof FormGroup)) return [];
  // A typed group may hold `undefined` for an optional control.
  return Object.entries<AbstractControl>(control.controls).filter(([, child]) => child);
}

/**
 * A control's children. For a `FormArray` this is its own `controls` array, so do not change it.
 */
export function childrenOf(control: AbstractControl): readonly AbstractControl[] {
  if (control instanceof FormArray) return control.controls;
  if (!(control instanceof FormGroup)) return NONE;
  return Object.values<AbstractControl>(control.controls).filter(Boolean);
}

/** A control and all its descendants, in form order. */
export function subtreeOf(control: AbstractControl): AbstractControl[] {
  const all: AbstractControl[] = [];
  const stack = [control];
  for (let next; (next = stack.pop());) {
    all.push(next);
    const children = childrenOf(next);
    for (let i = children.length - 1; i >= 0; i--) stack.push(children[i]);
  }
  return all;
}

/** A control and its ancestors. */
export function lineageOf(control: AbstractControl): AbstractControl[] {
  const lineage = [control];
  while (control.parent) lineage.push((control = control.parent));
  return lineage;
}

/**
 * The controls that Angular is about to validate. During `control.setValue()`, for example, these
 * are the control's ancestors.
 */
export type Upcoming = readonly AbstractControl[];

export function depthOf(control: AbstractControl): number {
  let depth = 0;
  for (; control.parent; control = control.parent) depth++;
  return depth;
}

export function pathOf(control: AbstractControl, top?: AbstractControl): Key[] {
  const path: Key[] = [];
  for (; control.parent && control !== top; control = control.parent) {
    const entry = entriesOf(control.parent).find(([, child]) => child === control);
    if (!entry) break;
    path.push(entry[0]);
  }
  return path.reverse();
}
