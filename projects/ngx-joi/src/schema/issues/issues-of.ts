// Turns Joi's internal errors into `JoiIssue` objects. The message is the first of these that
// exists:
//
// 1. the schema's own message, from `error()`, `message()`, `messages()` or an extension;
// 2. the built-in English message for the error type;
// 3. Joi's own template for that type.
import type { Context } from 'joi';
import { NONE } from '../../common/collections';
import { pathTo } from '../../common/field';
import type { JoiIssue } from '../../common/issue';
import { translateNames, type Names } from '../../common/names';
import { createIssue, type Wording } from '../../messages/create-issue';
import { definitionOf } from '../../workarounds/stock-types';
import { copyOf, isRef, isResolvable, type Report, type Template } from '../joi-internals';
import { isVisit, type Target } from '../visit';
import { hintsFor } from './hints';
import type { PlacedReport, Placement } from './place-report';
import { isLeftOut, nameOf } from './targets';

/**
 * The name prefixes of errors that come from a bug or a failed request, such as `TypeError`. If a
 * rule throws one of these, its message is not shown to the user.
 */
const ACCIDENTAL_ERRORS = [
  'Abort',
  'Empty',
  'Http',
  'Network',
  'Range',
  'Reference',
  'Syntax',
  'Timeout',
  'Type',
];

/**
 * Converts Joi's errors to `JoiIssue` objects, one for each control that shows the error. The
 * objects are stored on Joi's error, so converting the same error again returns the same objects.
 */
export function issuesOf(...lists: (readonly PlacedReport[] | null)[]): JoiIssue[] {
  const issues: JoiIssue[] = [];
  for (const reports of lists) {
    for (const report of reports ?? NONE) {
      report.issues ??= report.placement?.targets.map((target) => issueFor(report, target));
      for (const issue of report.issues ?? NONE) issues.push(issue);
    }
  }
  return issues;
}

function issueFor(report: PlacedReport, target: Target): JoiIssue {
  const { subject, names } = report.placement as Placement;
  const { field, rest } = target;
  const type = typeOf(report, target);
  const local = { ...names, label: nameOf(subject) } as Names;
  const render = (template: Template | undefined): Wording['text'] =>
    template && ((translate) => rendered(report, template, translateNames(local, translate)));
  const literal = literalText(report);
  const defined = report._template(report.messages, type);
  const own = ownTemplate(report, type, target) ?? extensionTemplate(defined, type, subject);
  const isInValue = field.kind === 'value' && rest.length > 0;
  const issue = createIssue({
    type,
    field,
    path: () => [...pathTo(field), ...rest],
    context: { ...report.local, ...resolvedReferences(report), ...hintsFor(report, target) },
    names: { ...names, label: nameOf(target) },
    origin: report,
    text: report.message === null ? (render(own) ?? literal) : literal,
    fallback: render(defined),
    textKey: type === 'object.unknown' && isInValue ? 'any.invalid' : undefined,
  });
  // For an error on an array row, `context.key` is the row's index. The error object is reused when
  // the row moves, so make `key` a getter that returns the current index.
  if (isVisit(subject) && typeof subject.key === 'number') {
    subject.mentionsKey ||= !!own?.source.includes('#key');
    Object.defineProperty(issue.context, 'key', { get: () => subject.key, enumerable: true });
  }
  return issue;
}

/**
 * The message of an error that a `custom()` rule threw on purpose, to tell the user what is wrong.
 */
function thrownText(error: unknown): string | undefined {
  if (typeof error === 'string') return error || undefined;
  if (!(error instanceof Error)) return undefined;
  const isAccident = ACCIDENTAL_ERRORS.some((prefix) => error.name.startsWith(prefix));
  return isAccident ? undefined : error.message || undefined;
}

/**
 * Returns the error type to report. An empty array row gets `any.required`, which is clearer to the
 * user than Joi's `array.sparse` or `array.includes`.
 */
function typeOf({ code }: Report, target: Target): string {
  const isBlankRow = code === 'array.includes' && isLeftOut(target);
  return isBlankRow || (code === 'array.sparse' && !target.rest.length) ? 'any.required' : code;
}

/**
 * Returns the error's message if the app supplied it as plain text instead of a template: through
 * `error()`, as the message of `assert()`, or by throwing in a rule.
 */
function literalText({ message, code, local }: Report): Wording['text'] {
  // Joi appends the message of `assert()` to "… is invalid because …". If the message starts with a
  // capital letter, the app has written a whole sentence, so show it alone.
  const sentence = code === 'object.assert' && /^\p{Lu}/u.test(String(local['message'] ?? ''));
  const text = message ?? (sentence ? String(local['message']) : thrownText(local['error']));
  return text === undefined ? undefined : () => text;
}

/**
 * Returns the app's own message template for an error. The rule's `message()` comes first, and then
 * the schema's `messages()` or the validator's `prefs.messages`.
 */
function ownTemplate(report: Report, type: string, target: Target): Template | undefined {
  const codes = [type, report.code];
  if (type === 'any.required' && isLeftOut(target)) codes.push('string.empty');
  for (const messages of [report.template, report.prefs.messages]) {
    for (const code of codes) {
      const template = report._template(messages, code);
      if (template) return template;
    }
  }
  return undefined;
}

/**
 * Returns the message template that a Joi extension or `helpers.message()` has supplied. Returns
 * `undefined` for Joi's default template, which our built-in message replaces.
 */
function extensionTemplate(
  defined: Template | undefined,
  type: string,
  { schema }: Target,
): Template | undefined {
  if (!defined || !schema) return undefined;
  const stock = definitionOf(schema.$_root, type.split('.')[0])?.messages[type];
  return defined.source === stock?.source && /^{{:?#/.test(stock.source) ? undefined : defined;
}

function rendered(report: Report, template: Template, names: Names): string {
  return copyOf(report, {
    template,
    message: null,
    local: { ...report.local, ...names },
    // We insert messages as text and never as HTML, so escaping would show entities to the user.
    prefs: { ...report.prefs, errors: { ...report.prefs.errors, escapeHtml: false } },
  }).toString();
}

/**
 * Resolves each `Joi.ref()` in an error's details, so that a message can show the value. For
 * `max(Joi.ref('stock'))`, the `limit` becomes the current stock.
 */
function resolvedReferences({
  code,
  local,
  value,
  state,
  prefs,
  placement,
}: PlacedReport): Context {
  const resolve = (item: unknown): unknown =>
    isResolvable(item) ? item.resolve(value, state, prefs, null, { in: true }) : item;
  const values: Context = {};
  for (const key of ['limit', 'multiple']) if (key in local) values[key] = resolve(local[key]);
  if (code.startsWith('date.') && isRef(local['limit'])) {
    values['limit'] = values['limit'] === 'now' ? 'now' : new Date(values['limit'] as string);
  }
  // Resolve the references among the allowed values, so that the message can list them. Skip a
  // confirmation field such as `valid(Joi.ref('password'))`, because resolving its reference would
  // put the password into the error's context.
  if (Array.isArray(local['valids']) && !placement?.names['refLabel']) {
    values['valids'] = local['valids'].flatMap(resolve);
  }
  return values;
}
