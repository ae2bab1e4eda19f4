import type { Blanks, Field, Key } from '../common/field';
import type { Result } from './joi-internals';
import { cacheOf } from './reuse/cache';
import type { Call, Visit } from './visit';

export type StandIn = { readonly value: unknown } | undefined;

/**
 * What a loaded record had for one control, which stands for that only if Joi accepts it. The rules
 * are methods, so that an app that never loads a record does not carry them.
 */
export abstract class RecordOverlay {
  /** For a group: the keys that have no control. */
  extras: Record<string, unknown> | undefined;

  /** What the control stands for now, if that is not its own input. */
  abstract standIn(own: unknown, accepts: (value: unknown) => boolean, blanks: Blanks): StandIn;

  /** Whether a key is the record's alone, so that no person could take it away. */
  isExtra(key: Key, field: Field): boolean {
    return !!this.extras && Object.hasOwn(this.extras, key) && !field.child(key);
  }

  /** The value to validate, where the guess may be another than the control's own. */
  settle(
    { run, source, state, prefs }: Call,
    field: Field,
    received: unknown,
  ): { value: unknown; isRecord: boolean } | undefined {
    const { own, guess } = cacheOf(field);
    // Anything but the guess has been settled in an earlier pass.
    if (!Object.is(received, guess)) return undefined;
    const standIn = this.standIn(own, (value) => source.$_match(value, state, prefs), run.blanks);
    // A blank is left to its visit.
    return standIn ? { ...standIn, isRecord: true } : { value: own ?? received, isRecord: false };
  }

  /** Fails an alternative that fits this part only with keys left out, if another takes it whole. */
  unlessAnotherFits({ state, prefs }: Call, visit: Visit, parent: Visit): Result | undefined {
    const { field, validated, corrected, source, schema, isBranch } = visit;
    if (corrected === validated || field.kind === 'value') return undefined;
    const others = isBranch ? [parent.source] : parent.schema.$_terms.items;
    const fits = others?.some(
      (other) => other !== source && other.$_match(validated, state, prefs),
    );
    if (!fits || source.$_match(validated, state, prefs)) return undefined;
    const error = schema.$_createError('alternatives.any', validated, {}, state, prefs);
    return { value: validated, errors: [error] };
  }
}
