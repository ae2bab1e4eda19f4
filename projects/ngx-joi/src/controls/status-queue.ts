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
 * The state of a control before we changed its errors: `[status, own errors, errors.joi]`. The
 * control emits `statusChanges` only if its new state differs.
 */
type Known = [FormControlStatus, readonly JoiIssue[], readonly JoiIssue[]];

/**
 * Collects the controls whose errors we have changed, and makes them emit `statusChanges` at the
 * end of the app's call, such as `setValue`. Waiting until then avoids emitting intermediate
 * statuses. If the call had `emitEvent: false`, the controls do not emit at all.
 */
export class StatusQueue {
  /**
   * True from the moment that a child control emits until the form itself emits, as during a normal
   * `setValue`. With `emitEvent: false` nothing emits, so this stays false. That is how we detect
   * the option, which Angular does not pass to validators.
   */
  isOpen = false;
  private readonly known = new Map<Emitter, Known>();

  constructor(private readonly onFlush: () => void) {}

  get size(): number {
    return this.known.size;
  }

  /**
   * Queues a control to emit `statusChanges`. Call this before changing the control's errors: it
   * records the old errors, and `flush` emits only if the errors or the status then differ.
   */
  add(state: Emitter): void {
    if (state.isHeard && !this.known.has(state)) this.known.set(state, knownOf(state));
  }

  /**
   * Removes a control from the queue. Call this when the control has just emitted `statusChanges`
   * through Angular, so that it does not emit twice.
   */
  delete(state: Emitter): void {
    this.known.delete(state);
  }

  /** Discards the queued emissions if they come from an update with `emitEvent: false`. */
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
    // Set `isOpen` to protect the queue while we emit. A subscriber may update a control with
    // `emitEvent: false`, which empties the queue unless `isOpen` is set.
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
