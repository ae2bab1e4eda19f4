import type { Blanks, Field, Key } from '../common/field';
import type { Result } from './joi-internals';
import { cacheOf } from './reuse/cache';
import type { Call, Visit } from './visit';

/**
 * A value to give Joi instead of the control's value. It is wrapped in an object, so that "use
 * `undefined`" can be told apart from "no replacement".
 */
export interface StandIn {
  readonly value: unknown;
}

/** Whether the control's schema accepts a value. */
export type Accepts = (value: unknown) => boolean;

/**
 * Makes sure that data from `form.load(record)` reaches Joi unchanged, until the user edits it.
 * Each control has one `RecordOverlay`.
 *
 * Say the record is `{ id: 7, note: null }`. The form has no control for `id`, and its `note`
 * control holds `''`. Joi still gets `id: 7` and `note: null`.
 *
 * The subclasses are in `builder/`, so that an app without `joiGroup` does not bundle them.
 */
export abstract class RecordOverlay {
  /** For a group: the record's keys that have no control, such as an `id`, with their values. */
  hidden: Record<string, unknown> | undefined;
  /**
   * Whether the app has changed a value that has no control, such as a row's `id`, since
   * `form.load(record)`.
   */
  haveHiddenKeysChanged = false;

  /**
   * Returns the value from the loaded record, if Joi should validate that in place of the control's
   * value. For example, the record has `null` and the unedited control holds `''`. Returns
   * `undefined` if Joi should validate the control's value.
   *
   * @param own The control's value, as we would normally give it to Joi.
   */
  abstract standIn(own: unknown, accepts: Accepts, blanks: Blanks): StandIn | undefined;

  /** Whether the control, or anything in it, has changed since `form.load(record)`. */
  abstract isEdited(): boolean;

  /**
   * Whether the data passed to `form.load()` has this key, but the group has no control for it. A
   * row's `id` is a typical example.
   */
  isHidden(key: Key, field: Field): boolean {
    return !!this.hidden && Object.hasOwn(this.hidden, key) && !field.child(key);
  }

  /**
   * Returns the properties of the loaded record that have no control in this group, such as `id`.
   * Joi validates them together with the controls' values.
   *
   * Once the app adds a control for such a property, we forget the loaded value, and the control's
   * value takes over.
   */
  hiddenInput(field: Field): Record<string, unknown> | undefined {
    const { hidden } = this;
    for (const key in hidden) if (field.child(key)) delete hidden[key];
    return hidden;
  }

  /**
   * Whether Joi's `rename()` would overwrite something that the user has typed. For example, the
   * server sent `mail`, the schema renames that to `email`, and the user has edited `email`.
   *
   * @param key The old name, such as `mail`.
   * @param target The control that has the new name.
   */
  wouldOverwriteEdit(group: Field, key: Key, target: Field | undefined): boolean {
    const isFromRecord =
      this.isHidden(key, group) || group.child(key)?.overlay?.isEdited() === false;
    return isFromRecord && !!target?.overlay?.isEdited();
  }

  /**
   * Chooses between a control's value and the value that it had in `form.load(record)`. For
   * example, an unedited text input holds `''` where the server sent `null`. We prefer the server's
   * value, so that it is saved unchanged, unless the schema rejects it.
   */
  chooseValue(
    { run, source, state, prefs }: Call,
    field: Field,
    received: unknown,
  ): { value: unknown; isRecord: boolean } | undefined {
    const { own, guess } = cacheOf(field);
    // If we have already corrected this value and Joi is validating it a second time, leave it
    // alone.
    if (!Object.is(received, guess)) return undefined;
    const standIn = this.standIn(own, (value) => source.$_match(value, state, prefs), run.blanks);
    if (standIn) return { value: standIn.value, isRecord: true };
    // There is no server value to use, so use the control's value. An empty control has none, and
    // keeps the value that Joi was given.
    return { value: own ?? received, isRecord: false };
  }

  /**
   * Makes Joi choose the branch of an `alternatives()` that loses no loaded data.
   *
   * Say the schema is `alternatives(person, company)`, and the loaded record has a `vatId`, which
   * only `company` allows. `person` would also pass, because we would silently remove `vatId`. So
   * this returns an error for `person`, and Joi goes on to `company`.
   */
  failIfAnotherFits({ state, prefs }: Call, visit: Visit, parent: Visit): Result | undefined {
    const { field, validated, corrected, source, schema, isBranch } = visit;
    if (corrected === validated || field.kind === 'value') return undefined;
    const others = isBranch ? [parent.source] : parent.schema.$_terms.items;
    const accepts = (candidate: Visit['source']): boolean =>
      candidate.$_match(validated, state, prefs);
    const anotherFits = others?.some((other) => other !== source && accepts(other));
    if (!anotherFits || accepts(source)) return undefined;
    const error = schema.$_createError('alternatives.any', validated, {}, state, prefs);
    return { value: validated, errors: [error] };
  }
}
