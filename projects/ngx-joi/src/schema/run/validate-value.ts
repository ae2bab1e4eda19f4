import { LimitError, LIMITS } from '../../common/limits';
import type { Result, Schema } from '../joi-internals';
import { fieldAt, targetBelow, targetOf } from '../issues/targets';
import { branchResult } from '../rules/alternatives';
import { validateBlank } from '../rules/blanks';
import { validateUnreadable } from '../rules/unreadable';
import { keep, cachedVisitOf } from '../reuse/cache';
import { outputFor } from '../reuse/copies';
import { isSelfContained } from '../reuse/reach';
import { finish } from './finish';
import { NewVisit, UNDER_WAY } from './new-visit';
import { runOf, type Call, type Visit } from '../visit';

/**
 * Wraps Joi's `$_validate`, which Joi calls for every value. The wrapper reuses a cached result (a
 * `Visit`) if it can. Otherwise it handles unparsable text and empty values itself, passes any
 * other value to Joi, and records the result.
 *
 * The wrapper calls Joi directly and not through a helper function. Each extra stack frame would
 * reduce how deeply a form can be nested.
 */
export function validateValue(validate: Schema['$_validate']): Schema['$_validate'] {
  return function (given, state, prefs) {
    const run = runOf(state, prefs);
    if (!run) return validate.call(this, given, state, prefs);
    const call = { run, source: this, state, prefs, validate };
    const depth = run.stack.length;
    const visit = visitFor(call, given);
    if (visit.result === UNDER_WAY) {
      run.stack.push(visit);
      const result =
        validateUnreadable(call, visit) ??
        validateBlank(call, visit) ??
        validate.call(this, visit.validated, state, prefs);
      // In a very deep form, a nested call may overflow the JavaScript stack, and Joi's `link()`
      // catches that exception. The aborted calls never reached their `run.stack.pop()`, so pop
      // their entries here.
      while (run.stack.length > depth + 1) run.stack.pop();
      finish(call, visit, result);
      keep(call, visit);
      run.stack.pop();
    }
    return handToParent(call, visit);
  };
}

/**
 * Returns the cached record of this value's last validation, if that is still valid. Otherwise
 * returns a new record, which has no result yet.
 */
function visitFor(call: Call, given: unknown): Visit {
  const { run, source, state } = call;
  const parent = run.stack.at(-1);
  const key = state.path.at(-1);
  if (state.path.length > LIMITS['joi.depth']) throw new LimitError('joi.depth');
  if (!parent) {
    return (
      cachedVisitOf(run.root, source, given, run.scope) ??
      new NewVisit(call, given, targetOf(run.root))
    );
  }
  if (key === undefined || typeof key === 'object' || state.path.length === parent.path.length) {
    return new NewVisit(call, given, parent, true);
  }
  const field = fieldAt(parent, key);
  const kept =
    field && isSelfContained(source) && cachedVisitOf(field, source, given, parent.scope, key);
  return kept || new NewVisit(call, given, targetBelow(parent, key, field));
}

function handToParent(call: Call, visit: Visit): Result {
  const { run, state } = call;
  const parent = run.stack.at(-1);
  run.last = visit;
  if (!parent) return visit.result;
  if (!visit.isBranch && !visit.rest.length) parent.children[visit.field.index] = visit;
  else addPart(parent, visit);
  const refusal = visit.field.overlay?.failIfAnotherFits(call, visit, parent);
  const result = refusal ?? outputFor(parent, visit);
  if (visit.isBranch) return branchResult(call, visit, result);
  // Make sure that an empty field is missing from the parent object. Otherwise `with()` or a
  // `Joi.ref()` could see its `''`, and treat the field as filled in.
  if (visit.absent && typeof visit.key === 'string') {
    Reflect.deleteProperty(state.ancestors[0] as object, visit.key);
  }
  return result;
}

function addPart(parent: Visit, visit: Visit): void {
  const parts = (parent.parts.length ? parent.parts : (parent.parts = [])) as Visit[];
  const last = parts.at(-1);
  // With `items(a, b)`, Joi tries `a` and then `b` on the same row. Keep only the latest attempt.
  const isRow = !visit.isBranch && typeof visit.key === 'number';
  if (isRow && last?.key === visit.key && last?.result.errors) parts.pop();
  parts.push(visit);
}
