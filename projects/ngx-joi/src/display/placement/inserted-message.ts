import { effect, type EffectRef, type Injector } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { NONE, sameItems } from '../../common/collections';
import type { JoiIssue } from '../../common/issue';
import { viewOf, type Message } from '../fields/control-view';
import { ShownIssues } from '../text/shown-issues';
import { writeText } from '../text/write-text';
import type { Line } from './layout';
import type { Place } from './place-of';

/** Out of the flow but not hidden: a screen reader announces only a region that was already there. */
export const AT_REST = 'position:absolute;width:0;margin:0';

/** The field that a message is for, or the form for a group that has no element. */
export interface Holder {
  readonly element: Element;
  readonly injector: Injector;
  readonly control?: AbstractControl;
}

/** A message element that `joiForm` makes for one control. */
export class InsertedMessage implements Message {
  readonly severity = 'error';
  /** The widget that it is for, the place that the markup gives, and the one that the layout does. */
  under!: Element;
  start!: Place;
  place!: Place & { line?: Line };
  /** As they were when it was last placed, and when it was last moved. */
  facts: readonly unknown[] = NONE;
  neighbours: readonly unknown[] = NONE;
  /** Leaves its neighbour to the page's own styles again. */
  restore: (() => void) | undefined;
  private readonly shown: ShownIssues;
  private isSilenced = false;
  private issues: readonly JoiIssue[] = NONE;
  private lines: readonly Element[] = NONE;
  private readonly unlist: () => void;
  private readonly updating: EffectRef | undefined;

  constructor(
    private readonly control: AbstractControl,
    readonly holder: Holder,
    readonly element: HTMLElement,
  ) {
    const { injector } = holder;
    this.shown = new ShownIssues('error', injector);
    viewOf(control).retain();
    this.unlist = viewOf(control).addMessage(this);
    if (holder.control) return;
    this.updating = effect(() => this.update(), { injector, manualCleanup: true });
  }

  update(): void {
    const { control, issues: before } = this;
    const { changes } = viewOf(control);
    changes.track();
    this.issues = this.isSilenced ? NONE : this.shown.read(control);
    if (!before.length !== !this.issues.length) changes.notify();
    if (before !== this.issues) this.draw();
  }

  showing(): readonly Element[] {
    viewOf(this.control).changes.track();
    return this.issues.length ? [this.element] : NONE;
  }

  /** For while something of the app's says the same. */
  silence(isSilenced: boolean): void {
    if (isSilenced !== this.isSilenced) viewOf(this.control).changes.notify();
    this.isSilenced = isSilenced;
  }

  /** For the form's own message: more to show below its text. */
  setLines(lines: readonly Element[]): void {
    if (sameItems(lines, this.lines)) return;
    for (const line of this.lines) if (!lines.includes(line)) line.remove();
    this.lines = lines;
    this.draw();
  }

  destroy(): void {
    this.updating?.destroy();
    viewOf(this.control).release();
    this.unlist();
    this.leave();
  }

  leave(): void {
    this.restore?.();
    this.restore = undefined;
    this.element.remove();
  }

  private draw(): void {
    const { element, lines, issues } = this;
    const isEmpty = !issues.length && !lines.length;
    if (isEmpty !== !element.firstChild) element.style.cssText = isEmpty ? AT_REST : '';
    if (!lines.length) {
      writeText(element, issues);
      return;
    }
    // A link that has the focus must stay where it is.
    if (element.firstChild?.nodeType !== 3) element.prepend('');
    const text = element.firstChild as Text;
    if (text.data !== (issues[0]?.message ?? '')) text.data = issues[0]?.message ?? '';
    let last: ChildNode = text;
    for (const line of lines) {
      if (last.nextSibling !== line) last.after(line);
      last = line;
    }
  }
}
