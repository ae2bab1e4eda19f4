import {
  Directive,
  ElementRef,
  inject,
  input,
  type AfterViewChecked,
  type DoCheck,
} from '@angular/core';
import { announcePolitely } from '../fields/aria';
import type { Severity } from '../fields/control-view';
import { MAT_ERROR } from '../fields/form-fields';
import type { JoiShowWhen } from '../text/config';
import { writeText } from '../text/write-text';
import { MessageOutlet } from './message-outlet';
import type { JoiTarget } from './target';

/** Writes the first of a control's errors or warnings into its element. */
@Directive()
export abstract class FirstMessage implements DoCheck, AfterViewChecked {
  /** When to show this message, whatever the form or `provideJoi` says. */
  readonly joiShowWhen = input<JoiShowWhen>();
  private outlet!: MessageOutlet;

  ngDoCheck(): void {
    this.outlet.check();
  }

  ngAfterViewChecked(): void {
    this.outlet.rendered();
  }

  protected show(name: string, severity: Severity, target: () => JoiTarget): void {
    const element = inject<ElementRef<Element>>(ElementRef).nativeElement;
    // Material decides when one of these is on the page, and it must not be empty then.
    const fallback = element.matches(MAT_ERROR) ? 'always' : undefined;
    const showWhen = (): JoiShowWhen | undefined => this.joiShowWhen() ?? fallback;
    // Stylesheets look for the attribute, which a binding does not write.
    if (!element.hasAttribute(name)) element.setAttribute(name, '');
    announcePolitely(element);
    this.outlet = new MessageOutlet({
      name,
      severity,
      target,
      showWhen,
      render: (issues) => writeText(element, issues),
    });
  }
}
