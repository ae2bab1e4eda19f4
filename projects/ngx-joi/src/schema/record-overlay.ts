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
 * Adjusts the value that Joi gets for one control after `load`. It adds the record's keys that have
 * no control, and supplies the record's exact value while the control is unedited.
 *
 * The subclasses are in `builder/`. The logic is in methods, and not in functions that the
 * validator imports, so that an app without `joiGroup` does not bundle it.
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
   * Whether Joi's `rename()` would overwrite the user's edit with old data. That happens if the old
   * name (`key`) has an unedited value from the loaded record, and the user has edited the control
   * with the new name.
   *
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
    // Choose only once. If Joi passes something other than the value that we first built (`guess`),
    // Joi is validating again with a value that we have already chosen.
    if (!Object.is(received, guess)) return undefined;
    const standIn = this.standIn(own, (value) => source.$_match(value, state, prefs), run.blanks);
    if (standIn) return { value: standIn.value, isRecord: true };
    // No loaded value applies, so use the control's value (`own`). For an empty control, keep
    // `received` for now: `validateBlank` decides later whether to leave the value out.
    return { value: own ?? received, isRecord: false };
  }

  /**
   * Stops Joi from choosing an alternative that would lose keys of the loaded record. We drop
   * loaded keys that a schema does not allow, which can make the wrong alternative match. If
   * another alternative accepts the value with all its keys, this returns an error, so that Joi
   * tries the next.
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
