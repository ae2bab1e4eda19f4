import { NONE, sameItems } from '../../common/collections';
import type { Key } from '../../common/field';
import type { JoiIssue } from '../../common/issue';
import type { Names } from '../../common/names';
import { isRef, type Ref, type Report } from '../joi-internals';
import type { Target, Visit } from '../visit';
import { descend, isLeftOut, nameOf } from './targets';

/** Where a report lands. With no targets, it is dropped. */
export interface Placement {
  /** What Joi reported on. */
  readonly subject: Target;
  readonly targets: readonly Target[];
  /** The names of the other fields that the report speaks of. */
  readonly names: Partial<Names>;
}

export type PlacedReport = Report & { placement?: Placement; issues?: readonly JoiIssue[] };

/** For each peer rule, the entry of its context that lists the peers at fault. */
const AT_FAULT: Record<string, string[] | undefined> = {
  'object.and': ['missing'],
  'object.missing': ['peers'],
  'object.nand': ['main', 'peers'],
  'object.oxor': ['present'],
  'object.with': ['peer'],
  'object.without': ['peer'],
  'object.xor': ['present'],
};

/** Places each report that is new, and returns those that land somewhere. */
export function placeAll(reports: readonly PlacedReport[], stack: readonly Visit[]): Report[] {
  return reports.filter(
    (report) => report.issues ?? (report.placement ??= place(report, stack)).targets.length,
  );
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
    // The two other conflict rules list the clashing peers as `present`.
    if (code === 'object.nand') names['presentWithLabels'] = targets.map(nameOf);
  } else if (code === 'array.unique') {
    targets = [descend(subject, (local['keyPath'] as Key[] | undefined) ?? NONE)];
  } else if (code === 'object.assert') {
    targets = [referredTo(local['subject'], report.path, stack) ?? subject];
  } else if (code === 'object.unknown' && subject.field.kind === 'value' && subject.rest.length) {
    // A person has never seen that key, so the text names the control.
    const control = stack.find(({ field }) => field === subject.field) ?? subject;
    targets = [{ ...subject, label: nameOf(control) }];
  } else {
    const other = referredTo(referenceIn(report), report.path, stack);
    // The length of a list is better given as a number than called "Length".
    if (other && other.rest.at(-1) !== 'length') names['refLabel'] = nameOf(other);
  }
  return { subject, names, targets: targets.filter((target) => accepts(target, code, stack)) };
}

function accepts(target: Target, code: string, stack: readonly Visit[]): boolean {
  if (target.field.disabled) return false;
  // This one takes the place of the row's own reports.
  if (code === 'array.includes') return true;
  // A missing value has been told so by its own visit, which is all there is to say about it.
  return !(isLeftOut(target) && target.result.errors && !stack.includes(target));
}

function targetAt(path: readonly Key[], stack: readonly Visit[]): Target {
  let depth = stack.length - 1;
  const leadsThere = (visit: Visit): boolean =>
    sameItems(visit.path, path.slice(0, visit.path.length));
  while (depth && !leadsThere(stack[depth])) depth--;
  return descend(stack[depth], path.slice(stack[depth].path.length));
}

/** A peer is named by a string whose separator only the rule knows. */
function peerOf(object: Target, name: string): Target {
  const ref = object.schema?.$_terms.dependencies
    ?.flatMap(({ key, peers }) => [key, ...peers])
    .find((each) => each?.key === name);
  return descend(object, ref?.path ?? [name]);
}

/** What the report compares the value with, where that is one thing. */
function referenceIn({ local }: Report): unknown {
  const listed = (local['valids'] ?? local['invalids']) as unknown[] | undefined;
  const ref: unknown = listed?.length === 1 ? listed[0] : (local['ref'] ?? local['limit']);
  // An adjusted limit is not the other field's value, so naming that field would mislead.
  return isRef(ref) && !local['ref'] && (ref.in || ref.adjust || ref.map) ? undefined : ref;
}

function referredTo(ref: unknown, from: Key[], stack: readonly Visit[]): Target | undefined {
  return isRef(ref) && ref.type === 'value' ? targetAt(absolute(ref, from), stack) : undefined;
}

function absolute({ ancestor, path }: Ref, from: Key[]): Key[] {
  return [...from.slice(0, ancestor === 'root' ? 0 : from.length - ancestor), ...path];
}
