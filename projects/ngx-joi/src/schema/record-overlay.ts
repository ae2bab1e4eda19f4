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
   * Whether the app has replaced one of the values in `hidden` since `load`, for example by giving
   * the row another `id`.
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

  /** Whether the control, or anything in it, differs from the record. */
  abstract isEdited(): boolean;

  /**
   * Whether a key of this group comes from the record and has no control, so the user cannot change
   * it.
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
   * Say the schema has `rename('mail', 'email')`, the loaded record has `mail`, and the user has
   * edited the `email` control. Joi would replace the user's edit with the old `mail` value.
   * Returns true in that situation.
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
   * After `form.load(record)`, a field that the user has not edited is validated with the record's
   * original value, such as `null` in place of the control's `''`. This method makes that choice.
   * It falls back to the control's value if the schema rejects the original.
   */
  chooseValue(
    { run, source, state, prefs }: Call,
    field: Field,
    received: unknown,
  ): { value: unknown; isRecord: boolean } | undefined {
    const { own, guess } = cacheOf(field);
    // Joi may go over the form several times. If the value is no longer our first guess, an earlier
    // pass has already made the choice.
    if (!Object.is(received, guess)) return undefined;
    const standIn = this.standIn(own, (value) => source.$_match(value, state, prefs), run.blanks);
    if (standIn) return { value: standIn.value, isRecord: true };
    // Use the control's own value. That is `undefined` for an empty control, in which case we leave
    // Joi's input as it is.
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
