import { NONE } from '../../common/collections';
import { copyOf, type Checked, type Report, type Result } from '../joi-internals';
import { outputFor } from '../reuse/copies';
import { byJoi, currentVisit, type Call, type Check, type Visit } from '../visit';

/** Validates alternatives, and keeps only the branches that speak for the value. */
export function validateAlternatives(check: Check<Checked>, given: unknown): Checked {
  const { visit, helpers } = check;
  const result = byJoi(check, given);
  const tried = visit.parts;
  const passed = tried.filter((branch) => !branch.result.errors);
  if (!result?.errors) {
    visit.parts = helpers.schema._flags['match'] ? passed : passed.slice(-1);
    return result;
  }
  if (helpers.schema._flags['match']) {
    visit.parts = [];
    return result;
  }
  const branch = fitting(tried) ?? passed[0];
  visit.parts = branch ? [branch] : [];
  return branch ? outputFor(visit, branch) : result;
}

/** What Joi gets to see of a branch. */
export function branchResult({ run, state, prefs }: Call, branch: Visit, result: Result): Result {
  const { schema } = currentVisit(run);
  // Joi renders the reports of failed branches, which would make its text look like the schema's.
  const errors = result.errors?.map((report) => copyOf(report)) ?? [];
  // A disabled `type` field blocks nothing, but it still says which branch is meant.
  if (schema.type === 'alternatives' && isMismatched(branch)) {
    errors.push(schema.$_createError('alternatives.any', undefined, {}, state, prefs));
  }
  return { value: result.value, errors: errors.length ? errors : null };
}

function isMismatched(branch: Visit): boolean {
  return branch.children.some((child) => child?.mismatched);
}

/** The one branch that has the value's type, then its `valid` keys, then all of its keys. */
function fitting(branches: readonly Visit[]): Visit | undefined {
  if (branches.length === 1) return branches[0];
  let candidates = branches.filter(
    (branch) => !fails(branch, 0, /^\w+\.base$|^any\.only$|\.types$/),
  );
  for (const misfits of [
    (branch: Visit) => isMismatched(branch) || fails(branch, 1, /^any\.only$/),
    (branch: Visit) => fails(branch, 1, /^object\.unknown$/),
  ]) {
    const closer = candidates.filter((branch) => !misfits(branch));
    if (closer.length) candidates = closer;
  }
  return candidates.length === 1 ? candidates[0] : undefined;
}

function fails(branch: Visit, depth: number, codes: RegExp): boolean {
  return (branch.result.errors ?? NONE).some(
    ({ code, path }: Report) => path.length === branch.path.length + depth && codes.test(code),
  );
}
