import { FormArray, FormGroup, type AbstractControl } from '@angular/forms';
import { isObject, NONE } from '../../common/collections';
import { partAt, type Blanks } from '../../common/field';
import { sameContent } from '../../common/snapshot';
import { fieldsOf } from '../../controls/control-field';
import { existingStateOf, stateOf } from '../../controls/control-state';
import { childrenOf, entriesOf, kindOf } from '../../controls/traversal';
import { isBlank, isEmpty } from '../../schema/rules/blanks';
import { RecordOverlay, type StandIn } from '../../schema/record-overlay';
import { deepCopy, valueAt } from '../controls/arguments';

/**
 * One part of a loaded record. A control, group or list that still holds what it was loaded with
 * stands for exactly what the record had there, if the schema accepts that.
 */
export class RecordPart extends RecordOverlay {
  private readonly parts: readonly RecordPart[] = NONE;
  /** What the control was loaded with. */
  private readonly shown: unknown;

  /** Ties a control, and all in it, to what the record has for it. Call it once it holds that. */
  constructor(
    private readonly control: AbstractControl,
    private readonly had: unknown,
  ) {
    super();
    const state = stateOf(control);
    // A default is no part of the record, but an edit inside it keeps the rest of it.
    const isDefault = had === undefined && (state.holdsDefault ?? kindOf(control) !== 'group');
    const shown = (this.shown = isDefault ? deepCopy(control.getRawValue()) : had);
    if (control instanceof FormArray) {
      // One value is the only row.
      const rows: unknown[] = Array.isArray(shown) ? shown : [shown];
      this.parts = control.controls.map((row, index) => new RecordPart(row, rows[index]));
    } else if (control instanceof FormGroup) {
      this.parts = entriesOf(control).map(
        ([key, child]) => new RecordPart(child, valueAt(shown, `${key}`)),
      );
      if (isObject(had) && !Array.isArray(had)) this.extras = extrasIn(had, control);
    }
    setRecordPart(control, this);
  }

  /** Only from data that has another id, say, and so is another row's. */
  takeExtrasOf(data: unknown): void {
    const isOther = ([key, value]: [string, unknown]): boolean =>
      !sameContent(valueAt(data, key) ?? value, value);
    if (!Object.entries(this.extras ?? {}).some(isOther)) return;
    this.extras = extrasIn(data as object, this.control as FormGroup);
    setRecordPart(this.control, this);
  }

  standIn(own: unknown, accepts: (value: unknown) => boolean, blanks: Blanks): StandIn {
    const { control, had } = this;
    // A row cannot be left out.
    const absent = control.parent && !(control.parent instanceof FormArray) ? [undefined] : NONE;
    let values: readonly unknown[] = NONE;
    if (!this.yieldsRecord(own) && this.isHeldBy(control)) {
      values = isEmpty(own) ? [had, ...absent] : [had];
    } else if (absent.length && this.isEmptied(own, accepts)) {
      values = blanks === 'null' ? [null, undefined] : absent;
    }
    const index = values.findIndex(accepts);
    return index < 0 ? undefined : { value: values[index] };
  }

  /** Whether the control's own input is already what the record had, as far as it is unedited. */
  private yieldsRecord(own: unknown): boolean {
    const { control, had, parts } = this;
    if (!(control instanceof FormArray)) {
      const isFilled = !isBlank(typeof had === 'string' ? had.trim() : had);
      return !!this.extras || (isFilled && sameContent(own, had));
    }
    // A row that has moved takes its part along, but one that was typed anew has none.
    const isInPlace = (row: AbstractControl, i: number): boolean => row === parts[i]?.control;
    const isUnedited = (row: AbstractControl): boolean => !!recordPartOf(row)?.isHeldBy(row);
    return (
      Array.isArray(had) &&
      had.length === parts.length &&
      (control.controls.every(isInPlace) || control.controls.every(isUnedited))
    );
  }

  private isHeldBy(control: AbstractControl): boolean {
    if (kindOf(control) === 'value') return looksAlike(control.value, this.shown);
    const children = childrenOf(control);
    return (
      children.length === this.parts.length &&
      this.parts.every((part, index) => part.isHeldBy(children[index]))
    );
  }

  /** An unticked box and an emptied list are values, and keep their section if it can do with them. */
  private isEmptied(own: unknown, accepts: (value: unknown) => boolean): boolean {
    const { control } = this;
    if (!(control instanceof FormGroup)) return false;
    const isTyped = ([key]: [string, unknown]): boolean => Object.hasOwn(control.controls, key);
    const typed = Object.fromEntries(Object.entries(own as object).filter(isTyped));
    if (!isEmpty(typed) || this.isHeldBy(control)) return false;
    return Object.values(typed).every(isBlank) || !accepts(typed);
  }
}

export function recordPartOf(control: AbstractControl): RecordPart | undefined {
  return existingStateOf(control)?.overlay as RecordPart | undefined;
}

export function setRecordPart(control: AbstractControl, loaded: RecordPart | undefined): void {
  stateOf(control).overlay = loaded;
  for (const field of fieldsOf(control)) {
    field.overlay = loaded;
    field.markChanged();
  }
}

/** In a new row of a loaded list, what has been given no value is absent until it is used. */
export function leaveUnusedOut(control: AbstractControl, data: unknown): void {
  for (const [key, child] of entriesOf(control)) {
    const part = typeof key === 'string' ? valueAt(data, key) : (partAt(data, [key]) ?? {});
    const isDefault = kindOf(child) !== 'group' && !isEmpty(child.value);
    if (part !== undefined) leaveUnusedOut(child, part);
    else if (!isDefault) new RecordPart(child, undefined);
  }
}

function extrasIn(data: object, { controls }: FormGroup): Record<string, unknown> {
  const extras: Record<string, unknown> = {};
  for (const key of Object.keys(data)) {
    if (key !== '__proto__' && !Object.hasOwn(controls, key)) {
      extras[key] = deepCopy(valueAt(data, key));
    }
  }
  return extras;
}

/** An input gives back what it shows in a type of its own, so that is no edit. */
function looksAlike(value: unknown, loaded: unknown): boolean {
  if (isBlank(value) || isBlank(loaded)) return isBlank(value) && isBlank(loaded);
  if (value instanceof Date) return +value === +new Date(loaded as string);
  return typeof loaded === 'number' && value === `${loaded}` ? true : sameContent(value, loaded);
}
