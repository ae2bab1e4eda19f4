import { effect, type EffectRef, type Injector } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { NONE, sameItems } from '../../common/collections';
import type { JoiIssue } from '../../common/issue';
import { viewOf, type Message } from '../fields/control-view';
import { ShownIssues } from '../text/shown-issues';
import { writeText } from '../text/write-text';
import type { Place } from './place-of';

/**
 * The inline style that makes an empty message take no space. We avoid `display: none`, because a
 * screen reader ignores a live region that appears at the same moment as its text.
 */
export const EMPTY_STYLE = 'position:absolute;width:0;margin:0';

/**
 * The inline style that takes a message out of the layout while we measure the page. It clips the
 * message's text, which could otherwise overflow and cause a scrollbar.
 */
const COLLAPSED = 'position:absolute;width:0;height:0;margin:0;overflow:hidden;white-space:nowrap';

/**
 * The element that an error message is about, usually an input with `formControlName`. For a
 * `FormGroup` that is bound to no element, this is the form's element.
 */
export interface Holder {
  readonly element: Element;
  readonly injector: Injector;
  readonly control?: AbstractControl;
}

/**
 * A message element that `joiForm` creates for one control. This class writes its text, and the
 * `Placer` positions it.
 */
export class InsertedMessage implements Message {
  readonly severity = 'error';
  /** The element that the message is aligned with. `FormMessages` sets this. */
  field!: Element;
  /**
   * Where the message should go, judging by the HTML alone. Measuring the page may lead to a better
   * position later.
   */
  markupPlace!: Place;
  /** Whether the message element currently shows any error text. */
  isShowing = false;
  /** A counter that is incremented whenever the element's content changes. */
  textVersion = 0;
  /** When the text last changed, by `performance.now()`. */
  textChangedAt = 0;
  private readonly shown: ShownIssues;
  private isSilenced = false;
  private issues: readonly JoiIssue[] = NONE;
  private errorLinks: readonly Element[] = NONE;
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
    // Each element with `formControlName` or `formGroupName` has an `effect()` of ours, which also
    // updates that element's message. A message with no such element needs its own `effect()`.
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

  /** Hides the text while the app shows the same error itself, as in a `<mat-error>`. */
  silence(isSilenced: boolean): void {
    if (isSilenced !== this.isSilenced) viewOf(this.control).changes.notify();
    this.isSilenced = isSilenced;
  }

  /**
   * Shows a list of errors below this message's own text, with one element for each error. The
   * message at the end of the form uses this to list the errors of hidden fields.
   */
  setErrorLinks(errorLinks: readonly Element[]): void {
    if (sameItems(errorLinks, this.errorLinks)) return;
    for (const line of this.errorLinks) if (!errorLinks.includes(line)) line.remove();
    this.errorLinks = errorLinks;
    this.textVersion++;
    this.draw();
  }

  destroy(): void {
    this.updating?.destroy();
    viewOf(this.control).release();
    this.unlist();
  }

  /**
   * Takes the element out of the layout, for measuring. Returns a function that restores its inline
   * styles.
   */
  collapse(): () => void {
    const { style } = this.element;
    const before = style.cssText;
    style.cssText = COLLAPSED;
    return () => {
      style.cssText = before;
    };
  }

  /** Removes the inline styles that we set to measure and align the message. */
  resetStyle(): void {
    this.element.style.cssText = this.isShowing ? '' : EMPTY_STYLE;
  }

  private draw(): void {
    const { element, errorLinks, issues } = this;
    const textBefore = element.textContent;
    if (errorLinks.length) this.drawTextAndLinks();
    else if (issues.length) writeText(element, issues);
    else element.textContent = '';
    if (element.textContent !== textBefore) {
      this.textVersion++;
      this.textChangedAt = performance.now();
    }

    const wasShowing = this.isShowing;
    this.isShowing = !!element.firstChild;
    if (this.isShowing !== wasShowing) this.resetStyle();
  }

  /**
   * Fills the message at the end of the form: first the form's own error, and then a link for each
   * error whose field is hidden. Existing links are not moved, because a moved link would lose the
   * focus.
   */
  private drawTextAndLinks(): void {
    const { element } = this;
    if (element.firstChild?.nodeType !== 3) element.prepend('');
    const text = element.firstChild as Text;
    const message = this.issues[0]?.message ?? '';
    if (text.data !== message) text.data = message;

    let previous: ChildNode = text;
    for (const line of this.errorLinks) {
      if (previous.nextSibling !== line) previous.after(line);
      previous = line;
    }
  }
}
