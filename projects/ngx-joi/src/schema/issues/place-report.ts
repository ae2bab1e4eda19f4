// Decides which controls show each of Joi's errors ("reports"):
//
// 1. Follow the error's path to a control, or to the deepest control on that path.
// 2. Move the error of a group or array rule to the controls that the user must change: the peers
//    of `and()` or `xor()`, the repeated key of `unique()`, or the subject of `assert()`.
// 3. Leave out controls that are disabled, or that already have a "required" error.
import { NONE, sameItems } from '../../common/collections';
import type { Key } from '../../common/field';
import type { JoiIssue } from '../../common/issue';
import type { Names } from '../../common/names';
import { isRef, type Ref, type Report } from '../joi-internals';
import type { Target, Visit } from '../visit';
import { descend, isLeftOut, nameOf } from './targets';

/**
 * Lists the controls that show one Joi error (`targets`). If there are none, the error is dropped.
 */
export interface Placement {
  /**
   * The control at the error's `path`. For an `or('phone', 'email')` error, this is the group,
   * whereas `targets` are the `phone` and `email` controls.
   */
  readonly subject: Target;
  readonly targets: readonly Target[];
  /** The labels of the other fields that the message mentions, such as `refLabel`. */
  readonly names: Partial<Names>;
}

export type PlacedReport = Report & { placement?: Placement; issues?: readonly JoiIssue[] };

/**
 * Says which controls show the error of a rule such as `and()` or `xor()`. For example, an
 * `object.and` error lists the absent keys in `context.missing`, so it is shown on the controls for
 * those keys.
 */
const AT_FAULT: Record<string, string[] | undefined> = {
  'object.and': ['missing'],
  'object.missing': ['peers'],
  'object.nand': ['main', 'peers'],
  'object.oxor': ['present'],
  'object.with': ['peer'],
  'object.without': ['peer'],
  'object.xor': ['present'],
};

/**
 * Works out which controls should show each of Joi's errors. Returns the errors that at least one
 * control will show.
 */
export function placeAll(reports: readonly PlacedReport[], stack: readonly Visit[]): Report[] {
  for (const report of reports) {
    if (!report.issues) report.placement ??= place(report, stack);
  }
  return reports.filter((report) => report.issues ?? report.placement?.targets.length);
}

function place(report: Report, stack: readonly Visit[]): Placement {
  const subject = targetAt(report.path, stack);
  const { code, local } = report;
  const names: Partial<Names> = {};
  let targets = [subject];

  const atFault = AT_FAULT[code];
  if (atFault) {
    const peersIn = (entry: string): Target[] =>
      [local[entry] ?? NONE].flat().map((name: string) => peerOf(subject, name));
    targets = atFault.flatMap(peersIn);
    for (const entry of ['main', 'peer']) {
      if (local[entry]) names[`${entry}WithLabel`] = nameOf(peersIn(entry)[0]);
    }
    for (const entry of ['peers', 'present', 'missing']) {
      if (local[entry]) names[`${entry}WithLabels`] = peersIn(entry).map(nameOf);
    }
    // A `nand()` error is shown with our message for `xor()`. That message reads its list of field
    // names from `presentWithLabels`, so fill that in.
    if (code === 'object.nand') names['presentWithLabels'] = targets.map(nameOf);
  } else if (code === 'array.unique') {
    targets = [descend(subject, (local['keyPath'] as Key[] | undefined) ?? NONE)];
  } else if (code === 'object.assert') {
    targets = [referredTo(local['subject'], report.path, stack) ?? subject];
  } else if (code === 'object.unknown' && subject.field.kind === 'value' && subject.rest.length) {
    // A select may hold an object such as `{ id, name }`, and the schema may not allow `name`. The
    // user never sees that key, so the message names the select instead.
    const control = stack.find(({ field }) => field === subject.field) ?? subject;
    targets = [{ ...subject, label: nameOf(control) }];
  } else {
    const other = referredTo(referenceIn(report), report.path, stack);
    // If the rule compares with another field, store that field's label for the message, as in "not
    // more than Budget". Skip a reference such as `Joi.ref('rows.length')`, because "at most 3" is
    // clearer than "not more than Length".
    if (other && other.rest.at(-1) !== 'length') names['refLabel'] = nameOf(other);
  }
  return { subject, names, targets: targets.filter((target) => accepts(target, code, stack)) };
}

function accepts(target: Target, code: string, stack: readonly Visit[]): boolean {
  if (target.field.disabled) return false;
  // For an empty row, the error type `array.includes` is the only error that Joi reports. So always
  // show it.
  if (code === 'array.includes') return true;
  // If an empty field already has its own error, such as "is required", do not add a second error
  // from a rule on its group, such as `and()`.
  return !(isLeftOut(target) && target.result.errors && !stack.includes(target));
}

function targetAt(path: readonly Key[], stack: readonly Visit[]): Target {
  let depth = stack.length - 1;
  const leadsThere = (visit: Visit): boolean =>
    sameItems(visit.path, path.slice(0, visit.path.length));
  while (depth && !leadsThere(stack[depth])) depth--;
  return descend(stack[depth], path.slice(stack[depth].path.length));
}

/**
 * Finds the control for a key that a rule such as `with()` names. The name may be a nested path
 * such as `a.b`. The app can configure the separator, so we use Joi's parsed path instead of
 * splitting the name ourselves.
 */
function peerOf(object: Target, name: string): Target {
  const ref = object.schema?.$_terms.dependencies
    ?.flatMap(({ key, peers }) => [key, ...peers])
    .find((each) => each?.key === name);
  return descend(object, ref?.path ?? [name]);
}

/**
 * Returns what the failed rule compared the value with, such as the limit of `max()` or the only
 * value of `valid()`. That may be a `Joi.ref()` to another field.
 */
function referenceIn({ local }: Report): unknown {
  const listed = (local['valids'] ?? local['invalids']) as unknown[] | undefined;
  const ref: unknown = listed?.length === 1 ? listed[0] : (local['ref'] ?? local['limit']);
  // Ignore a `Joi.ref()` that transforms the other field's value. If the limit is twice the budget,
  // the message "must not be more than Budget" would be wrong.
  return isRef(ref) && !local['ref'] && (ref.in || ref.adjust || ref.map) ? undefined : ref;
}

function referredTo(ref: unknown, from: Key[], stack: readonly Visit[]): Target | undefined {
  return isRef(ref) && ref.type === 'value' ? targetAt(absolute(ref, from), stack) : undefined;
}

function absolute({ ancestor, path }: Ref, from: Key[]): Key[] {
  return [...from.slice(0, ancestor === 'root' ? 0 : from.length - ancestor), ...path];
}
