import type { Context } from 'joi';
import { NONE } from '../../common/collections';
import { copyOf, type ExternalRule, type Report, type State } from '../joi-internals';
import { placeAll, type PlacedReport } from '../issues/place-report';
import { copy, ownFieldOf } from '../reuse/copies';
import type { Visit } from '../visit';
import type { Answer, ExternalInput } from './external-inputs';

/** What an `external()` rule can read through its `helpers`, besides its value. */
export interface Surroundings {
  readonly context: () => unknown;
  readonly ancestors: () => object[];
  readonly original: () => unknown;
}

export function rulesOf({ schema }: Visit): ExternalRule[] {
  return schema.$_terms.externals?.map(({ method }) => method) ?? [];
}

/**
 * Runs a value's `external()` rules one after another, until one reports an error. A rule that
 * throws also gives an error, so the promise never rejects.
 */
export async function runExternals(
  { visit, path, value: given }: ExternalInput,
  root: State,
  surroundings: Surroundings,
): Promise<Answer> {
  const { schema } = visit;
  const state = root.localize(path, []);
  const messages = { ...visit.prefs.messages, ...schema._preferences?.messages };
  const prefs = { ...visit.prefs, messages };
  const warnings: Report[] = [];
  // Collects the error objects that a rule creates through `helpers`, such as `helpers.error()`. A
  // rule fails by returning one of these objects. Anything else that a rule returns is the new
  // value.
  const objections = new Set<unknown>();
  let value = copy(given, ownFieldOf(visit));
  // `value` is a copy, which the `external()` rule may mutate without returning it. Use the copy as
  // the output, so that such a change is not lost.
  let replacement = value === given ? undefined : value;

  const error = (code: string, local?: Context, options?: { messages: unknown }): Report =>
    objection(schema.$_createError(code, value, local, state, prefs, options));
  const objection = <T>(made: T): T => {
    objections.add(made);
    return made;
  };
  const answer = (errors: readonly Report[], threw = false): Answer => ({
    depth: path.length,
    replacement,
    errors,
    warnings,
    threw,
  });
  const helpers = {
    schema,
    linked: null,
    state: Object.defineProperty(state, 'ancestors', { get: surroundings.ancestors }),
    prefs: Object.defineProperty({ ...prefs }, 'context', { get: surroundings.context }),
    get original() {
      return surroundings.original();
    },
    error: (code: string, local?: Context) => error(code, local),
    errorsArray: () => objection([]),
    message: (messages: unknown, local?: Context) => error('external', local, { messages }),
    warn: (code: string, local?: Context) => warnings.push(error(code, local)),
  };

  try {
    for (const rule of rulesOf(visit)) {
      const output = await rule(value, helpers);
      if (objections.has(output)) {
        const errors = [output as Report | Report[]].flat();
        if (errors.length) return answer(errors);
      } else if (output !== undefined) replacement = value = output;
    }
    return answer(NONE);
  } catch (thrown) {
    return answer([error('external', { error: thrown })], true);
  }
}

/**
 * Finds the control for each error or warning from an `external()` rule. An array row may have
 * moved while the rule was running, so each path is updated first.
 */
export function placeAnswer(reports: readonly Report[], answer: Answer, visit: Visit): Report[] {
  const moved = reports.map((report) =>
    copyOf<PlacedReport>(report, { path: [...visit.path, ...report.path.slice(answer.depth)] }),
  );
  return placeAll(moved, [visit]);
}
