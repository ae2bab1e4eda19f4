/* eslint-disable @typescript-eslint/no-explicit-any -- A schema with no type argument is untyped. */
import type { AbstractControl, FormControl, FormGroup } from '@angular/forms';
import type { HasOutput } from '../common/has-output';
import type { JoiSubmitOptions } from '../submit/joi-submit';
import type { JoiArray } from './controls/joi-array';
import type { LoadOptions } from './controls/arguments';

/**
 * The form that `joiGroup` makes: a typed `FormGroup` that also has `load`, `changes` and `save`.
 * Each group inside the form has those methods too.
 *
 * @typeParam T The type of the schema's output.
 * @typeParam Own The type of the `controls` option.
 */
export type JoiGroup<T = any, Own = unknown> = unknown extends T
  ? FormGroup & HasOutput<any> & Edits<any> & { controls: any }
  : FormGroup<ControlsOf<T, Own>> & Loads<T>;

/** The options of a `joiGroup`'s `load`. */
export interface JoiLoadOptions {
  /** Set it to `false` to emit no `valueChanges` and no `statusChanges`. */
  emitEvent?: boolean;
  /**
   * Set this to `true` when you load a newer version of the record that the user is editing. The
   * user's edits stay, and the other fields and rows get the server's values.
   */
  keepEdits?: boolean;
}

/**
 * The argument that `save` passes to your callback. It has the form's data in three formats. Send
 * the format that your server expects.
 *
 * @typeParam T The type of the schema's output.
 */
export interface JoiSaveRequest<T> {
  /** The form's `changes()`, for a PATCH. It is `{}` if there are none. */
  changes: NonNullable<PartOf<T>>;
  /**
   * The data as the user entered it, for a PUT or POST to a server that runs the same schema. It
   * equals `joiInput(form)`.
   */
  input: unknown;
  /** The form's `joiValue`, which is Joi's output. */
  value: T;
}

/** The methods with which a `joiGroup` edits a record. */
interface Edits<T> {
  /**
   * Opens a record for editing. A field that the user has not edited is sent exactly as it was
   * loaded, and `reset()` returns to the record.
   *
   * @param record The record. It may lack keys, and may have keys without a control, such as `id`.
   * @param options Pass `{ keepEdits: true }` for a refetch while the user is editing.
   *
   * @example
   * ```ts
   * import Joi from 'joi';
   * import { joiGroup } from 'ngx-joi';
   *
   * const form = joiGroup(Joi.object({ name: Joi.string() }).unknown());
   * form.load({ id: 7, name: 'Tea' });
   * ```
   */
  load(record: PartOf<T>, options?: JoiLoadOptions): void;

  /**
   * The user's edits since the last `load` or `save`, or else since the form was created.
   * A template or `computed` that calls it is updated when they change.
   *
   * If a save has timed out or is still under way, the server may have stored it. So the fields of
   * that save count as changed, even if the user has set them back to their old values.
   *
   * @returns A JSON Merge Patch (RFC 7396), or `undefined` if there are no changes. In the patch,
   * a cleared field is `null`, and a changed array is included in full.
   *
   * @example
   * ```ts
   * import type { JoiGroup } from 'ngx-joi';
   *
   * const canLeave = (form: JoiGroup) => !form.changes() || confirm('Leave without saving?');
   * ```
   */
  changes(): NonNullable<PartOf<T>> | undefined;

  /**
   * Validates the form, calls `action` to send it, and updates the form with the server's reply.
   * Whatever the user types during the request stays in the form, and can be saved next.
   *
   * @param action Sends the request. It may return a promise, an observable or a fetch `Response`.
   * @param options Pass `{ quiet: true }` for an autosave.
   * @returns Whether the server has accepted the save. A failure other than a 400 or 422 is
   * rethrown.
   *
   * @example
   * ```ts
   * import type { HttpClient } from '@angular/common/http';
   * import type { JoiGroup } from 'ngx-joi';
   *
   * const save = (form: JoiGroup, http: HttpClient) =>
   *   form.save(({ changes }) => http.patch('/api/orders/7', changes));
   * ```
   */
  save(
    action: (request: JoiSaveRequest<T>) => unknown,
    options?: JoiSubmitOptions,
  ): Promise<boolean>;
}

interface Loads<T> extends HasOutput<T>, Edits<T> {
  /**
   * Sets the controls for which `value` has a key, like `FormGroup.patchValue`. Unlike Angular's
   * method, it adds or removes array rows to fit, and does not throw if `value` has the wrong
   * structure, such as a string in place of a group.
   */
  patchValue(value: PartOf<T>, options?: LoadOptions): void;
  /**
   * Without a value, restores the loaded record, or the form's initial value if no record is
   * loaded. With a value, resets the form to that value and forgets the loaded record.
   */
  reset(value?: PartOf<T>, options?: LoadOptions): void;
}

/** A deeply partial `T`. A date may also be a string or a number, as in JSON. */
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

/** The types that get a single `FormControl`, and never a `FormGroup`. */
type Whole = string | number | boolean | bigint | symbol | undefined | null | Date | Blob;

type ControlsOf<T, Own> = {
  [K in KeyOf<T>]: K extends keyof Own
    ? OwnControlOf<ValueAt<T, K>, NonNullable<Own[K]>>
    : ControlOf<ValueAt<T, K>>;
};

/** The type of the control that `joiGroup` builds for a value of type `V`. */
type ControlOf<V, Present = NonNullable<V>> = unknown extends V
  ? any
  : [Present] extends [readonly (infer Row)[]]
    ? JoiArray<ControlOf<Row>>
    : [Extract<Present, Whole | readonly unknown[]>] extends [never]
      ? string extends keyof Present
        ? FormControl<Present | null>
        : FormGroup<ControlsOf<Present, unknown>> & Loads<Present>
      : FormControl<Exclude<V, undefined> | BlankOf<Present>>;

/**
 * The type of a control that the app has customised with `joiGroup(schema, { controls })`. `V` is
 * the type of the value, and `Own` is the type of what the app passed.
 */
type OwnControlOf<V, Own> = Own extends AbstractControl
  ? Own
  : Own extends () => infer OwnRow
    ? JoiArray<OwnControlOf<RowOf<V>, OwnRow>>
    : FormGroup<ControlsOf<NonNullable<V>, Own>> & Loads<NonNullable<V>>;

/**
 * The extra type that a control for `V` can hold while it is empty, such as `null` for a number.
 *
 * A union of strings gets `'' | null`, because its type does not tell us which schema it has.
 * `Joi.string().valid(…)` starts as `''`, but `Joi.valid(…)` starts as `null`.
 */
type BlankOf<V> = [V] extends [boolean]
  ? false
  : [V] extends [string]
    ? string extends V
      ? never
      : '' | null
    : null;

/** The type of `joiGroup`'s `controls` option, for a form whose value has the type `T`. */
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

/** Makes it a compile error if the `controls` option has a key that `T` lacks, at any depth. */
export type NoOtherKeys<T, Own> = unknown extends T
  ? unknown
  : Own extends AbstractControl | undefined
    ? unknown
    : Own extends () => infer OwnRow
      ? () => NoOtherKeys<RowOf<T>, OwnRow>
      : {
          [K in keyof Own]: K extends KeyOf<T> ? NoOtherKeys<ValueAt<T, K>, Own[K]> : never;
        };
