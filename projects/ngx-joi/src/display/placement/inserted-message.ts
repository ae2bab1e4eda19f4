import { effect, signal, untracked, type Injector } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { NONE, sameItems } from '../../common/collections';
import type { JoiIssue } from '../../common/issue';
import { viewOf } from '../fields/control-view';
import { ShownIssues } from '../text/shown-issues';
import { writeText } from '../text/write-text';
import type { Line } from './layout';
import { INSERTED, type Place } from './place-of';

/** Out of the flow but not hidden: a screen reader announces only a region that was already there. */
export const AT_REST = 'position:absolute;width:0;margin:0';

/** A message element that `joiForm` makes for one control. */
export class InsertedMessage {
  readonly element: HTMLElement;
  /** Set while something of the app's says the same. */
  readonly isSilenced = signal(false);
  readonly showing = signal<readonly Element[]>(NONE, { equal: sameItems });
  /** The widget that it is for, the place that the markup gives, and the one that the layout does. */
  under!: Element;
  start!: Place;
  place!: Place & { line?: Line };
  /** As they were when it was last placed, and when it was last moved. */
  facts: readonly unknown[] = NONE;
  neighbours: readonly unknown[] = NONE;
  /** Leaves its neighbour to the page's own styles again. */
  restore: (() => void) | undefined;
  private issues: readonly JoiIssue[] = NONE;
  private lines: readonly Element[] = NONE;
  private readonly cleanUps: (() => void)[];

  constructor(
    control: AbstractControl,
    near: Element,
    readonly injector: Injector,
    classes = '',
  ) {
    // A <div> would end a paragraph when a server's HTML is parsed.
    const element = (this.element = near.ownerDocument.createElement(
      near.closest('p') ? 'span' : 'div',
    ));
    element.className = `joi-error ${classes}`.trim();
    element.setAttribute(INSERTED, '');
    element.setAttribute('aria-live', 'polite');
    element.style.cssText = AT_REST;

    const shown = new ShownIssues('error', injector);
    const update = (): void => {
      this.issues = this.isSilenced() ? NONE : shown.read(control);
      untracked(() => this.draw());
    };
    const updating = effect(update, { injector, manualCleanup: true });
    const view = viewOf(control);
    view.retain();
    this.cleanUps = [
      () => updating.destroy(),
      () => view.release(),
      view.addMessage({ severity: 'error', isInserted: true, showing: this.showing }),
    ];
  }

  /** For the form's own message: more to show below its text. */
  setLines(lines: readonly Element[]): void {
    if (sameItems(lines, this.lines)) return;
    for (const line of this.lines) if (!lines.includes(line)) line.remove();
    this.lines = lines;
    this.draw();
  }

  destroy(): void {
    for (const cleanUp of this.cleanUps) cleanUp();
    this.leave();
  }

  leave(): void {
    this.restore?.();
    this.restore = undefined;
    this.element.remove();
  }

  private draw(): void {
    const { element, lines, issues } = this;
    this.showing.set(issues.length ? [element] : NONE);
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
