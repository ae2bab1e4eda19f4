/* eslint-disable @typescript-eslint/no-explicit-any -- A schema with no type argument is untyped. */
import type { AbstractControl, FormControl, FormGroup } from '@angular/forms';
import type { HasOutput } from '../common/has-output';
import type { JoiArray } from './controls/joi-array';
import type { LoadOptions } from './controls/arguments';

/** The form that `joiGroup` makes for a `T`. `Own` has the controls that replace the schema's. */
export type JoiGroup<T = any, Own = unknown> = unknown extends T
  ? FormGroup & HasOutput<any> & Edits<any> & { controls: any }
  : FormGroup<ControlsOf<T, Own>> & Loads<T>;

interface Edits<T> {
  /** Opens a record for editing. `joiInput` then differs from it only where the form is edited. */
  load(record: PartOf<T>, options?: Pick<LoadOptions, 'emitEvent'>): void;
  /** The JSON Merge Patch from the load, or the start, to now. A template or `computed` tracks it. */
  changes(): NonNullable<PartOf<T>> | undefined;
}

interface Loads<T> extends HasOutput<T>, Edits<T> {
  patchValue(value: PartOf<T>, options?: LoadOptions): void;
  reset(value?: PartOf<T>, options?: LoadOptions): void;
}

/** Any part of a `T`, at any depth. A date may be as JSON has it. */
export type PartOf<T> = unknown extends T
  ? any
  : T extends readonly (infer Row)[]
    ? readonly PartOf<Row>[] | null
    : T extends Whole
      ? T | null | (T extends Date ? string | number : never)
      : { [K in keyof T]?: PartOf<T[K]> } | null;

/** The keys of every member of a union. The form has the keys of all the schema's branches. */
type KeyOf<T> = T extends unknown ? keyof T : never;

type ValueAt<T, K> = T extends unknown ? (K extends keyof T ? T[K] : never) : never;

type RowOf<V> = V extends readonly (infer Row)[] ? Row : never;

/** The types that one control holds. They are never split into a group. */
type Whole = string | number | boolean | bigint | symbol | undefined | null | Date | Blob;

type ControlsOf<T, Own> = {
  [K in KeyOf<T>]: K extends keyof Own
    ? OwnControlOf<ValueAt<T, K>, NonNullable<Own[K]>>
    : ControlOf<ValueAt<T, K>>;
};

/** The control that the schema gives for a value of type `V`. */
type ControlOf<V, Present = NonNullable<V>> = unknown extends V
  ? any
  : [Present] extends [readonly (infer Row)[]]
    ? JoiArray<ControlOf<Row>>
    : [Extract<Present, Whole | readonly unknown[]>] extends [never]
      ? string extends keyof Present
        ? FormControl<Present | null>
        : FormGroup<ControlsOf<Present, unknown>> & Loads<Present>
      : FormControl<Exclude<V, undefined> | BlankOf<Present>>;

/** The control for a value of type `V` where the `controls` option has the entry `Own`. */
type OwnControlOf<V, Own> = Own extends AbstractControl
  ? Own
  : Own extends () => infer OwnRow
    ? JoiArray<OwnControlOf<RowOf<V>, OwnRow>>
    : FormGroup<ControlsOf<NonNullable<V>, Own>> & Loads<NonNullable<V>>;

/** What an empty control holds. A union of strings starts at `''` under `string().valid()`, and at `null` under `valid()`. */
type BlankOf<V> = [V] extends [boolean]
  ? false
  : [V] extends [string]
    ? string extends V
      ? never
      : '' | null
    : null;

/** What the `controls` option may have for an object of type `T`. */
export type OwnControls<T> = unknown extends T
  ? UntypedOwnControls
  : { [K in KeyOf<T>]?: OwnEntryFor<ValueAt<T, K>> };

interface UntypedOwnControls {
  [key: string]:
    AbstractControl | UntypedOwnControls | (() => AbstractControl | UntypedOwnControls);
}

type OwnEntryFor<V, Present = NonNullable<V>> =
  | AbstractControl
  | (unknown extends V
      ? UntypedOwnControls[string]
      : [Present] extends [readonly (infer Row)[]]
        ? () => OwnEntryFor<Row>
        : [Extract<Present, Whole>] extends [never]
          ? OwnControls<Present>
          : never);

/** Makes a misspelt key in `controls` a compile error, at any depth. */
export type NoOtherKeys<T, Own> = unknown extends T
  ? unknown
  : Own extends AbstractControl | undefined
    ? unknown
    : Own extends () => infer OwnRow
      ? () => NoOtherKeys<RowOf<T>, OwnRow>
      : {
          [K in keyof Own]: K extends KeyOf<T> ? NoOtherKeys<ValueAt<T, K>, Own[K]> : never;
        };
