// When no branch of an `alternatives()` passes, Joi gives one vague error for the whole value. This
// file finds a more helpful error. Say the branches are a card payment and a bank payment:
//
// 1. Discard the branches that cannot be meant. If `method` is 'card', discard the bank branch.
// 2. If `method` is still empty, report "Method is required" on that control.
// 3. If one branch is left, report its errors. Do the same if only one branch declares all the keys
//    that the user has filled in.
// 4. Otherwise, keep Joi's error.
import { NONE } from '../../common/collections';
import type { Key } from '../../common/field';
import type { PlacedReport } from '../issues/place-report';
import { copyOf, type Checked, type Report, type Result } from '../joi-internals';
import { outputFor } from '../reuse/copies';
import { byJoi, currentVisit, type Call, type Check, type Visit } from '../visit';
import { discriminatorOf, selectableBranches } from './discriminator';

/**
 * Validates an `alternatives()` schema. If no branch passes, replaces Joi's vague error with a more
 * specific one where possible.
 */
export function validateAlternatives(check: Check<Checked>, value: unknown): Checked {
  const { visit, helpers } = check;
  const result = byJoi(check, value);
  const mode = helpers.schema._flags['match'];
  const tried = visit.parts;
  const passed = tried.filter((branch) => !branch.result.errors);
  if (!result?.errors) {
    visit.parts = mode ? passed : passed.slice(-1);
    return result;
  }
  if (mode === 'all' || (mode === 'one' && passed.length)) {
    visit.parts = [];
    return result;
  }

  const candidates = candidatesAmong(tried.length ? tried : tryConditionalBranches(check, value));
  const fitting = tried.length ? (onlyFitting(tried, candidates) ?? passed[0]) : undefined;
  const keyError = discriminatorError(candidates);
  // If the key that selects the branch is wrong, such as `method: 'cash'`, report only that error.
  // If the key is just empty and we can guess the branch from the other fields, report that
  // branch's errors instead.
  if (keyError && (!fitting || keyError.report.code === 'any.only')) {
    const { keyVisit, report } = keyError;
    visit.parts = [];
    if (!keyVisit.rest.length) visit.children[keyVisit.field.index] = keyVisit;
    return { errors: [report] };
  }
  visit.parts = fitting ? [fitting] : [];
  return fitting ? outputFor(visit, fitting) : result;
}

/**
 * Adjusts the errors of one `alternatives()` branch, before Joi uses them to decide whether to try
 * the next branch.
 */
export function branchResult({ run, state, prefs }: Call, branch: Visit, result: Result): Result {
  const { schema } = currentVisit(run);
  // Copy the errors, because Joi is about to write its default message into them. We need the
  // originals without that message, so that we can show our own.
  const errors = result.errors?.map((report) => copyOf(report)) ?? [];
  // Say a disabled `method` control holds "card", and this branch needs "iban". Disabled controls
  // get no errors, so the branch would wrongly pass. Add an error to make it fail.
  if (schema.type === 'alternatives' && isMismatched(branch)) {
    errors.push(schema.$_createError('alternatives.any', undefined, {}, state, prefs));
  }
  return { value: result.value, errors: errors.length ? errors : null };
}

/**
 * Validates the value against every branch of a `conditional('.method')`, to find errors to show.
 * Joi itself tries no branch if `method` matches none of the cases.
 */
function tryConditionalBranches(
  { visit, helpers }: Check<Checked>,
  value: unknown,
): readonly Visit[] {
  const { schema, state, prefs } = helpers;
  const branches = selectableBranches(schema);
  if (discriminatorOf(branches) === undefined) return NONE;
  for (const branch of branches) {
    state.snapshot();
    branch.$_validate(value, state.localize(state.path, state.ancestors, branch), prefs);
    state.restore();
  }
  return visit.parts;
}

/**
 * Narrows down which branches the user may have meant. First keeps the branches for the value's
 * type, such as the object branches. Among those, prefers the branches whose fixed keys match, such
 * as `method: valid('card')` when `method` is "card".
 */
function candidatesAmong(branches: readonly Visit[]): readonly Visit[] {
  const isWrongType = (code: string): boolean =>
    code === 'any.only' || code === 'alternatives.types' || /^\w+\.base$/.test(code);
  const ofType = branches.filter((branch) => !hasError(branch, 0, isWrongType));
  return preferring(
    ofType,
    (branch) => !isMismatched(branch) && !hasError(branch, 1, (code) => code === 'any.only'),
  );
}

function onlyFitting(tried: readonly Visit[], candidates: readonly Visit[]): Visit | undefined {
  if (tried.length === 1) return tried[0];
  const knowingAllKeys = preferring(
    candidates,
    (branch) => !hasError(branch, 1, (code) => code === 'object.unknown'),
  );
  // A key such as a payment's `method` may choose between the branches of the `alternatives()`.
  // Prefer the branches that accept the value of that key. For example, an empty `method` is
  // accepted by a branch that has a default for it.
  const key = discriminatorOf(knowingAllKeys.map(({ schema }) => schema));
  const fitting = preferring(knowingAllKeys, (branch) => !visitTo(branch, key)?.result.errors);
  return fitting.length === 1 ? fitting[0] : undefined;
}

/**
 * Returns one combined error if no branch of an `alternatives()` accepts the key that selects the
 * branch. For example, one branch needs `method: 'card'` and the other `method: 'iban'`, but the
 * value is "cash". The error then lists both "card" and "iban".
 */
function discriminatorError(
  candidates: readonly Visit[],
): { keyVisit: Visit; report: Report } | undefined {
  const key = discriminatorOf(candidates.map(({ schema }) => schema));
  const keyVisits = candidates.flatMap((branch) => visitTo(branch, key) ?? []);
  const reports = keyVisits.flatMap(({ result }) => result.errors?.[0] ?? []);
  if (!reports.length || reports.length < candidates.length) return undefined;

  const [first] = reports;
  if (first.code !== 'any.only') return { keyVisit: keyVisits[0], report: first };
  const valids = new Set(reports.flatMap(({ local }) => (local['valids'] ?? []) as unknown[]));
  const local = { ...first.local, valids: [...valids] };
  return {
    keyVisit: keyVisits[0],
    report: copyOf<PlacedReport>(first, { local, issues: undefined }),
  };
}

function visitTo(branch: Visit, key: Key | undefined): Visit | undefined {
  if (key === undefined) return undefined;
  return [...branch.children, ...branch.parts].find((child) => child?.key === key);
}

/** The branches that pass the test, or all of them if none does. */
function preferring(
  branches: readonly Visit[],
  test: (branch: Visit) => boolean,
): readonly Visit[] {
  const preferred = branches.filter(test);
  return preferred.length ? preferred : branches;
}

function isMismatched(branch: Visit): boolean {
  return branch.children.some((child) => child?.mismatched);
}

/**
 * Whether Joi has found a certain kind of error in one branch of a `Joi.alternatives()`.
 *
 * @param depth 0 for an error on the whole value, or 1 for an error on one of the value's keys.
 * @param isCode Says which error codes, such as `any.only`, to look for.
 */
function hasError(branch: Visit, depth: number, isCode: (code: string) => boolean): boolean {
  return (branch.result.errors ?? NONE).some(
    ({ code, path }: Report) => path.length === branch.path.length + depth && isCode(code),
  );
}
