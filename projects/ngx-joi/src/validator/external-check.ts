import { NONE, remember, sameItems } from '../common/collections';
import type { Field } from '../common/field';
import { snapshotOf, type Snapshot } from '../common/snapshot';
import type { ExternalRule, Report } from '../schema/joi-internals';
import { copy } from '../schema/reuse/copies';
import { placeAnswer, rulesOf, runExternals, type Surroundings } from '../schema/rules/externals';
import type { Answer, ExternalInput } from '../schema/rules/external-inputs';
import type { Outcome } from '../schema/run/runner';

type Read = (input: ExternalInput, outcome: Outcome) => unknown;

/**
 * Runs the async `external()` rules for one field, and holds their result. The result stays valid
 * until the field's value changes, or until other data that the rules have read changes, such as
 * Joi's `context`.
 */
export class ExternalCheck {
  rules: ExternalRule[];
  answer: Answer | undefined;
  private readonly content: Snapshot;
  private readonly readings = new Map<string, { read: Read; content: Snapshot }>();
  private stage: 'new' | 'started' | 'dropped' = 'new';
  private timer: ReturnType<typeof setTimeout> | undefined;
  private placed: Partial<Record<'errors' | 'warnings', Report[]>> = {};

  constructor(
    public input: ExternalInput,
    private outcome: Outcome,
    private readonly onAnswer: () => void,
  ) {
    this.rules = rulesOf(input.visit);
    this.content = contentOf(input);
  }

  /**
   * Returns `true` if this check's result is still valid for a new validation. That is so if the
   * rules and all the data that they read are unchanged. The check then adopts the new arguments.
   */
  reuseFor(input: ExternalInput, outcome: Outcome): boolean {
    const isSame =
      (input.visit === this.input.visit && input.value === this.input.value) ||
      (sameItems(this.rules, rulesOf(input.visit)) && sameItems(this.content, contentOf(input)));
    if (!isSame) return false;
    for (const { read, content } of this.readings.values()) {
      if (!sameItems(content, snapshotOf(read(input, outcome)))) return false;
    }
    if (input.shownOn !== this.input.shownOn) this.placed = {};
    this.input = input;
    this.outcome = outcome;
    return true;
  }

  /**
   * Calls the rules after `delay` milliseconds. Calling this again does not restart the timer, but
   * `start(0)` skips the rest of the wait.
   */
  start(delay: number): void {
    if (this.stage !== 'new') return;
    if (delay) {
      this.timer ??= setTimeout(() => this.start(0), delay);
      return;
    }
    clearTimeout(this.timer);
    this.stage = 'started';
    void runExternals(this.input, this.outcome.state, this.surroundings()).then((answer) => {
      if (this.stage === 'dropped') return;
      this.answer = answer;
      this.onAnswer();
    });
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.stage = 'dropped';
  }

  reports(list: 'errors' | 'warnings'): readonly Report[] {
    const { answer, input } = this;
    if (!answer?.[list].length) return NONE;
    return (this.placed[list] ??= placeAnswer(answer[list], answer, input.shownOn));
  }

  /**
   * Builds the getters behind `helpers.prefs.context`, `helpers.original` and
   * `helpers.state.ancestors`. They record what an `external()` rule reads, so that the rule is
   * called again when that data changes.
   */
  private surroundings(): Surroundings {
    const track = (name: string, read: Read, field?: Field): unknown => {
      const value = read(this.input, this.outcome);
      remember(this.readings, name, () => ({ read, content: snapshotOf(value) }));
      return copy(value, field);
    };
    const fieldAt = (depth: number, key: string | symbol): Field | undefined => {
      const { field, rest } = this.input.visit;
      let ancestor = depth < rest.length || typeof key === 'symbol' ? undefined : field;
      for (let up = rest.length; up <= depth; up++) ancestor = ancestor?.parent;
      return ancestor?.child(key as string);
    };
    const viewOf = (ancestor: unknown, depth: number): object => {
      const from = ({ ancestors }: ExternalInput): object => Object(ancestors[depth]) as object;
      const get = (key: string | symbol): unknown =>
        track(
          `${depth}.${String(key)}`,
          (input) => Reflect.get(from(input), key),
          fieldAt(depth, key),
        );
      return new Proxy(Array.isArray(ancestor) ? [] : {}, {
        get: (_, key) => get(key),
        has: (_, key) => {
          get(key);
          return key in from(this.input);
        },
        ownKeys: () => track(`${depth}`, (input) => Reflect.ownKeys(from(input))) as string[],
        getOwnPropertyDescriptor: (_, key) => {
          const descriptor = Reflect.getOwnPropertyDescriptor(from(this.input), key);
          const value = get(key);
          return descriptor && { ...descriptor, value };
        },
      });
    };
    return {
      context: () => track('context', (_, { prefs }) => prefs.context),
      original: () => track('original', ({ visit }) => visit.validated),
      ancestors: () => this.input.ancestors.map(viewOf),
    };
  }
}

/**
 * Takes a snapshot of the value that `external()` rules will get, to detect when the value changes.
 *
 * A `custom()` rule may turn typed text into a class instance, such as a `URL`, which is a new
 * object in each validation. For such a value we compare its string form and the typed text.
 */
function contentOf({ value, shownOn }: ExternalInput): Snapshot {
  let hasInstance = false;
  const content = snapshotOf(value, (instance) => {
    hasInstance = true;
    const parts = [instance, ...snapshotOf({ ...instance }, textOf)];
    return parts.map(textOf).join();
  });
  return hasInstance ? [...content, ...snapshotOf(shownOn.validated)] : content;
}

function textOf(value: unknown): string {
  try {
    return String(value);
  } catch {
    // `String()` can throw. For example, `Joi.object()` makes a broken copy of a `Date`, which has
    // the prototype of `Date` but is not a real date.
    return '';
  }
}
