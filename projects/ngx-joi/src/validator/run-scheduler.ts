import { coalesced } from '../common/coalesced';
import type { FieldTree } from '../controls/field-tree';

/**
 * The maximum number of extra validations during one call such as `patchValue`. We validate the
 * form before each control emits, so that the app's subscribers see current errors. Without a
 * limit, patching every control of a large form would take quadratic time.
 */
const MOST_EARLY_RUNS = 100;
/**
 * To render 1,000 inputs, Angular validates the form 1,000 times, although no value changes. After
 * this many such validations in a row, we stop running Joi for each of them. Joi then runs once, in
 * a microtask.
 */
const MOST_IDLE_RUNS = 25;

/**
 * Why the schema runs: `'edit'` if something has changed, or `'request'` if the app validates an
 * unchanged form.
 */
export type Cause = 'edit' | 'request';

/**
 * Makes sure that the schema runs after every change, without running it more often than needed.
 *
 * When a control changes, Angular normally validates each ancestor, up to the one that has
 * `joiValidator` (the host). It does not if the app passed `onlySelf`, and a validator cannot see
 * that option. So each change schedules a microtask, which runs the schema if Angular has not
 * validated the host by then.
 */
export class RunScheduler {
  private earlyRuns = 0;
  private idleRuns = 0;
  private isOwed = false;
  private readonly schedule = coalesced(() => {
    const { isOwed } = this;
    this.isOwed = false;
    this.earlyRuns = this.idleRuns = 0;
    if (isOwed) this.catchUp();
  });

  /**
   * @param catchUp Runs the schema. It is called in a microtask if Angular has not validated the
   * form since the last change.
   */
  constructor(private readonly catchUp: () => void) {}

  /**
   * Call this when a control has changed or emitted. Angular normally validates the whole form
   * next. In case it does not, as with `onlySelf`, this schedules a validation for a microtask.
   */
  expectHost(): void {
    this.isOwed = true;
    this.schedule();
  }

  /**
   * Whether to validate the form now, before a control emits to the app's subscribers. The first
   * control to emit during a call such as `patchValue` always gets a validation. Later controls get
   * one only if a value has changed, up to `MOST_EARLY_RUNS` times.
   */
  allowsEarlyRun(hasChanged: boolean): boolean {
    return (hasChanged || !this.earlyRuns) && this.earlyRuns++ <= MOST_EARLY_RUNS;
  }

  /**
   * Call this when Angular validates the form, to decide whether the schema runs now or later.
   *
   * Normally the schema runs now, and the validation that is waiting in a microtask is cancelled.
   * But while Angular renders, say, 500 inputs, it validates the unchanged form 500 times. After
   * `MOST_IDLE_RUNS` of those calls we skip the rest, and run the schema once in the microtask.
   */
  noteHostUpdate({ changes, queue }: FieldTree): void {
    const isIdle = changes.isUpdatedBelow && !changes.hasChanged && !queue.isOpen;
    this.earlyRuns = 0;
    this.idleRuns = isIdle ? this.idleRuns + 1 : 0;
    this.isOwed = this.idleRuns > MOST_IDLE_RUNS;
    if (isIdle) this.schedule();
  }

  causeOfUpdate({ changes }: FieldTree): Cause | 'render' {
    if (this.idleRuns > MOST_IDLE_RUNS) return 'render';
    return changes.isUpdatedBelow || changes.hasChanged ? 'edit' : 'request';
  }
}
