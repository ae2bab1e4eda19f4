import { NONE } from '../../common/collections';
import type { Result } from '../joi-internals';
import { scopeWithin } from '../reuse/cache';
import { isSelfContained } from '../reuse/reach';
import type { Call, Target, Visit } from '../visit';

export const UNDER_WAY: Result = { value: undefined, errors: null };

/**
 * A `Visit` records how Joi has validated one value. This class creates a `Visit` that has no result
 * yet.
 *
 * This is a class only for speed. V8 allocates object literals more slowly once it has seen that
 * they stay in memory for long, as these cached objects do.
 */
export class NewVisit implements Visit {
  // Keep the most often read members first. They then lie close together in memory, which speeds up
  // large forms.
  cachedInScope = undefined;
  readonly source;
  readonly received;
  key;
  result = UNDER_WAY;
  concernsParent = false;
  absent;
  readonly isSelfContained;
  readonly field;
  readonly rest;
  readonly schema;
  readonly prefs;
  readonly label;
  readonly nameKey;
  readonly path;
  readonly isBranch;
  children;
  parts = NONE;
  fieldAt = undefined;
  readonly validated;
  readonly isAsLoaded;
  corrected;
  corrections = NONE;
  refusedKeys = undefined;
  required = false;
  failed = false;
  failedItself = false;
  mismatched = false;
  warnings = NONE;
  hasExternalsToRun = false;
  hasRunCustom = false;
  readonly scope;
  mentionsKey = false;

  constructor(call: Call, received: unknown, target: Target, isBranch = false) {
    const { run, source, state, prefs } = call;
    const { field, rest } = target;
    const parent = run.stack.at(-1);
    const overlay = isBranch || rest.length ? undefined : field.overlay;
    const standIn = overlay?.chooseValue(call, field, received);
    this.received = received;
    this.corrected = this.validated = standIn ? standIn.value : received;
    this.absent = this.validated === undefined;
    this.isAsLoaded = !!(standIn?.isRecord || parent?.isAsLoaded);

    this.source = source;
    this.schema = source._generate(this.validated, state, prefs).schema;
    this.prefs = prefs;
    this.isSelfContained = isSelfContained(source);
    const hasScope = field.kind !== 'value' && !rest.length && !this.isAsLoaded;
    this.scope = hasScope ? scopeWithin((parent ?? run).scope, this.schema) : undefined;

    this.field = field;
    this.rest = rest;
    this.label = (this.schema._flags['label'] as string | undefined) ?? target.label;
    this.nameKey = target.nameKey;
    this.path = state.path;
    this.key = state.path.at(-1);
    this.isBranch = isBranch;
    this.children =
      field.kind === 'value' ? (NONE as never) : new Array<Visit>(field.children.length);
  }
}
