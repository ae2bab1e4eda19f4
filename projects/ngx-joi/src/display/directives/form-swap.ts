import { Directive, inject, type AfterViewChecked } from '@angular/core';
import { ControlContainer, type AbstractControl } from '@angular/forms';
import { viewOf } from '../fields/control-view';

/** Tells the messages in a form when another form takes its place, which Angular does not. */
@Directive({ selector: '[formGroup], [formArray]' })
export class FormSwap implements AfterViewChecked {
  protected readonly container = inject(ControlContainer, { self: true, optional: true });
  private form: AbstractControl | null | undefined;

  ngAfterViewChecked(): void {
    const form = this.container?.control;
    if (this.form && this.form !== form) viewOf(this.form).structure.notify();
    this.form = form;
  }
}
