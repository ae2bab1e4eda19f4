import { Directive, ElementRef, HostAttributeToken, inject, input, output } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { ENCLOSING_FORM, type JoiShowWhen } from '../text/config';
import { FormDisplay } from './form-display';
import { FormSwap } from './form-swap';

/**
 * Inserts a message, of class `joi-error`, for each field, group and array that has none of its own.
 * After a failed submit, it makes sure that every error can be read, and moves the focus to one.
 *
 * On a form without the attribute `joiForm`, it only passes `joiShowWhen` on to the messages in it.
 */
@Directive({
  selector: '[joiForm], [formGroup][joiShowWhen], [formArray][joiShowWhen]',
  providers: [{ provide: ENCLOSING_FORM, useFactory: () => ({}) }],
})
export class JoiForm extends FormSwap {
  /** When to show the messages in this form, whatever `provideJoi` says. */
  readonly joiShowWhen = input<JoiShowWhen>();
  /** Emits a control that is about to get the focus while its field is not visible: show it. */
  readonly joiReveal = output<AbstractControl>();

  private readonly display: FormDisplay | undefined;

  constructor() {
    super();
    const own = inject(ENCLOSING_FORM);
    const outer = inject(ENCLOSING_FORM, { skipSelf: true, optional: true });
    own.showWhen = () => this.joiShowWhen() ?? outer?.showWhen();
    own.display = outer?.display;
    // Only the element shows one from a directive's `host`, and only the token one on an <ng-container>.
    const hasAttribute =
      inject<ElementRef<Partial<Element>>>(ElementRef).nativeElement.hasAttribute?.('joiForm') ??
      inject(new HostAttributeToken('joiForm'), { optional: true }) !== null;
    if (!hasAttribute) return;
    if (!this.container) throw new Error('joiForm must be on the element that has [formGroup].');
    own.display = this.display = new FormDisplay(this.container, (control) =>
      this.joiReveal.emit(control),
    );
  }

  override ngAfterViewChecked(): void {
    super.ngAfterViewChecked();
    this.display?.update();
  }
}
