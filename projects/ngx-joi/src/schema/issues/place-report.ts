// Decides which fields show each of Joi's reports.
// 1. Follow the report's path to a field, or to the deepest field on that path.
// 2. Move the error of a group or array rule to the fields that the user must change: the peers of
//    `and()` or `xor()`, the repeated key of `unique()`, or the subject of `assert()`.
// 3. Leave out fields that are disabled, or that already say that they are required.
import { NONE, sameItems } from '../../common/collections';
import type { Key } from '../../common/field';
import type { JoiIssue } from '../../common/issue';
import type { Names } from '../../common/names';
import { isRef, type Ref, type Report } from '../joi-internals';
import type { Target, Visit } from '../visit';
import { descend, isLeftOut, nameOf } from './targets';

/** The fields that show one of Joi's reports. A report with no targets is dropped. */
export interface Placement {
  /** The field at the report's own path. For a rule such as `or()`, that is the group. */
  readonly subject: Target;
  readonly targets: readonly Target[];
  /** The labels of the other fields that the message mentions, such as `refLabel`. */
  readonly names: Partial<Names>;
}

export type PlacedReport = Report & { placement?: Placement; issues?: readonly JoiIssue[] };

/**
 * For rules such as `and()` and `xor()`: the context entries that list the keys to show the error
 * on.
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

/** Finds the fields for each new report, and returns the reports that have at least one. */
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
    // `nand()` shares its message with `xor()`, and that message lists the fields as `present`.
    if (code === 'object.nand') names['presentWithLabels'] = targets.map(nameOf);
  } else if (code === 'array.unique') {
    targets = [descend(subject, (local['keyPath'] as Key[] | undefined) ?? NONE)];
  } else if (code === 'object.assert') {
    targets = [referredTo(local['subject'], report.path, stack) ?? subject];
  } else if (code === 'object.unknown' && subject.field.kind === 'value' && subject.rest.length) {
    // The key is inside one control's value and the user never sees it, so name the control.
    const control = stack.find(({ field }) => field === subject.field) ?? subject;
    targets = [{ ...subject, label: nameOf(control) }];
  } else {
    const other = referredTo(referenceIn(report), report.path, stack);
    // For `Joi.ref('rows.length')`, "at most 3" is clearer than "not more than Length".
    if (other && other.rest.at(-1) !== 'length') names['refLabel'] = nameOf(other);
  }
  return { subject, names, targets: targets.filter((target) => accepts(target, code, stack)) };
}

function accepts(target: Target, code: string, stack: readonly Visit[]): boolean {
  if (target.field.disabled) return false;
  // Joi reports `array.includes` in place of the row's own errors, so it must be kept.
  if (code === 'array.includes') return true;
  // A blank field that already says "is required" gets no second error from a rule of its group.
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
 * Finds the field for a peer such as `a.b`. The separator is configurable, so the rule's own path
 * is used.
 */
function peerOf(object: Target, name: string): Target {
  const ref = object.schema?.$_terms.dependencies
    ?.flatMap(({ key, peers }) => [key, ...peers])
    .find((each) => each?.key === name);
  return descend(object, ref?.path ?? [name]);
}

/**
 * The limit or single value that the rule compared with, which may be a reference to another field.
 */
function referenceIn({ local }: Report): unknown {
  const listed = (local['valids'] ?? local['invalids']) as unknown[] | undefined;
  const ref: unknown = listed?.length === 1 ? listed[0] : (local['ref'] ?? local['limit']);
  // With `adjust`, `map` or `in`, the limit differs from the other field's value, so that field is
  // not named.
  return isRef(ref) && !local['ref'] && (ref.in || ref.adjust || ref.map) ? undefined : ref;
}

function referredTo(ref: unknown, from: Key[], stack: readonly Visit[]): Target | undefined {
  return isRef(ref) && ref.type === 'value' ? targetAt(absolute(ref, from), stack) : undefined;
}

function absolute({ ancestor, path }: Ref, from: Key[]): Key[] {
  return [...from.slice(0, ancestor === 'root' ? 0 : from.length - ancestor), ...path];
}
