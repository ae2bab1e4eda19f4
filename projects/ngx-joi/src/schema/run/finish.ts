import { isBlank } from '../../common/data';
import { delegates, type Result } from '../joi-internals';
import { placeAll } from '../issues/place-report';
import { dropBlanks } from '../rules/spare-keys';
import { outputOf } from '../reuse/copies';
import { inputOf } from './input';
import type { Call, Visit } from '../visit';

/**
 * Our own copy of the `{ value, errors }` object that Joi returns.
 *
 * This class exists only for speed. Caching Joi's own objects makes V8 treat all of Joi's results
 * as long-lived, which slows their allocation.
 */
class KeptResult implements Result {
  constructor(
    readonly value: unknown,
    readonly errors: Result['errors'],
  ) {}
}

/**
 * Call this when Joi has validated one value. It stores Joi's output, errors and warnings in
 * `visit`. For a group or array, it also gathers what the children have recorded, such as their
 * warnings.
 */
export function finish({ run, state }: Call, visit: Visit, result: Result): void {
  const { value, errors } = result.errors ? withStandingErrors(visit, result, run.stack) : result;
  visit.result = new KeptResult(outputOf(visit, value), errors);
  visit.hasExternalsToRun = run.externals && !!visit.schema.$_terms.externals && !errors;
  const { warnings } = state.mainstay;
  if (warnings.length) visit.warnings = placeAll(warnings.splice(0), run.stack);

  if (errors && run.blanks !== 'keep') dropBlanks(visit, errors);
  takeInInner(visit);
  if (visit.parts.length && delegates(visit.schema)) takeOverBranch(visit, visit.parts[0]);
  visit.concernsParent =
    visit.hasExternalsToRun ||
    visit.warnings.length > 0 ||
    (visit.failed && !errors) ||
    !Object.is(visit.corrected, visit.received);
}

/** Finds the control for each error. Errors that belong to a disabled control are dropped. */
function withStandingErrors(visit: Visit, { value, errors }: Result, stack: Visit[]): Result {
  const { field, schema, validated } = visit;
  const standing = placeAll(errors ?? [], stack);
  visit.failed = visit.failedItself = true;
  visit.mismatched = field.disabled && !!errors?.some(({ code }) => code === 'any.only');
  // We normally hide a disabled control's errors from Joi. Inside `alternatives()` we must not,
  // because Joi needs the error in order to move on to the next branch.
  if (visit.isBranch && field.disabled) return { value, errors };
  if (standing.length) return { value, errors: standing };
  const isLeftIn = !visit.absent || typeof visit.key === 'number';
  const isOutput = isLeftIn && schema._flags['result'] !== 'strip';
  return { value: isOutput ? (value ?? validated) : value, errors: null };
}

function takeInInner(visit: Visit): void {
  const { parts, corrections } = visit;
  if (!parts.length && !corrections.length && !visit.children.some(concernsParent)) return;
  const children = visit.children.filter(concernsParent);
  const inner = children.concat(parts);
  visit.warnings = [...visit.warnings, ...inner.flatMap(({ warnings }) => warnings)];
  visit.hasExternalsToRun ||= inner.some(({ hasExternalsToRun }) => hasExternalsToRun);
  visit.failed ||= inner.some(({ failed, result }) => failed && !result.errors);
  if (!isBlank(visit.corrected)) visit.corrected = inputOf(visit, children);
}

function concernsParent(visit: Visit | undefined): visit is Visit {
  return !!visit?.concernsParent;
}

function takeOverBranch(visit: Visit, branch: Visit): void {
  visit.children = branch.children;
  visit.fieldAt = branch.fieldAt;
  visit.refusedKeys = branch.refusedKeys;
  // A `conditional()` that has an `otherwise` always uses one of its branches, which Joi flags as
  // `_endedSwitch`. The field is then required if that branch is, unless the conditional itself
  // says otherwise.
  const { _endedSwitch, presence } = visit.schema._flags;
  if (_endedSwitch && !presence) visit.required = branch.required;
}
