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

/**
 * The base of `JoiError` and `JoiWarning`: writes a control's first error or warning into the host
 * element.
 */
@Directive()
export abstract class FirstMessage implements DoCheck, AfterViewChecked {
  /**
   * Sets when this message appears. Overrides the form's `joiShowWhen` and the `showWhen` of
   * `provideJoi`.
   */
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

  /**
   * Starts writing the target control's first message into the element. A subclass calls this in
   * its constructor, and passes its selector, such as `'joiError'`, as `name`.
   */
  protected show(name: string, severity: Severity, target: () => JoiTarget): void {
    const element = inject<ElementRef<Element>>(ElementRef).nativeElement;
    // Material itself decides when to show a <mat-error>. So by default we always write the text
    // into it, without waiting for the control to be touched.
    const fallback = element.matches(MAT_ERROR) ? 'always' : undefined;
    const showWhen = (): JoiShowWhen | undefined => this.joiShowWhen() ?? fallback;
    // Set the attribute so that CSS selectors such as `[joiError]` match. Angular renders no
    // attribute when the template uses a property binding.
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
