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
  /** Joi's state at the root and its options, for resolving references afterwards. */
  readonly state: State;
  readonly prefs: Prefs;
}

/** Validates a field tree. What has not changed in the tree since the last call is not run again. */
export type Runner = (root: Field, schema: Schema, context: object | undefined) => Outcome;

/** The second guess at the blanks is right unless conditions contradict each other. Then all are kept. */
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
  // Externals are noted on the visits, so that each can run as soon as its own value passes.
  const options = { abortEarly: false, ...given, errors, externals: false, warnings: undefined };
  const externals = given.externals !== false;
  const starts = new WeakMap<Schema, Start>();

  return (root, original, context) => {
    const source = instrument(original);
    const start = remember(starts, source, () => startOf(source, options));
    const prefs = context ? { ...start.prefs, context } : start.prefs;
    let input = guessInput(root, source, blanks);
    // Where the guess was wrong, a condition may have seen a value that was then left out. So Joi
    // goes again, until it has validated the very value that `joiInput` returns.
    for (let pass = 1; ; pass++) {
      const isLast = pass > MOST_GUESSES;
      const run: Run = isLast
        ? { root, externals, stack: [], blanks: 'keep', scope: undefined }
        : { root, externals, stack: [], blanks, scope: start.scope };
      const state = stateFor(run, source, start.state);
      source.$_validate(input, state, prefs);
      const visit = run.last as Visit;
      // A reused report keeps its run, which must not keep the rows that have gone since.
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

/** `validate()` would render every message on every run, so it is called once, for its set-up. */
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
