import { Directive, ElementRef, HostAttributeToken, inject, input, output } from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import { ENCLOSING_FORM } from '../config/enclosing-form';
import type { JoiShowWhen } from '../config/provide-joi';
import { FormDisplay } from './form-display';
import { FormSwap } from './form-swap';

/**
 * Shows the errors of a whole form. Put it on the element that has `[formGroup]`.
 *
 * - It inserts a message element with the class `joi-error` for each field, group and array, unless
 *   your template has a `joiError` or `*joiEachError` for that control.
 * - After a failed submit, it focuses the first invalid field, and lists the errors of hidden
 *   fields at the end of the form.
 *
 * On a form that has `joiShowWhen` but no `joiForm` attribute, it only sets when messages show.
 *
 * @example
 * ```ts
 * import { Component } from '@angular/core';
 * import { FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
 * import Joi from 'joi';
 * import { JoiForm, joiValidator } from 'ngx-joi';
 *
 * const schema = Joi.object({ title: Joi.string().required() });
 *
 * @Component({
 *   selector: 'app-example',
 *   imports: [ReactiveFormsModule, JoiForm],
 *   template: `
 *     <form [formGroup]="form" joiForm>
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
@Directive({
  selector: '[joiForm], [formGroup][joiShowWhen], [formArray][joiShowWhen]',
  providers: [{ provide: ENCLOSING_FORM, useFactory: () => ({}) }],
})
export class JoiForm extends FormSwap {
  /** Sets when the messages in this form appear. Overrides the `showWhen` of `provideJoi`. */
  readonly joiShowWhen = input<JoiShowWhen>();
  /**
   * Emits an invalid control that should get the focus but whose field is hidden, for example in a
   * closed tab. If you show the field within 1.5 seconds, it gets the focus.
   */
  readonly joiReveal = output<AbstractControl>();

  private readonly display: FormDisplay | undefined;

  constructor() {
    super();
    const own = inject(ENCLOSING_FORM);
    const outer = inject(ENCLOSING_FORM, { skipSelf: true, optional: true });
    own.showWhen = () => this.joiShowWhen() ?? outer?.showWhen();
    own.display = outer?.display;

    // This directive also matches a form that has only `joiShowWhen`, so check for the `joiForm`
    // attribute. An <ng-container> has no element to check, so there we ask Angular for the
    // attribute.
    const hasAttribute =
      inject<ElementRef<Partial<Element>>>(ElementRef).nativeElement.hasAttribute?.('joiForm') ??
      inject(new HostAttributeToken('joiForm'), { optional: true }) !== null;
    if (!hasAttribute) return;
    if (!this.container) throw new Error('joiForm must be on the element that has [formGroup].');
    own.display = this.display = new FormDisplay(this.container, (control) =>
      this.joiReveal.emit(control),
    );
  }

  /** An Angular lifecycle hook. Do not call it. */
  override ngAfterViewChecked(): void {
    super.ngAfterViewChecked();
    this.display?.update();
  }
}
