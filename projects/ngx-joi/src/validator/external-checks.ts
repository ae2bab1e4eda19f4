import { coalesced } from '../common/coalesced';
import { NONE, remember } from '../common/collections';
import type { Field } from '../common/field';
import type { ExternalRule, Report } from '../schema/joi-internals';
import { askAll, rootQuestion, type Answer, type Question } from '../schema/rules/questions';
import type { Outcome } from '../schema/run/runner';
import type { Visit } from '../schema/visit';
import { ExternalCheck } from './external-check';

/** While more checks than this are under way, their answers are taken in together. */
const MANY = 100;
const BATCH_MS = 30;

/** Runs the `external()` rules of one host: once for each value, the inner ones first. */
export class ExternalChecks {
  /** Those that the last run calls for. */
  current: ExternalCheck[] = [];
  /** Also those that are kept for a disabled field. */
  private checks = new Map<Field, ExternalCheck[]>();
  private outcome: Outcome | undefined;
  private waiting = 0;
  /** Finds a check in `current` by its visit. It is made when it is first needed. */
  private byVisit: Map<Visit, ExternalCheck> | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private readonly takeIn = coalesced(() => {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.update(this.outcome);
    this.onAnswers();
  });

  constructor(
    private readonly debounce: number,
    private readonly onAnswers: () => void,
  ) {}

  get size(): number {
    return this.checks.size;
  }

  /** Keeps the checks that a run still calls for, adds its new ones and drops the rest. */
  update(outcome: Outcome | undefined): void {
    const previous = this.checks;
    this.outcome = outcome;
    if (!previous.size && !outcome?.visit.hasExternalsToRun) return;
    this.checks = new Map();
    this.current = [];
    this.byVisit = undefined;
    if (outcome) {
      askAll(rootQuestion(outcome.visit), (question) => {
        const check = this.take(previous, question, outcome);
        remember(this.checks, question.home.field, (): ExternalCheck[] => []).push(check);
        this.current.push(check);
        return check.answer;
      });
    }
    for (const [field, left] of previous) {
      for (const check of left) check.cancel();
      // An app may disable its form while it saves, and should not then have to ask again.
      const answered = left.filter(({ answer }) => answer);
      if (outcome && field.disabled && field.visit) this.checks.set(field, answered);
    }
    this.waiting = this.current.filter(({ answer }) => !answer).length;
  }

  answerTo({ visit }: Question): Answer | undefined {
    this.byVisit ??= new Map(this.current.map((check) => [check.question.visit, check]));
    return this.byVisit.get(visit)?.answer;
  }

  /** Starts the new checks. A run in the middle of a call leaves this to the host's. */
  start(debounce = this.debounce): void {
    for (const check of this.waiting ? this.current : NONE) check.start(debounce);
  }

  /** Has the next update run the rules again that threw. */
  forgetThrows(): void {
    for (const [field, checks] of this.checks) {
      this.checks.set(
        field,
        checks.filter(({ answer }) => !answer?.threw),
      );
    }
  }

  renameRules(successors: Map<ExternalRule, ExternalRule>): void {
    for (const check of [...this.checks.values()].flat()) {
      check.rules = check.rules.map((rule) => successors.get(rule) ?? rule);
    }
  }

  reports(): { errors: Report[]; warnings: Report[]; pending: Field[] } {
    const { current } = this;
    return {
      errors: current.flatMap((check) => check.reports('errors')),
      warnings: current.flatMap((check) => check.reports('warnings')),
      pending: current.filter(({ answer }) => !answer).map(({ question }) => question.home.field),
    };
  }

  private take(
    previous: Map<Field, ExternalCheck[]>,
    question: Question,
    outcome: Outcome,
  ): ExternalCheck {
    const candidates = previous.get(question.home.field) ?? [];
    const index = candidates.findIndex((check) => check.takesOver(question, outcome));
    if (index >= 0) return candidates.splice(index, 1)[0];
    return new ExternalCheck(question, outcome, () => this.onAnswer());
  }

  /** Taking answers in goes through all the checks, so doing it for each would be quadratic. */
  private onAnswer(): void {
    if (--this.waiting > MANY) this.timer ??= setTimeout(this.takeIn, BATCH_MS);
    else this.takeIn();
  }
}
