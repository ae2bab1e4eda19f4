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

/** Writes a control's first warning into its element: `<p joiWarning="password"></p>`. */
@Directive({ selector: '[joiWarning]' })
export class JoiWarning implements DoCheck, AfterViewChecked {
  readonly joiWarning = input<JoiTarget>();
  /** When to show this message, whatever the form or `provideJoi` says. */
  readonly joiShowWhen = input<JoiShowWhen>();

  private readonly outlet = new MessageOutlet({
    name: 'joiWarning',
    severity: 'warning',
    target: this.joiWarning,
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
