import { coalesced } from '../common/coalesced';
import type { FieldTree } from '../controls/field-tree';

/**
 * Before a control emits to the app's subscribers, the schema runs so that they see current errors.
 * One call such as `patchValue` can make every control emit, which would take quadratic time. So
 * this limits the number of such validations in one call.
 */
const MOST_EARLY_RUNS = 100;
/**
 * Angular validates the form once for each input that it renders. After this many validations in a
 * row with no change and no event, we assume that Angular is rendering. We then skip the rest, and
 * run the schema once in a microtask.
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
   * Call this when a control has changed or emitted. Schedules a microtask that runs the schema,
   * unless Angular validates the control that has `joiValidator` first.
   */
  expectHost(): void {
    this.isOwed = true;
    this.schedule();
  }

  /**
   * Whether to run the schema now, before a control emits to the app's subscribers. The first time
   * in an update is always allowed. Later ones need a change, and are limited to `MOST_EARLY_RUNS`.
   */
  allowsEarlyRun(hasChanged: boolean): boolean {
    return (hasChanged || !this.earlyRuns) && this.earlyRuns++ <= MOST_EARLY_RUNS;
  }

  /**
   * Call this when Angular validates the control that has `joiValidator`. It cancels the validation
   * that was scheduled for a microtask. While Angular is rendering many inputs, it schedules one
   * instead.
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
