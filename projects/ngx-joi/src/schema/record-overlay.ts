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
 * Makes Joi's input for one control match the record that was passed to `load`. Say the record is
 * `{ id: 7, note: null }`, and `id` has no control. Joi still gets `id: 7`. It also gets
 * `note: null`, if the schema allows that, until the user edits the note.
 *
 * The logic is in methods, and the subclasses are in `builder/`, so that an app without `joiGroup`
 * does not bundle this code.
 */
export abstract class RecordOverlay {
  /** For a group: the record's keys that have no control, such as an `id`, with their values. */
  hidden: Record<string, unknown> | undefined;
  /**
   * Whether the keys without a control (`hidden`) have changed since the record was loaded, for
   * example because `patchValue` gave the group another `id`.
   */
  hasOtherHiddenKeys = false;

  /**
   * Returns the value to give Joi instead of the control's value, or `undefined` to use the
   * control's value.
   *
   * @param own The value that Joi would get for the control if no record were loaded.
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
   * Returns the loaded keys that have no control, such as `id`, to add to the group's value for
   * Joi.
   *
   * If the app has since added a control for one of those keys, the key's loaded value is dropped
   * for good. Otherwise that value would come back when the new control is cleared or removed.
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
   * Decides whether Joi validates the loaded value or the control's current value. The loaded value
   * is used only if the schema accepts it. That can only be tested here, during validation, when
   * the `when()` branches can be resolved.
   */
  chooseValue(
    { run, source, state, prefs }: Call,
    field: Field,
    received: unknown,
  ): { value: unknown; isRecord: boolean } | undefined {
    const { own, guess } = cacheOf(field);
    // `guess` is the value that Joi gets in its first pass over the form. Any other value means
    // that this is a later pass, for which we have already chosen between the loaded value and the
    // control's value.
    if (!Object.is(received, guess)) return undefined;
    const standIn = this.standIn(own, (value) => source.$_match(value, state, prefs), run.blanks);
    if (standIn) return { value: standIn.value, isRecord: true };
    // No loaded value applies, so use the control's value (`own`). For an empty control, keep
    // `received` for now: `validateBlank` decides later whether to leave the value out.
    return { value: own ?? received, isRecord: false };
  }

  /**
   * Say the loaded record is `{ name, vatId }`, `vatId` has no control, and the schema is
   * `alternatives(person, company)`. We drop loaded keys that a schema does not allow, so `person`
   * would match, and `vatId` would be lost. This returns an error for `person`, because `company`
   * accepts all the keys. Joi then goes on to `company`.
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
