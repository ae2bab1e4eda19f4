// Runs Joi on a form:
//
// 1. Build Joi's input from the controls' values, leaving out the empty fields (`input.ts`).
// 2. Run Joi, and reuse the cached results of the values that have not changed
//    (`validate-value.ts`).
// 3. Joi may reveal that the input was wrong. For example, a `when()` branch turns out to have
//    `allow('')`, so an empty field should not have been left out. Correct the input, and repeat
//    step 2.

import type { ValidationOptions } from 'joi';
import { remember } from '../../common/collections';
import type { Blanks, Field } from '../../common/field';
import { copyOf, isSchema, type Prefs, type Schema, type State } from '../joi-internals';
import { isSelfContained } from '../reuse/reach';
import { guessInput } from './input';
import { instrument } from './instrument';
import type { Run, RunMainstay, Scope, Visit } from '../visit';

export interface Outcome {
  readonly visit: Visit;
  /** Joi's internal state for the whole form. We need it to resolve a `Joi.ref()` afterwards. */
  readonly state: State;
  readonly prefs: Prefs;
}

/**
 * A function that runs Joi on a form, given our copy of the form's controls (`root`). Controls that
 * have not changed since the last call reuse their cached results.
 */
export type Runner = (root: Field, schema: Schema, context: object | undefined) => Outcome;

/**
 * We run Joi again if we find that we left the wrong empty fields out of its input. This limits the
 * number of reruns, so that contradictory `when()` conditions cannot cause an endless loop.
 */
const MOST_RERUNS = 3;

export function assertSchema(value: unknown): Schema {
  if (isSchema(value)) return value;
  const found = value === null || value === undefined ? String(value) : `a plain ${typeof value}`;
  throw new TypeError(
    `joiValidator expected a Joi schema, such as Joi.object({ … }), or a function that returns one, but got ${found}.`,
  );
}

export function createRunner(given: ValidationOptions = {}, blanks: Blanks = 'absent'): Runner {
  const errors = { ...given.errors, wrap: { label: false as const, ...given.errors?.wrap } };
  // Turn off Joi's handling of `external()` rules. We run them ourselves, so that each can start as
  // soon as its own value is valid, even while other fields are invalid.
  const options = { abortEarly: false, ...given, errors, externals: false, warnings: undefined };
  const externals = given.externals !== false;
  const starts = new WeakMap<Schema, Start>();

  return (root, original, context) => {
    const source = instrument(original);
    const start = remember(starts, source, () => startOf(source, options));
    const prefs = context ? { ...start.prefs, context } : start.prefs;
    let input = guessInput(root, source, blanks);
    // Run Joi until its input needs no more corrections. Removing one empty field can change which
    // branch a `when()` picks for another field, so one pass is not always enough.
    for (let pass = 1; ; pass++) {
      const isLast = pass > MOST_RERUNS;
      const run: Run = isLast
        ? { root, externals, stack: [], blanks: 'keep', scope: undefined }
        : { root, externals, stack: [], blanks, scope: start.scope };
      const state = stateFor(run, source, start.state);
      source.$_validate(input, state, prefs);
      const visit = run.last as Visit;
      // Clear `run.last` to avoid a memory leak. Cached errors keep a reference to `run`, and
      // through `last` they would keep every row alive, even after the row is removed.
      run.last = undefined;
      if (isLast || Object.is(visit.corrected, input)) return { visit, state, prefs };
      input = visit.corrected;
    }
  };
}

interface Start {
  readonly state: State;
  readonly prefs: Prefs;
  readonly scope: Scope | undefined;
}

/**
 * Returns the `state` and `prefs` arguments that Joi's internal `$_validate` needs. We get them by
 * starting a dummy validation and intercepting it.
 *
 * We call `$_validate` because the public `validate()` is slower: it renders every error message
 * each time.
 */
function startOf(schema: Schema, options: ValidationOptions): Start {
  let start!: Start;
  const acceptsAll = copyOf(schema, {
    _flags: { presence: 'optional' },
    _definition: copyOf(schema._definition, { prepare: undefined }),
    _preferences: null,
  });
  const spy = copyOf(schema, {
    $_terms: { whens: [] },
    _generate(_value, state, prefs) {
      const isFixed = isSelfContained([prefs.messages, prefs.errors]);
      start = { state, prefs, scope: isFixed ? new WeakMap() : undefined };
      return { schema: acceptsAll };
    },
  });
  spy.validate(undefined, options);
  return start;
}

function stateFor(run: Run, schema: Schema, { mainstay, schemas, constructor }: State): State {
  const links = mainstay.links && new Map<Schema, Schema>();
  const fresh: RunMainstay = { run, links, warnings: [], shadow: null, _snapshots: [] };
  const shared = { mainstay: copyOf(mainstay, fresh), schemas: schemas && [{ schema }] };
  return new (constructor as new (...args: unknown[]) => State)([], [], shared);
}
