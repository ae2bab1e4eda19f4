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
 * Lets a loaded record affect what Joi gets for one control. It can add keys that have no control,
 * and supply the loaded value while the control is unedited.
 *
 * The subclasses are in `builder/`. The logic is in methods and not in free functions, so that it
 * is left out of the bundle of an app that does not use `joiGroup`.
 */
export abstract class RecordOverlay {
  /** For a group: the record's keys that have no control, such as an `id`, with their values. */
  hidden: Record<string, unknown> | undefined;
  /** Whether the keys in `hidden` differ from the loaded ones, for example after a `patchValue`. */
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
   * Returns the loaded keys that have no control, to add to the group's value for Joi. If the app
   * has since added a control for a key, the loaded value is forgotten. Clearing or removing that
   * control then removes the key.
   */
  hiddenInput(field: Field): Record<string, unknown> | undefined {
    const { hidden } = this;
    for (const key in hidden) if (field.child(key)) delete hidden[key];
    return hidden;
  }

  /**
   * Whether `rename(key, …)` would put a value from the record over what the user has typed.
   *
   * @param target The field that has the new name.
   */
  wouldOverwriteEdit(group: Field, key: Key, target: Field | undefined): boolean {
    const isFromRecord =
      this.isHidden(key, group) || group.child(key)?.overlay?.isEdited() === false;
    return isFromRecord && !!target?.overlay?.isEdited();
  }

  /**
   * Decides whether Joi validates the loaded value or the control's value. The input was built on
   * the assumption that the schema accepts the loaded value. This checks that assumption during
   * validation, when the `when()` branches can be resolved.
   */
  chooseValue(
    { run, source, state, prefs }: Call,
    field: Field,
    received: unknown,
  ): { value: unknown; isRecord: boolean } | undefined {
    const { own, guess } = cacheOf(field);
    // If the value is not the initial guess, an earlier pass has already chosen it. Keep that
    // choice.
    if (!Object.is(received, guess)) return undefined;
    const standIn = this.standIn(own, (value) => source.$_match(value, state, prefs), run.blanks);
    if (standIn) return { value: standIn.value, isRecord: true };
    // Use the control's value. If the control is empty, `validateBlank` decides later what Joi
    // gets.
    return { value: own ?? received, isRecord: false };
  }

  /**
   * Fails an alternative that matches only after we have left out some of the record's keys, if
   * another alternative accepts the value with all its keys. Otherwise those keys would be lost.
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
