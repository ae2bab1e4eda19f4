import { NONE, remember, sameItems } from '../common/collections';
import type { Field } from '../common/field';
import { snapshotOf, type Snapshot } from '../common/snapshot';
import type { ExternalRule, Report } from '../schema/joi-internals';
import { copy } from '../schema/reuse/copies';
import { placeAnswer, rulesOf, runExternals, type Surroundings } from '../schema/rules/externals';
import type { Answer, Question } from '../schema/rules/questions';
import type { Outcome } from '../schema/run/runner';

type Read = (question: Question, outcome: Outcome) => unknown;

/**
 * One call of the `external()` rules for one value. Its result is reused until that value changes,
 * or until something else that the rules have read changes, such as the context.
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
    public question: Question,
    private outcome: Outcome,
    private readonly onAnswer: () => void,
  ) {
    this.rules = rulesOf(question.visit);
    this.content = contentOf(question);
  }

  /**
   * Checks whether a new validation can reuse this `external()` call instead of calling the rules
   * again. It can if the rules, the value and any other data that the rules read are unchanged. In
   * that case, stores the new arguments and returns `true`.
   */
  takesOver(question: Question, outcome: Outcome): boolean {
    const isSame =
      (question.visit === this.question.visit && question.value === this.question.value) ||
      (sameItems(this.rules, rulesOf(question.visit)) &&
        sameItems(this.content, contentOf(question)));
    if (!isSame) return false;
    for (const { read, content } of this.readings.values()) {
      if (!sameItems(content, snapshotOf(read(question, outcome)))) return false;
    }
    if (question.home !== this.question.home) this.placed = {};
    this.question = question;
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
    void runExternals(this.question, this.outcome.state, this.surroundings()).then((answer) => {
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
    const { answer, question } = this;
    if (!answer?.[list].length) return NONE;
    return (this.placed[list] ??= placeAnswer(answer[list], answer, question.home));
  }

  /**
   * Builds the getters behind `helpers.prefs.context`, `helpers.original` and
   * `helpers.state.ancestors`. They record what an `external()` rule reads, so that the rule is
   * called again when that data changes.
   */
  private surroundings(): Surroundings {
    const track = (name: string, read: Read, field?: Field): unknown => {
      const value = read(this.question, this.outcome);
      remember(this.readings, name, () => ({ read, content: snapshotOf(value) }));
      return copy(value, field);
    };
    const fieldAt = (depth: number, key: string | symbol): Field | undefined => {
      const { field, rest } = this.question.visit;
      let ancestor = depth < rest.length || typeof key === 'symbol' ? undefined : field;
      for (let up = rest.length; up <= depth; up++) ancestor = ancestor?.parent;
      return ancestor?.child(key as string);
    };
    const viewOf = (ancestor: unknown, depth: number): object => {
      const from = ({ ancestors }: Question): object => Object(ancestors[depth]) as object;
      const get = (key: string | symbol): unknown =>
        track(
          `${depth}.${String(key)}`,
          (question) => Reflect.get(from(question), key),
          fieldAt(depth, key),
        );
      return new Proxy(Array.isArray(ancestor) ? [] : {}, {
        get: (_, key) => get(key),
        has: (_, key) => {
          get(key);
          return key in from(this.question);
        },
        ownKeys: () => track(`${depth}`, (question) => Reflect.ownKeys(from(question))) as string[],
        getOwnPropertyDescriptor: (_, key) => {
          const descriptor = Reflect.getOwnPropertyDescriptor(from(this.question), key);
          const value = get(key);
          return descriptor && { ...descriptor, value };
        },
      });
    };
    return {
      context: () => track('context', (_, { prefs }) => prefs.context),
      original: () => track('original', ({ visit }) => visit.validated),
      ancestors: () => this.question.ancestors.map(viewOf),
    };
  }
}

/**
 * Takes a snapshot of the value that `external()` rules will get, to detect when the value changes.
 *
 * Class instances cannot be compared by identity, because a `custom()` rule may create a new one,
 * such as a `URL`, in each validation. So the snapshot records the instance's string form and the
 * input that it was made from.
 */
function contentOf({ value, home }: Question): Snapshot {
  let hasInstance = false;
  const content = snapshotOf(value, (instance) => {
    hasInstance = true;
    const parts = [instance, ...snapshotOf({ ...instance }, textOf)];
    return parts.map(textOf).join();
  });
  return hasInstance ? [...content, ...snapshotOf(home.validated)] : content;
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
