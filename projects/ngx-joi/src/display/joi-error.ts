import {
  Directive,
  ElementRef,
  inject,
  input,
  type AfterViewChecked,
  type DoCheck,
} from '@angular/core';
import type { JoiShowWhen } from './config';
import { MessageOutlet } from './message-outlet';
import type { JoiTarget } from './target';
import { textRenderer } from './text-renderer';

/** Writes a control's first message into its element: `<p joiError="title"></p>`. */
@Directive({ selector: '[joiError]' })
export class JoiError implements DoCheck, AfterViewChecked {
  readonly joiError = input<JoiTarget>();
  /** When to show this message, whatever the form or `provideJoi` says. */
  readonly joiShowWhen = input<JoiShowWhen>();

  private readonly outlet = new MessageOutlet({
    name: 'joiError',
    severity: 'error',
    target: this.joiError,
    showWhen: this.joiShowWhen,
    render: textRenderer(inject<ElementRef<Element>>(ElementRef).nativeElement),
  });

  ngDoCheck(): void {
    this.outlet.check();
  }

  ngAfterViewChecked(): void {
    this.outlet.rendered();
  }
}
