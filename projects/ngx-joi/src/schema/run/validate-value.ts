import { isObject, NONE } from '../../common/collections';
import { LimitError, LIMITS } from '../../common/limits';
import { delegates, type Result, type Schema } from '../internals';
import { placeAll } from '../issues/place-report';
import { fieldAt, targetBelow, targetOf, type Target } from '../issues/targets';
import { branchResult } from '../rules/alternatives';
import { isBlank, validateBlank } from '../rules/blanks';
import { standInFor, unlessAnotherFits } from '../rules/record';
import { validateUnreadable } from '../rules/unreadable';
import { keep, reusable, scopeWithin } from '../reuse/cache';
import { noteOrigin, outputFor, withoutShared } from '../reuse/copies';
import { isSelfContained } from '../reuse/reach';
import { inputOf } from './input';
import { runOf, type Call, type Visit } from './visit';

const UNDER_WAY: Result = { value: undefined, errors: null };

/**
 * Wraps Joi's `$_validate`, so that every value passes through here on its way down and up. The
 * work is done before and after Joi's, not around it, which leaves the stack to deep trees.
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
        validate.call(this, visit.given, state, prefs);
      // A link catches a stack overflow, and the visits below it are then left over.
      run.stack.length = depth + 1;
      finish(call, visit, result);
      run.stack.pop();
    }
    return handToParent(call, visit);
  };
}

/** A visit that can be reused, or else a new one. */
function visitFor(call: Call, given: unknown): Visit {
  const { run, source, state } = call;
  const parent = run.stack.at(-1);
  const key = state.path.at(-1);
  if (state.path.length > LIMITS['joi.depth']) throw new LimitError('joi.depth');
  if (!parent) {
    return reusable(run.root, source, given, run.scope) ?? begin(call, given, targetOf(run.root));
  }
  if (key === undefined || typeof key === 'object' || state.path.length === parent.path.length) {
    return begin(call, given, parent, true);
  }
  const field = fieldAt(parent, key);
  const kept = field && reusable(field, source, given, parent.scope, key);
  return kept ?? begin(call, given, targetBelow(parent, key, field));
}

function begin(call: Call, offered: unknown, target: Target, isBranch = false): Visit {
  const { run, source, state, prefs } = call;
  const { field, rest } = target;
  const standIn = isBranch || rest.length ? undefined : standInFor(call, field, offered);
  const given = standIn ? standIn.value : offered;
  const { schema } = source._generate(given, state, prefs);
  const parent = run.stack.at(-1);
  const isAsLoaded = !!(standIn?.isRecord || parent?.isAsLoaded);
  const hasScope = field.kind !== 'value' && !rest.length && !isAsLoaded;
  // Those that each run reads of each unchanged row come first, to lie together in memory.
  return {
    keptIn: undefined,
    source,
    offered,
    key: state.path.at(-1),
    result: UNDER_WAY,
    concernsParent: false,
    isSelfContained: isSelfContained(source),
    field,
    rest,
    schema,
    prefs,
    label: (schema._flags['label'] as string | undefined) ?? target.label,
    nameKey: target.nameKey,
    path: state.path,
    isBranch,
    children: field.kind === 'value' ? (NONE as never) : [],
    parts: [],
    fieldAt: undefined,
    given,
    isAsLoaded,
    input: given,
    absent: given === undefined,
    corrections: NONE,
    refusedKeys: NONE,
    required: false,
    failed: false,
    mismatched: false,
    warnings: NONE,
    hasDue: false,
    hasRunCustom: false,
    scope: hasScope ? scopeWithin((parent ?? run).scope, schema) : undefined,
    mentionsKey: false,
  };
}

function finish(call: Call, visit: Visit, { value, errors }: Result): void {
  const { run, state } = call;
  const { field, schema, given } = visit;
  if (errors) {
    const standing = placeAll(errors, run.stack);
    visit.failed = true;
    visit.mismatched = field.disabled && errors.some(({ code }) => code === 'any.only');
    // A disabled value has to fail the branches it does not fit, so that the right one converts it.
    if (!(visit.isBranch && field.disabled)) errors = standing.length ? standing : null;
    const isLeftIn = !visit.absent || typeof visit.key === 'number';
    if (!errors && isLeftIn && schema._flags['result'] !== 'strip') value ??= given;
  }
  if (field.kind === 'group' && isObject(value) && !Object.getPrototypeOf(value)) {
    value = { ...value };
  }
  noteOrigin(visit, value);
  if (!visit.isSelfContained && !visit.hasRunCustom) value = withoutShared(visit, value);
  visit.result = { value, errors };

  visit.hasDue = run.externals && !!schema.$_terms.externals && !errors;
  const { warnings } = state.mainstay;
  if (warnings.length) visit.warnings = placeAll(warnings.splice(0), run.stack);
  if (visit.children.length || visit.parts.length || visit.corrections.length) takeInInner(visit);
  visit.concernsParent =
    visit.hasDue ||
    visit.warnings.length > 0 ||
    (visit.failed && !errors) ||
    !Object.is(visit.input, visit.offered);

  const branch = visit.parts[0] as Visit | undefined;
  if (branch && delegates(schema)) {
    visit.children = branch.children;
    visit.fieldAt = branch.fieldAt;
    visit.refusedKeys = branch.refusedKeys;
    // Only a conditional with both outcomes leaves it to its branches whether a value is needed.
    if (schema._flags['_endedSwitch'] && !schema._flags['presence']) {
      visit.required = branch.required;
    }
  }
  if (!visit.isBranch && !visit.rest.length) keep(call, visit);
}

function takeInInner(visit: Visit): void {
  const children = visit.children.filter((child) => child?.concernsParent) as Visit[];
  const inner = children.concat(visit.parts);
  if (!inner.length && !visit.corrections.length) return;
  visit.warnings = [...visit.warnings, ...inner.flatMap(({ warnings }) => warnings)];
  visit.hasDue ||= inner.some(({ hasDue }) => hasDue);
  visit.failed ||= inner.some(({ failed, result }) => failed && !result.errors);
  if (!isBlank(visit.input)) visit.input = inputOf(visit, children);
}

function handToParent(call: Call, visit: Visit): Result {
  const { run, state } = call;
  const parent = run.stack.at(-1);
  run.last = visit;
  if (!parent) return visit.result;
  if (visit.rest.length && !visit.isBranch && isRetry(parent.parts.at(-1), visit))
    parent.parts.pop();
  if (visit.isBranch || visit.rest.length) parent.parts.push(visit);
  else parent.children[visit.field.index] = visit;
  const result = unlessAnotherFits(call, visit, parent) ?? outputFor(parent, visit);
  if (visit.isBranch) return branchResult(call, visit, result);
  // Joi keeps a failing key in its working copy, where references and peer rules would find it.
  if (visit.absent && typeof visit.key === 'string') {
    Reflect.deleteProperty(state.ancestors[0] as object, visit.key);
  }
  return result;
}

/** Joi tries a list's `items()` in turn, and forgets those that a row has failed. */
function isRetry(last: Visit | undefined, { key }: Visit): boolean {
  return typeof key === 'number' && last?.key === key && !!last.result.errors;
}
