import { Directive, inject, type AfterViewChecked } from '@angular/core';
import { ControlContainer, type AbstractControl } from '@angular/forms';
import { viewOf } from '../fields/control-view';

/**
 * Updates a form's messages when `[formGroup]` is bound to another form. Angular has no event for
 * that.
 */
@Directive({ selector: '[formGroup], [formArray]' })
export class FormSwap implements AfterViewChecked {
  protected readonly container = inject(ControlContainer, { self: true, optional: true });
  private form: AbstractControl | null | undefined;

  /** An Angular lifecycle hook. Do not call it. */
  ngAfterViewChecked(): void {
    const form = this.container?.control;
    if (this.form && this.form !== form) viewOf(this.form).structure.notify();
    this.form = form;
  }
}
