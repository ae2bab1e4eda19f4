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
import { newMessageId, replaceAria, type Aria } from '../fields/aria';
import { ControlLink } from '../fields/control-link';
import { isPointerPressed } from '../fields/pointer-press';
import { viewOf } from '../fields/control-view';
import { searchForFieldsAround } from '../fields/find-fields';
import { controlAt, innerControlsOf, pathInValue } from '../fields/sub-forms';
import { errorsSinceFailure, type ListedError } from '../failed-submit/error-list';
import { focusElement, focusError, isWithinReach } from '../failed-submit/focus';
import { onFailure } from '../failed-submit/on-failure';
import { ENCLOSING_FORM } from '../config/enclosing-form';
import { SETTINGS } from '../config/provide-joi';
import { summaryTitle } from '../text/translate';

/**
 * After a failed submit, lists every error of the form and takes the focus. Each error is a link to
 * its field. The summary is hidden at other times. Put it inside the element that has `[formGroup]`.
 *
 * @example
 * ```ts
 * import { Component } from '@angular/core';
 * import { FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
 * import Joi from 'joi';
 * import { JoiErrorSummary, JoiForm, joiValidator } from 'ngx-joi';
 *
 * const schema = Joi.object({ title: Joi.string().required() });
 *
 * @Component({
 *   selector: 'app-example',
 *   imports: [ReactiveFormsModule, JoiErrorSummary, JoiForm],
 *   template: `
 *     <form [formGroup]="form" joiForm>
 *       <joi-error-summary />
 *       <label>Title <input formControlName="title" /></label>
 *       <button>Save</button>
 *     </form>
 *   `,
 * })
 * export class Example {
 *   form = new FormGroup({ title: new FormControl('') }, joiValidator(schema));
 * }
 * ```
 */
@Component({
  selector: 'joi-error-summary',
  template: `
    @if (items().length) {
      <p class="joi-error-summary-title">{{ title() }}</p>
      <ul [id]="listId">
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

  /**
   * The id of the `<ul>`. The summary's `aria-describedby` points to it, so that a screen reader
   * reads the errors when the summary gets the focus.
   */
  protected readonly listId = newMessageId();
  protected readonly title = computed(() => summaryTitle(this.settings));
  protected readonly items = signal<readonly ListedError[]>(NONE);

  constructor() {
    const { element, link } = this;
    if (!this.container) {
      throw new Error('<joi-error-summary> must be inside the element that has [formGroup].');
    }
    let aria: Aria | undefined;
    effect(() => {
      const form = link.read();
      if (form && isPointerPressed(form)) return;
      const items = form ? errorsSinceFailure(form, this.settings) : NONE;
      this.items.set(items);
      element.hidden = !items.length;
      const before = aria;
      aria = { ids: items.length ? [this.listId] : [], invalid: false, required: false };
      replaceAria(element, before, aria);
    });
    onFailure(
      () => link.read(),
      () => isWithinReach(element) && focusElement(element),
    );
    // Find the <form> element and its fields, so that we listen to the `submit` event even if the
    // form has no `joiForm` directive.
    afterNextRender(() => this.findFields());
  }

  /** An Angular lifecycle hook. Do not call it. */
  ngAfterViewChecked(): void {
    this.link.check();
  }

  protected goTo({ control, issue }: ListedError, event: Event): void {
    event.preventDefault();
    const display = this.enclosing?.display;
    this.findFields();
    const inner = controlAt(pathInValue(issue), innerControlsOf(control));
    if (inner && focusError(inner, true)) return;
    if (display) display.goToError(control);
    else focusError(control, true);
  }

  private findFields(): void {
    const { control } = this.link;
    if (control && !this.enclosing?.display) {
      searchForFieldsAround(this.element, control.root, () => true);
    }
  }
}
