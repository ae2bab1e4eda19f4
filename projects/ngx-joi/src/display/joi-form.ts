import {
  afterNextRender,
  DestroyRef,
  Directive,
  effect,
  ElementRef,
  forwardRef,
  HostAttributeToken,
  inject,
  Injector,
  input,
  untracked,
  type AfterViewChecked,
} from '@angular/core';
import { ControlContainer, type AbstractControl } from '@angular/forms';
import { remember } from '../collections';
import { layout, layoutChanged } from '../controls/layout';
import { clearGeneralErrors } from '../submit/server-errors';
import { FORM_SHOW_WHEN, type JoiShowWhen } from './config';
import { onFailedSubmit } from './control-watch';
import { focusBadControl, focusBadInput } from './focus';
import { INSERTED, InsertedMessage } from './inserted-message';
import { hasSummary } from './joi-error-summary';
import { placer, placesIn, type Place } from './message-places';
import { messagesOf } from './message-registry';
import { Page } from './page';

/**
 * Inserts a message, of class `joi-error`, for each field, group and array that has none of its own.
 * A failed submit moves the focus to the summary, or else to the first field with an error.
 *
 * `joiShowWhen` without `joiForm` only sets the show rule for the messages in the form.
 */
@Directive({
  selector: '[joiForm], [formGroup][joiShowWhen], [formArray][joiShowWhen]',
  providers: [{ provide: FORM_SHOW_WHEN, useExisting: forwardRef(() => JoiForm) }],
})
export class JoiForm implements AfterViewChecked {
  /** When to show the messages in this form, whatever `provideJoi` says. */
  readonly joiShowWhen = input<JoiShowWhen>();

  private readonly element = inject<ElementRef<Element>>(ElementRef).nativeElement;
  private readonly container = inject(ControlContainer, { self: true, optional: true });
  private readonly injector = inject(Injector);
  private readonly page = inject(Page);
  private readonly lookForFields = this.page.join();
  private readonly messages = new Map<AbstractControl, InsertedMessage>();
  private form: AbstractControl | null | undefined;

  constructor() {
    if (!this.container) throw new Error('joiForm must be on the element that has [formGroup].');
    if (inject(new HostAttributeToken('joiForm'), { optional: true }) === null) return;

    // What a server inserted would make hydration miss the nodes after it.
    for (const stale of Array.from(this.element.querySelectorAll(`[${INSERTED}]`))) stale.remove();
    effect(() => this.arrange());
    onFailedSubmit(
      () => (layout(), this.container?.control ?? undefined),
      (form) => this.moveFocus(form),
    );
    // Captured, so that the app's handler already finds the form free of the last general error.
    const retry = (): void => void (this.form && clearGeneralErrors(this.form));
    this.element.addEventListener('submit', retry, true);
    inject(DestroyRef).onDestroy(() => {
      this.element.removeEventListener('submit', retry, true);
      for (const message of this.messages.values()) message.destroy();
    });
  }

  ngAfterViewChecked(): void {
    if (this.form !== this.container?.control) layoutChanged();
    this.form = this.container?.control;
    this.lookForFields();
  }

  private moveFocus(form: AbstractControl): void {
    if (hasSummary(form) || focusBadInput(form, this.page.fields())) return;
    // It may have to go to a message, which has no text yet.
    afterNextRender(() => focusBadControl(form, this.page.fields()), { injector: this.injector });
  }

  private arrange(): void {
    layout();
    const fields = this.page
      .fields()
      .filter(({ element }) => element.closest('[joiform]') === this.element);
    const form = fields.find(({ element }) => element === this.element);
    const places = form ? placesIn(form, fields) : new Map<AbstractControl, Place>();
    for (const control of places.keys()) {
      const hasOwn = messagesOf(control).some(
        (each) => each.severity === 'error' && !each.isInserted,
      );
      if (hasOwn) places.delete(control);
    }
    for (const [control, message] of this.messages) {
      if (places.get(control)?.field.injector === message.injector) continue;
      untracked(() => message.destroy());
      this.messages.delete(control);
    }

    const put = placer();
    for (const [control, place] of places) {
      const { element, injector } = place.field;
      const message = untracked(() =>
        remember(this.messages, control, () => new InsertedMessage(control, element, injector)),
      );
      message.isSilenced.set(!!element.closest('mat-form-field')?.querySelector('mat-error'));
      // A browser needs the empty element, as a live region. A server leaves out all it can.
      if (this.page.isServer && !message.showing().length) message.element.remove();
      else put(message.element, place);
    }
  }
}
