import { coalesced } from '../common/coalesced';
import type { FieldTree } from '../controls/field-tree';

/** So many controls of one call are validated before they emit. A run for each would be quadratic. */
const MOST_EARLY_RUNS = 100;
/** So many silent updates from below in one task, with nothing changed, are taken for a render. */
const MOST_IDLE_RUNS = 25;

/** Why a validator runs: something has changed, or the app asks for a verdict with nothing changed. */
export type Cause = 'edit' | 'request';

/**
 * Decides when a validator runs. Angular validates a control, lets it emit, and then does the same
 * for each ancestor. It tells no validator whether the call will reach the host, or why it was made.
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

  /** @param catchUp Called in a microtask, if a run is still owed then. */
  constructor(private readonly catchUp: () => void) {}

  /** A child has changed or emitted. With `onlySelf`, the host will not hear of it. */
  expectHost(): void {
    this.isOwed = true;
    this.schedule();
  }

  /** Whether to run for the sake of a child's subscribers. The first run of a call is never skipped. */
  allowsEarlyRun(hasChanged: boolean): boolean {
    return (hasChanged || !this.earlyRuns) && this.earlyRuns++ <= MOST_EARLY_RUNS;
  }

  /** Angular is validating the host. That pays what is owed, unless the run is put off for a render. */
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
