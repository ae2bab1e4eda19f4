import { coalesced } from '../common/coalesced';
import { NONE, remember } from '../common/collections';
import type { Field } from '../common/field';
import type { ExternalRule, Report } from '../schema/joi-internals';
import {
  walkExternals,
  rootInputOf,
  type Answer,
  type ExternalInput,
} from '../schema/rules/external-inputs';
import type { Outcome } from '../schema/run/runner';
import type { Visit } from '../schema/visit';
import { ExternalCheck } from './external-check';

/**
 * While more than this many `external()` calls are pending, their results are collected and applied
 * together every `BATCH_MS` milliseconds, instead of one by one.
 */
const MANY = 100;
const BATCH_MS = 30;

/**
 * Runs the `external()` rules of one form. A rule is not called again while its value is unchanged.
 * A group's rules are called only after all the controls in the group have passed.
 */
export class ExternalChecks {
  /**
   * The async checks for the form's current values, whether they are still running or have
   * finished.
   */
  current: ExternalCheck[] = [];
  /**
   * The async checks of each control. A disabled control keeps its finished checks here, so that
   * enabling the control again sends no new request.
   */
  private checks = new Map<Field, ExternalCheck[]>();
  private outcome: Outcome | undefined;
  private waiting = 0;
  /** An index for looking up a value's async check. It is built on first use. */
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

  /**
   * Updates the list of `external()` calls after a validation. It keeps the calls whose data is
   * unchanged, adds new ones without starting them, and cancels the rest.
   */
  update(outcome: Outcome | undefined): void {
    const previous = this.checks;
    this.outcome = outcome;
    if (!previous.size && !outcome?.visit.hasExternalsToRun) return;
    this.checks = new Map();
    this.current = [];
    this.byVisit = undefined;
    if (outcome) {
      walkExternals(rootInputOf(outcome.visit), (input) => {
        const check = this.take(previous, input, outcome);
        remember(this.checks, input.shownOn.field, (): ExternalCheck[] => []).push(check);
        this.current.push(check);
        return check.answer;
      });
    }
    for (const [field, left] of previous) {
      for (const check of left) check.cancel();
      // Keep the finished results of a disabled control. An app may disable its form while it
      // saves, and enabling the form again should not repeat the requests.
      const answered = left.filter(({ answer }) => answer);
      if (outcome && field.disabled && field.visit) this.checks.set(field, answered);
    }
    this.waiting = this.current.filter(({ answer }) => !answer).length;
  }

  answerTo({ visit }: ExternalInput): Answer | undefined {
    this.byVisit ??= new Map(this.current.map((check) => [check.input.visit, check]));
    return this.byVisit.get(visit)?.answer;
  }

  /**
   * Starts the `external()` calls that `update` has added. This is a separate step, so that no
   * request is sent for an intermediate value during a `patchValue`.
   */
  start(debounce = this.debounce): void {
    for (const check of this.waiting ? this.current : NONE) check.start(debounce);
  }

  /** Forgets the `external()` calls that threw, so that the next validation tries them again. */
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
      pending: current.filter(({ answer }) => !answer).map(({ input }) => input.shownOn.field),
    };
  }

  private take(
    previous: Map<Field, ExternalCheck[]>,
    input: ExternalInput,
    outcome: Outcome,
  ): ExternalCheck {
    const candidates = previous.get(input.shownOn.field) ?? [];
    const index = candidates.findIndex((check) => check.reuseFor(input, outcome));
    if (index >= 0) return candidates.splice(index, 1)[0];
    return new ExternalCheck(input, outcome, () => this.onAnswer());
  }

  /**
   * Called when an `external()` rule has finished, to show its result on the form. Each update of
   * the form goes through all the rules. So while many rules are pending, we update the form in
   * batches, to avoid quadratic time.
   */
  private onAnswer(): void {
    if (--this.waiting > MANY) this.timer ??= setTimeout(this.takeIn, BATCH_MS);
    else this.takeIn();
  }
}
