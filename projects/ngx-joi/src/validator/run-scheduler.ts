import { coalesced } from '../common/coalesced';
import type { FieldTree } from '../controls/field-tree';

/**
 * The maximum number of extra validations during one call such as `patchValue`. We validate the
 * form before each control emits, so that the app's subscribers see current errors. Without a
 * limit, patching every control of a large form would take quadratic time.
 */
const MOST_EARLY_RUNS = 100;
/**
 * To render a form with 1,000 inputs, Angular validates it 1,000 times, although no value changes.
 * We run Joi for only this many of those validations, and once more at the end.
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
  private isRunNeeded = false;
  private readonly schedule = coalesced(() => {
    const { isRunNeeded } = this;
    this.isRunNeeded = false;
    this.earlyRuns = this.idleRuns = 0;
    if (isRunNeeded) this.catchUp();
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
    this.isRunNeeded = true;
    this.schedule();
  }

  /**
   * Whether we may run Joi once more before a control emits `valueChanges`. The answer is no if
   * nothing has changed since the last such run, or if we have reached `MOST_EARLY_RUNS`.
   */
  allowsEarlyRun(hasChanged: boolean): boolean {
    return (hasChanged || !this.earlyRuns) && this.earlyRuns++ <= MOST_EARLY_RUNS;
  }

  /**
   * Call this when Angular validates the form. It detects that Angular is rendering a large form,
   * which validates the unchanged form once for each input. We then skip Joi, and run it once in a
   * microtask instead.
   */
  noteHostUpdate({ changes, queue }: FieldTree): void {
    const isIdle = changes.isUpdatedBelow && !changes.hasChanged && !queue.areEventsOn;
    this.earlyRuns = 0;
    this.idleRuns = isIdle ? this.idleRuns + 1 : 0;
    this.isRunNeeded = this.idleRuns > MOST_IDLE_RUNS;
    if (isIdle) this.schedule();
  }

  causeOfUpdate({ changes }: FieldTree): Cause | 'render' {
    if (this.idleRuns > MOST_IDLE_RUNS) return 'render';
    return changes.isUpdatedBelow || changes.hasChanged ? 'edit' : 'request';
  }
}
