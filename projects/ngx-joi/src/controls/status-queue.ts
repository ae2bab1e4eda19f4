import type { AbstractControl, FormControlStatus } from '@angular/forms';
import { NONE } from '../common/collections';
import type { JoiIssue } from '../common/issue';
import { emitStatus } from '../workarounds/update-alone';
import type { ControlErrors } from './control-errors';
import { depthOf, type Upcoming } from './traversal';

interface Emitter {
  readonly control: AbstractControl;
  readonly errors: ControlErrors;
  readonly isHeard: boolean;
}

/**
 * A control's status and errors from before we changed them, which is what its subscribers saw
 * last.
 */
type Known = [FormControlStatus, readonly JoiIssue[], readonly JoiIssue[]];

/**
 * Collects the controls whose errors we have changed, and makes them emit `statusChanges` when the
 * app's call is over. So no control emits an intermediate status, and none emits after a call with
 * `emitEvent: false`.
 */
export class StatusQueue {
  /**
   * True from the first emission of an update until the host's emission. Angular does not pass
   * `emitEvent` to validators, so this is how we know that the update is not silent.
   */
  isOpen = false;
  private readonly known = new Map<Emitter, Known>();

  constructor(private readonly onFlush: () => void) {}

  get size(): number {
    return this.known.size;
  }

  /** Queues a control. Call this before its errors are changed. */
  add(state: Emitter): void {
    if (state.isHeard && !this.known.has(state)) this.known.set(state, knownOf(state));
  }

  /** Takes a control out of the queue, because Angular has made it emit anyway. */
  delete(state: Emitter): void {
    this.known.delete(state);
  }

  /** Empties the queue if the update that filled it emitted nothing. */
  dropSilent(): void {
    if (!this.isOpen && this.known.size) this.known.clear();
  }

  open(): void {
    this.dropSilent();
    this.isOpen = true;
  }

  /**
   * Makes each queued control emit if its status or messages have changed. Children emit before
   * their parents.
   */
  flush(upcoming: Upcoming = NONE): void {
    const { known } = this;
    const deepestFirst = [...known.keys()].sort((a, b) => depthOf(b.control) - depthOf(a.control));
    // A subscriber may make a call with `emitEvent: false`. While the queue is open, that call does
    // not empty it.
    this.isOpen = true;
    for (const state of deepestFirst) {
      const before = known.get(state);
      known.delete(state);
      const isDue = before && !isSame(before, knownOf(state));
      if (isDue && !upcoming.includes(state.control)) emitStatus(state.control);
    }
    this.isOpen = false;
    this.onFlush();
  }
}

function knownOf({ control, errors }: Emitter): Known {
  const all: unknown = control.errors?.['joi'];
  return [control.status, errors.issues, Array.isArray(all) ? all : NONE];
}

function isSame(a: Known, b: Known): boolean {
  return a[0] === b[0] && readAlike(a[1], b[1]) && readAlike(a[2], b[2]);
}

function readAlike(a: readonly JoiIssue[], b: readonly JoiIssue[]): boolean {
  return (
    a.length === b.length &&
    a.every(({ type, message }, i) => type === b[i].type && message === b[i].message)
  );
}
