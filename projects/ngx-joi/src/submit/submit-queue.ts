import { signal, untracked } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { remember } from '../common/collections';

/** The handle that the queue gives to a submit when it starts running. */
export interface Turn {
  /**
   * Whether the form has loaded a different record since this submit started. If so, the server's
   * response is about the old record and must be ignored.
   */
  readonly isAbandoned: () => boolean;
  /** Lets the next submit start. Calling it again does nothing. */
  readonly end: () => void;
}

/** A call to `joiSubmit` or `save` that is running or waiting to run. */
export interface QueuedSubmit {
  readonly isQuiet: boolean;
  /** True for `save`. Such a submit is abandoned when the form loads another record. */
  readonly isForRecord: boolean;
  readonly run: (turn: Turn) => Promise<boolean>;
}

interface Waiting {
  submit: QueuedSubmit;
  /**
   * The callers that are waiting for this submit's result. There can be several, because waiting
   * autosaves are merged into one submit.
   */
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
 * Lets only one submit of a control run at a time. A new submit during a running one is handled
 * like this:
 *
 * - An autosave (`quiet: true`) waits for its turn. Of several waiting autosaves, only the latest
 *   is sent.
 * - A click on Save during an autosave waits for its turn too.
 * - A second click on Save, before the first has finished, is ignored and resolves to `false`.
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

  /**
   * Abandons the running and waiting `save` calls, for example because the form is loading another
   * record. The waiting calls resolve to `false`, and a new save can start at once.
   */
  abandonSaves(): void {
    const dropped = this.waiting.filter(({ submit }) => submit.isForRecord);
    this.waiting = this.waiting.filter(({ submit }) => !submit.isForRecord);
    for (const { resolve } of dropped.flatMap(({ callers }) => callers)) resolve(false);
    if (!this.current?.isForRecord) return;

    this.setCurrent(undefined);
    // `load` calls this method before it fills the form. Wait for a microtask, so that a queued
    // `joiSubmit` does not start until the form has its new values.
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
