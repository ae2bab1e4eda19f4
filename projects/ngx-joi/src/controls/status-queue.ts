import type { AbstractControl, FormControlStatus } from '@angular/forms';
import { NONE } from '../common/collections';
import type { JoiIssue } from '../common/issue';
import { emitStatus } from '../workarounds/update-alone';
import type { ControlErrors } from './control-errors';
import { depthOf, type Upcoming } from './traversal';

interface Emitter {
  readonly control: AbstractControl;
  readonly errors: ControlErrors;
  readonly hasListeners: boolean;
}

/** A control's status and errors at one moment. */
interface ErrorState {
  readonly status: FormControlStatus;
  readonly ownErrors: readonly JoiIssue[];
  readonly allErrors: readonly JoiIssue[];
}

/**
 * Collects the controls whose errors we have changed, and makes them emit `statusChanges` at the
 * end of the app's call, such as `setValue`. Waiting until then avoids emitting intermediate
 * statuses. If the call had `emitEvent: false`, the controls do not emit at all.
 */
export class StatusQueue {
  /**
   * Whether the app's current call, such as `setValue`, has events switched on. Angular does not
   * pass `emitEvent` to validators, so we assume `false` until we see a control emit.
   */
  areEventsOn = false;
  private readonly oldStates = new Map<Emitter, ErrorState>();

  constructor(private readonly onFlush: () => void) {}

  get size(): number {
    return this.oldStates.size;
  }

  /**
   * Queues a control to emit `statusChanges`. Call this before changing the control's errors: it
   * records the old errors, and `flush` emits only if the errors or the status then differ.
   */
  add(state: Emitter): void {
    if (state.hasListeners && !this.oldStates.has(state)) {
      this.oldStates.set(state, errorStateOf(state));
    }
  }

  /**
   * Removes a control from the queue. Call this when the control has just emitted `statusChanges`
   * through Angular, so that it does not emit twice.
   */
  delete(state: Emitter): void {
    this.oldStates.delete(state);
  }

  /** Cancels the queued `statusChanges` events if the app's current call has `emitEvent: false`. */
  clearIfEventsAreOff(): void {
    if (!this.areEventsOn && this.oldStates.size) this.oldStates.clear();
  }

  noteEventsAreOn(): void {
    this.clearIfEventsAreOff();
    this.areEventsOn = true;
  }

  /**
   * Makes each queued control emit if its status or messages have changed. Children emit before
   * their parents.
   */
  flush(upcoming: Upcoming = NONE): void {
    const { oldStates } = this;
    const deepestFirst = [...oldStates.keys()].sort(
      (a, b) => depthOf(b.control) - depthOf(a.control),
    );
    // We normally discard the queue when the app makes a change with `emitEvent: false`. A subscriber
    // may make such a change during this loop, so set a flag that protects the rest of the queue.
    this.areEventsOn = true;
    for (const state of deepestFirst) {
      const before = oldStates.get(state);
      oldStates.delete(state);
      const isDue = before && !isSame(before, errorStateOf(state));
      if (isDue && !upcoming.includes(state.control)) emitStatus(state.control);
    }
    this.areEventsOn = false;
    this.onFlush();
  }
}

function errorStateOf({ control, errors }: Emitter): ErrorState {
  const all: unknown = control.errors?.['joi'];
  const allErrors = Array.isArray(all) ? all : NONE;
  return { status: control.status, ownErrors: errors.issues, allErrors };
}

function isSame(a: ErrorState, b: ErrorState): boolean {
  return (
    a.status === b.status &&
    haveSameMessages(a.ownErrors, b.ownErrors) &&
    haveSameMessages(a.allErrors, b.allErrors)
  );
}

function haveSameMessages(a: readonly JoiIssue[], b: readonly JoiIssue[]): boolean {
  return (
    a.length === b.length &&
    a.every(({ type, message }, i) => type === b[i].type && message === b[i].message)
  );
}
