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

/** What a control's subscribers know of it. */
type Known = [FormControlStatus, readonly JoiIssue[], readonly JoiIssue[]];

/**
 * The controls under one host whose errors we have changed. They emit their status when the call
 * that caused it is over, so none emits one that it holds in passing, and not at all if it is silent.
 */
export class StatusQueue {
  /** True from the first emission of a call until the host's: a validator is not told `emitEvent`. */
  isOpen = false;
  private readonly known = new Map<Emitter, Known>();

  constructor(private readonly onFlush: () => void) {}

  get size(): number {
    return this.known.size;
  }

  /** Call it before the change. */
  add(state: Emitter): void {
    if (state.isHeard && !this.known.has(state)) this.known.set(state, knownOf(state));
  }

  /** For a control that has emitted by itself. */
  delete(state: Emitter): void {
    this.known.delete(state);
  }

  /** Drops what is left from a call that turned out to be silent. */
  dropSilent(): void {
    if (!this.isOpen && this.known.size) this.known.clear();
  }

  open(): void {
    this.dropSilent();
    this.isOpen = true;
  }

  flush(upcoming: Upcoming = NONE): void {
    const { known } = this;
    const deepestFirst = [...known.keys()].sort((a, b) => depthOf(b.control) - depthOf(a.control));
    // A subscriber's silent call must not empty the queue.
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
