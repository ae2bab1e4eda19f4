import type { Context, EmailOptions } from 'joi';
import { isObject, NONE } from '../../common/collections';
import { pathTo } from '../../common/field';
import type { JoiIssue } from '../../common/issue';
import { translateNames, type Names } from '../../common/names';
import { createIssue, type Wording } from '../../messages/create-issue';
import { definitionOf } from '../../workarounds/stock-types';
import {
  copyOf,
  isRef,
  isResolvable,
  type Report,
  type Schema,
  type Template,
} from '../joi-internals';
import { isVisit, type Target } from '../visit';
import type { PlacedReport, Placement } from './place-report';
import { isLeftOut, nameOf } from './targets';

/** An issue for each control that each report lands on. A reused report keeps its issues. */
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
    context: { ...report.local, ...resolved(report), ...hintsFor(report, target) },
    names: { ...names, label: nameOf(target) },
    origin: report,
    text: report.message === null ? (render(own) ?? literal) : literal,
    fallback: render(defined),
    textKey: type === 'object.unknown' && isInValue ? 'any.invalid' : undefined,
  });
  if (isVisit(subject) && typeof subject.key === 'number') {
    subject.mentionsKey ||= !!own?.source.includes('#key');
    Object.defineProperty(issue.context, 'key', { get: () => subject.key, enumerable: true });
  }
  return issue;
}

/** What the built-in texts need to know besides Joi's context. */
function hintsFor({ code, value, local }: Report, { field, rest, schema }: Target): Context {
  if (code === 'number.base') return { example: schema?.$_getRule('integer') ? '1234' : '1234.5' };
  if (code === 'array.min') return { isChoice: field.kind === 'value' && !rest.length };
  if (schema && /^string.(email|domain)$/.test(code)) {
    return endingHints(code.slice(7), local, schema);
  }
  if (code !== 'date.base' && code !== 'date.format') return {};
  const format: unknown = local['format'] ?? 'iso';
  if (format !== 'iso') return /^[A-Z]/.test(String(format)) ? { example: format } : {};
  // A date input has a notation of its own, so there the example is in words.
  return { example: typeof value === 'string' ? '2031-12-31' : new Date('2031-12-31') };
}

/** Where an address is well formed, and only its top-level domain is refused. */
function endingHints(
  rule: string,
  { value, invalids = [value] }: Context,
  schema: Schema,
): Context {
  const [address] = invalids as string[];
  const options = schema.$_getRule(rule)?.args?.['options'] as EmailOptions | undefined;
  const anyEnding = schema.$_root.string()[rule as 'email']({ ...options, tlds: false });
  if (options?.tlds === false || anyEnding.validate(address).error) return {};
  const { allow } = (options?.tlds ?? {}) as { allow?: Iterable<string> | boolean };
  const valids = isObject(allow) ? Array.from(allow as Iterable<string>, (tld) => `.${tld}`) : [];
  return { ending: address.slice(address.lastIndexOf('.')), valids };
}

/** The text of an error that a rule threw to say what is wrong, rather than by accident. */
function thrownText(error: unknown): string | undefined {
  if (typeof error === 'string') return error || undefined;
  const isAccident = /^(Type|Range|Reference|Syntax|Timeout|Abort|Network|Empty|Http)/;
  return error instanceof Error && !isAccident.test(error.name)
    ? error.message || undefined
    : undefined;
}

function typeOf({ code }: Report, target: Target): string {
  const isBlankRow = code === 'array.includes' && isLeftOut(target);
  return isBlankRow || (code === 'array.sparse' && !target.rest.length) ? 'any.required' : code;
}

function literalText({ message, code, local }: Report): Wording['text'] {
  // assert() takes the end of a sentence, but people also give it a whole one.
  const sentence = code === 'object.assert' && /^\p{Lu}/u.test(String(local['message'] ?? ''));
  const text = message ?? (sentence ? String(local['message']) : thrownText(local['error']));
  return text === undefined ? undefined : () => text;
}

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

/** A text that an extension or `helpers.message()` put in the place of Joi's. */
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
    // Messages are written as text, never as HTML.
    prefs: { ...report.prefs, errors: { ...report.prefs.errors, escapeHtml: false } },
  }).toString();
}

/** The values behind the references in a context, so that a message can state them. */
function resolved({ code, local, value, state, prefs, placement }: PlacedReport): Context {
  const resolve = (item: unknown): unknown =>
    isResolvable(item) ? item.resolve(value, state, prefs, null, { in: true }) : item;
  const values: Context = {};
  for (const key of ['limit', 'multiple']) if (key in local) values[key] = resolve(local[key]);
  if (code.startsWith('date.') && isRef(local['limit'])) {
    values['limit'] = values['limit'] === 'now' ? 'now' : new Date(values['limit'] as string);
  }
  // A value that must be repeated is often a password.
  if (Array.isArray(local['valids']) && !placement?.names['refLabel']) {
    values['valids'] = local['valids'].flatMap(resolve);
  }
  return values;
}
