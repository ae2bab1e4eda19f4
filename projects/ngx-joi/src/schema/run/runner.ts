// Runs Joi on a form's fields:
//
// 1. Build the input from the fields, guessing which blanks to leave out (`input.ts`).
// 2. Let Joi validate it with a hooked copy of the schema (`instrument.ts`). The hooks record a
//    visit for each value, or reuse the visit from an earlier run (`validate-value.ts`).
// 3. If the visits found that the guess was wrong, repeat step 2 with the corrected input.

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
  /** Joi's state and options at the root. They are needed to resolve references after the run. */
  readonly state: State;
  readonly prefs: Prefs;
}

/**
 * Validates a tree of fields. Fields that have not changed since the last call are not validated
 * again.
 */
export type Runner = (root: Field, schema: Schema, context: object | undefined) => Outcome;

/**
 * The second pass is right, unless the schema's conditions contradict each other. After this many
 * passes, Joi gets the input without further corrections.
 */
const MOST_GUESSES = 3;

export function assertSchema(value: unknown): Schema {
  if (isSchema(value)) return value;
  const found = value === null || value === undefined ? String(value) : `a plain ${typeof value}`;
  throw new TypeError(
    `joiValidator expected a Joi schema, such as Joi.object({ … }), or a function that returns one, but got ${found}.`,
  );
}

export function createRunner(given: ValidationOptions = {}, blanks: Blanks = 'absent'): Runner {
  const errors = { ...given.errors, wrap: { label: false as const, ...given.errors?.wrap } };
  // Joi's own `externals` are off. We run them ourselves, so that each can start as soon as its own
  // value is valid.
  const options = { abortEarly: false, ...given, errors, externals: false, warnings: undefined };
  const externals = given.externals !== false;
  const starts = new WeakMap<Schema, Start>();

  return (root, original, context) => {
    const source = instrument(original);
    const start = remember(starts, source, () => startOf(source, options));
    const prefs = context ? { ...start.prefs, context } : start.prefs;
    let input = guessInput(root, source, blanks);
    // After a wrong guess, a `when()` condition may have seen a value that was then left out. So
    // Joi runs again, until it has validated exactly the value that `joiInput` returns.
    for (let pass = 1; ; pass++) {
      const isLast = pass > MOST_GUESSES;
      const run: Run = isLast
        ? { root, externals, stack: [], blanks: 'keep', scope: undefined }
        : { root, externals, stack: [], blanks, scope: start.scope };
      const state = stateFor(run, source, start.state);
      source.$_validate(input, state, prefs);
      const visit = run.last as Visit;
      // A cached report refers to this run. Clear the last visit, or rows that are removed later
      // would stay in memory.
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
 * Captures the state and the merged options with which Joi starts a validation, so that runs can
 * call `$_validate` directly. The public `validate()` would render every error message in every
 * run.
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
