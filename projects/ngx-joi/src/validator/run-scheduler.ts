import { coalesced } from '../common/coalesced';
import type { FieldTree } from '../controls/field-tree';

/**
 * In one call such as `patchValue`, at most this many subscribed controls get a run of their own
 * before they emit. A run for each of them would take quadratic time.
 */
const MOST_EARLY_RUNS = 100;
/**
 * Angular updates the form silently for each input that it renders. After this many such updates
 * without a change, we assume a render and validate only once, at its end.
 */
const MOST_IDLE_RUNS = 25;

/**
 * Why the schema runs: `'edit'` if something has changed, or `'request'` if the app validates an
 * unchanged form.
 */
export type Cause = 'edit' | 'request';

/**
 * Decides when the schema runs. Angular validates a control, lets it emit, and then does the same
 * for each ancestor. A validator cannot tell whether that will reach the host, because the call may
 * have `onlySelf`. So after a descendant's change a run is owed, and it happens in a microtask if
 * the host has not been validated by then.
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

  /** @param catchUp Runs the schema. It is called in a microtask, if a run is still owed then. */
  constructor(private readonly catchUp: () => void) {}

  /**
   * Call this when a descendant has changed or emitted. A run is then owed until the host is
   * validated.
   */
  expectHost(): void {
    this.isOwed = true;
    this.schedule();
  }

  /**
   * Whether the schema may run before a subscribed descendant emits. The first such run in a call
   * is always allowed.
   */
  allowsEarlyRun(hasChanged: boolean): boolean {
    return (hasChanged || !this.earlyRuns) && this.earlyRuns++ <= MOST_EARLY_RUNS;
  }

  /**
   * Call this when Angular validates the host. No run is owed after that, unless this one is
   * skipped during a render.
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
