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
import type { JoiShowWhen } from '../config/provide-joi';
import { writeText } from '../text/write-text';
import { MessageOutlet } from './message-outlet';
import type { JoiTarget } from './target';

/** The base of `JoiError` and `JoiWarning`: writes a control's first error or warning into the host element. */
@Directive()
export abstract class FirstMessage implements DoCheck, AfterViewChecked {
  /** When this message shows. Overrides the form's `joiShowWhen` and the `showWhen` of `provideJoi`. */
  readonly joiShowWhen = input<JoiShowWhen>();
  private outlet!: MessageOutlet;

  /** An Angular lifecycle hook. Do not call it. */
  ngDoCheck(): void {
    this.outlet.check();
  }

  /** An Angular lifecycle hook. Do not call it. */
  ngAfterViewChecked(): void {
    this.outlet.rendered();
  }

  /** Starts showing messages. A subclass calls this in its constructor, with its attribute as `name`. */
  protected show(name: string, severity: Severity, target: () => JoiTarget): void {
    const element = inject<ElementRef<Element>>(ElementRef).nativeElement;
    // Material decides when a <mat-error> is rendered, so it must always have its text ready.
    const fallback = element.matches(MAT_ERROR) ? 'always' : undefined;
    const showWhen = (): JoiShowWhen | undefined => this.joiShowWhen() ?? fallback;
    // Stylesheets select on the attribute, but a binding such as `[joiError]` does not render one.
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
