import type { Blanks, Field, Key } from '../common/field';
import type { Result } from './joi-internals';
import { cacheOf } from './reuse/cache';
import type { Call, Visit } from './visit';

/** A value that Joi gets in place of a control's own. It is wrapped, because it may be `undefined`. */
export interface StandIn {
  readonly value: unknown;
}

/** Whether the control's schema accepts a value. */
export type Accepts = (value: unknown) => boolean;

/**
 * What a loaded record adds to the value of one control, as validation sees it. `builder/` has the
 * subclasses. The rules are methods, so that they stay out of the bundle of an app without `joiGroup`.
 */
export abstract class RecordOverlay {
  /** For a group: the record's keys that have no control, such as an `id`, with their values. */
  hidden: Record<string, unknown> | undefined;
  /** Whether `patchValue` has replaced the hidden keys since the load. */
  hasOtherHiddenKeys = false;

  /**
   * The value that Joi should get for the control, or `undefined` if that is the control's own input.
   *
   * @param own The input that the control would give without a record.
   */
  abstract standIn(own: unknown, accepts: Accepts, blanks: Blanks): StandIn | undefined;

  /** Whether the control, or anything in it, differs from the record. */
  abstract isEdited(): boolean;

  /** Whether a key of this group comes from the record and has no control, so the user cannot change it. */
  isHidden(key: Key, field: Field): boolean {
    return !!this.hidden && Object.hasOwn(this.hidden, key) && !field.child(key);
  }

  /**
   * The hidden keys to add to the group's input. Once the app has added a control for a key, the key
   * is no longer hidden. So clearing or removing that control removes the key.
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
   * Chooses between the record's value and the control's own, now that the schema in force is known.
   * Before the run, `guessInput` assumed that the schema accepts the record's value.
   */
  chooseValue(
    { run, source, state, prefs }: Call,
    field: Field,
    received: unknown,
  ): { value: unknown; isRecord: boolean } | undefined {
    const { own, guess } = cacheOf(field);
    // If Joi did not get the guess, an earlier pass has already made the choice.
    if (!Object.is(received, guess)) return undefined;
    const standIn = this.standIn(own, (value) => source.$_match(value, state, prefs), run.blanks);
    if (standIn) return { value: standIn.value, isRecord: true };
    // If the control is blank, `validateBlank` decides what Joi gets.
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
