import { signal, untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { remember } from '../common/collections';

/** One submit's place in the queue. */
export interface Turn {
  /** Whether another record has been loaded, so that the server's answer no longer concerns the form. */
  readonly isAbandoned: () => boolean;
  /** Lets the next submit start. Calling it again does nothing. */
  readonly end: () => void;
}

/** A submit, as the queue sees it. */
export interface QueuedSubmit {
  readonly isQuiet: boolean;
  /** True for `save`. Such a submit is abandoned when the form loads another record. */
  readonly isForRecord: boolean;
  readonly run: (turn: Turn) => Promise<boolean>;
}

interface Waiting {
  submit: QueuedSubmit;
  /** The calls that this submit stands for. They all get its result. */
  readonly callers: { resolve: (result: boolean) => void; reject: (reason: unknown) => void }[];
}

const queues = /* @__PURE__ */ new WeakMap<AbstractControl, SubmitQueue>();

export function submitQueueOf(control: AbstractControl): SubmitQueue {
  return remember(queues, control, () => new SubmitQueue());
}

export function existingSubmitQueueOf(control: AbstractControl): SubmitQueue | undefined {
  return queues.get(control);
}

/**
 * Lets one submit of a control run at a time. While one is under way:
 *
 * - A quiet submit waits. Several quiet submits become one, with the latest action.
 * - A normal submit waits if all the others are quiet. Otherwise it is a double click, and gives `false`.
 */
export class SubmitQueue {
  readonly isUnderWay = signal(false);
  private current: QueuedSubmit | undefined;
  private waiting: Waiting[] = [];

  add(submit: QueuedSubmit): Promise<boolean> {
    if (!this.current) return this.start(submit);

    const sameKind = this.waiting.find((each) => each.submit.isQuiet === submit.isQuiet);
    if (!submit.isQuiet && (sameKind || !this.current.isQuiet)) return Promise.resolve(false);
    const entry = sameKind ?? { submit, callers: [] };
    entry.submit = submit;
    if (!sameKind) this.waiting.push(entry);
    return new Promise((resolve, reject) => entry.callers.push({ resolve, reject }));
  }

  /** Call this when the form gives up its record. Waiting saves give `false`, and a new one can start at once. */
  abandonSaves(): void {
    const dropped = this.waiting.filter(({ submit }) => submit.isForRecord);
    this.waiting = this.waiting.filter(({ submit }) => !submit.isForRecord);
    for (const { resolve } of dropped.flatMap(({ callers }) => callers)) resolve(false);
    if (!this.current?.isForRecord) return;

    this.setCurrent(undefined);
    // The caller is about to write the new record. A waiting `joiSubmit` must not run before that.
    if (this.waiting.length) queueMicrotask(() => this.current ?? this.startNext());
  }

  private start(submit: QueuedSubmit): Promise<boolean> {
    this.setCurrent(submit);
    return submit.run({
      isAbandoned: () => this.current !== submit,
      end: () => {
        if (this.current === submit) this.startNext();
      },
    });
  }

  private startNext(): void {
    const next = this.waiting.shift();
    if (!next) return this.setCurrent(undefined);
    const result = this.start(next.submit);
    for (const { resolve, reject } of next.callers) result.then(resolve, reject);
  }

  private setCurrent(submit: QueuedSubmit | undefined): void {
    this.current = submit;
    untracked(() => this.isUnderWay.set(!!submit));
  }
}
