import {
  ChangeDetectionStrategy,
  Component,
  effect,
  ElementRef,
  inject,
  signal,
  computed,
  afterNextRender,
  type AfterViewChecked,
} from '@angular/core';
import { ControlContainer } from '@angular/forms';
import { enlist, NONE } from '../../common/collections';
import { phrase } from '../../messages/translator';
import { ControlLink } from '../fields/control-link';
import { isPressed } from '../fields/press';
import { viewOf } from '../fields/control-view';
import { findAround } from '../fields/find-fields';
import { controlAt, innerControlsOf, pathInValue } from '../fields/sub-forms';
import { errorsSinceFailure, type ListedError } from '../failed-submit/error-list';
import { focusError, isWithinReach } from '../failed-submit/focus';
import { onFailure } from '../failed-submit/on-failure';
import { ENCLOSING_FORM, SETTINGS } from '../text/config';
import type { FormDisplay } from './form-display';

/** After a failed submit, takes the focus and lists every message. Each leads to its field. */
@Component({
  selector: 'joi-error-summary',
  template: `
    @if (items().length) {
      <p class="joi-error-summary-title">{{ title() }}</p>
      <ul>
        @for (item of items(); track $index) {
          <li>
            <a href="#" (click)="goTo(item, $event)">{{ item.message }}</a>
          </li>
        }
      </ul>
    }
  `,
  styles: ':host(:not([hidden])) { display: block }',
  host: { role: 'group', tabindex: '-1', '[attr.aria-label]': 'title()' },
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class JoiErrorSummary implements AfterViewChecked {
  private readonly element = inject<ElementRef<HTMLElement>>(ElementRef).nativeElement;
  private readonly container = inject(ControlContainer, { optional: true });
  private readonly settings = inject(SETTINGS);
  private readonly enclosing = inject(ENCLOSING_FORM, { optional: true });
  private readonly link = new ControlLink(
    () => (this.container?.formDirective as ControlContainer | null | undefined)?.control,
    (form) => enlist(viewOf(form), 'summaries', this.element),
  );

  protected readonly title = computed(() => phrase('summary', this.settings));
  protected readonly items = signal<readonly ListedError[]>(NONE);

  constructor() {
    const { element, link } = this;
    if (!this.container) {
      throw new Error('<joi-error-summary> must be inside the element that has [formGroup].');
    }
    effect(() => {
      const form = link.read();
      if (form && isPressed(form)) return;
      const items = form ? errorsSinceFailure(form, this.settings) : NONE;
      this.items.set(items);
      element.hidden = !items.length;
    });
    onFailure(
      () => link.read(),
      () => isWithinReach(element) && element.focus(),
    );
    // Without joiForm, no one has looked for the form's element, which tells how a submit began.
    afterNextRender(() => this.findFields());
  }

  ngAfterViewChecked(): void {
    this.link.check();
  }

  protected goTo({ control, issue }: ListedError, event: Event): void {
    event.preventDefault();
    const display = this.enclosing?.display as FormDisplay | undefined;
    this.findFields();
    const inner = controlAt(pathInValue(issue), innerControlsOf(control));
    if (inner && focusError(inner, true)) return;
    if (display) display.refusal.goTo(control, this.element.ownerDocument);
    else focusError(control, true);
  }

  private findFields(): void {
    const { control } = this.link;
    if (control && !this.enclosing?.display) findAround(this.element, control.root, () => true);
  }
}
