import {
  Directive,
  inject,
  input,
  signal,
  TemplateRef,
  ViewContainerRef,
  type AfterViewChecked,
  type DoCheck,
  type EmbeddedViewRef,
} from '@angular/core';
import { remember } from '../../common/collections';
import type { JoiIssue } from '../../common/issue';
import { announcePolitely } from '../fields/aria';
import type { JoiShowWhen } from '../config/provide-joi';
import { MessageOutlet } from './message-outlet';
import type { JoiTarget } from './target';

/** The template context of {@link JoiEachError}. */
export interface JoiEachErrorContext {
  /**
   * The error that this copy of the template shows, available as `let issue`. Its `message` is
   * already translated.
   */
  readonly $implicit: JoiIssue;
}

/**
 * Renders its template once for each error message of a control, for example to list every password
 * rule that is still broken. `joiForm` inserts no message for a control that has this directive.
 *
 * @example
 * ```ts
 * import { Component } from '@angular/core';
 * import { FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
 * import Joi from 'joi';
 * import { JoiEachError, joiValidator } from 'ngx-joi';
 *
 * const schema = Joi.object({ password: Joi.string().min(12).pattern(/[0-9]/) });
 *
 * @Component({
 *   selector: 'app-example',
 *   imports: [ReactiveFormsModule, JoiEachError],
 *   template: `
 *     <form [formGroup]="form">
 *       <label>Password <input formControlName="password" type="password" /></label>
 *       <ul>
 *         <li *joiEachError="'password'; let issue">{{ issue.message }}</li>
 *       </ul>
 *     </form>
 *   `,
 * })
 * export class Example {
 *   form = new FormGroup({ password: new FormControl('') }, joiValidator(schema));
 * }
 * ```
 */
@Directive({ selector: '[joiEachError]' })
export class JoiEachError implements DoCheck, AfterViewChecked {
  /**
   * The control whose errors to show: a name, path, index or control. Leave it empty for the
   * enclosing group or array.
   */
  readonly joiEachError = input<JoiTarget>();
  /**
   * Sets when the messages appear, for example `'dirty'`. This is the input behind `showWhen` in
   * `*joiEachError="'password'; showWhen: 'dirty'; let issue"`.
   */
  readonly joiEachErrorShowWhen = input<JoiShowWhen>();
  /**
   * Sets when the messages appear, for example `'dirty'`. Use this input when you write the
   * directive without the `*`, as `<ng-template joiEachError="password" joiShowWhen="dirty">`.
   */
  readonly joiShowWhen = input<JoiShowWhen>();

  private readonly template = inject<TemplateRef<JoiEachErrorContext>>(TemplateRef);
  private readonly container = inject(ViewContainerRef);
  /**
   * The rendered views, by message text. We keep a view while its error remains, because a screen
   * reader would announce the message again if the view were recreated.
   */
  private readonly items = new Map<string, Item>();
  private readonly outlet = new MessageOutlet({
    name: 'joiEachError',
    severity: 'error',
    target: this.joiEachError,
    showWhen: () => this.joiEachErrorShowWhen() ?? this.joiShowWhen(),
    render: (issues) => this.render(issues),
  });

  /** Tells Angular's template type checker the type of `let issue`. Do not call it. */
  static ngTemplateContextGuard(
    _directive: JoiEachError,
    _context: unknown,
  ): _context is JoiEachErrorContext {
    return true;
  }

  /** An Angular lifecycle hook. Do not call it. */
  ngDoCheck(): void {
    this.outlet.check();
  }

  /** An Angular lifecycle hook. Do not call it. */
  ngAfterViewChecked(): void {
    this.outlet.rendered();
  }

  private render(issues: readonly JoiIssue[]): Element[] {
    for (const [text, { view }] of this.items) {
      if (issues.some(({ message }) => message === text)) continue;
      this.container.remove(this.container.indexOf(view));
      this.items.delete(text);
    }
    const elements = issues.flatMap((issue, index) => {
      const { view, update } = remember(this.items, issue.message, () => this.create(issue, index));
      update(issue);
      if (this.container.indexOf(view) !== index) this.container.move(view, index);
      return (view.rootNodes as Node[]).filter((node): node is Element => node.nodeType === 1);
    });
    // Make the parent element, such as the <ul>, the live region, because screen readers work best
    // with a region that exists before its content. If the parent also contains inputs, make each
    // message a live region instead, so that changes to the inputs are not read out.
    const list = (this.container.element.nativeElement as Node).parentElement;
    const isOwnList = list && !list.querySelector('input,select,textarea,button');
    (isOwnList ? [list] : elements).forEach(announcePolitely);
    return elements;
  }

  private create(initial: JoiIssue, index: number): Item {
    const issue = signal(initial);
    const context = {
      get $implicit() {
        return issue();
      },
    };
    const view = this.container.createEmbeddedView(this.template, context, index);
    return { view, update: (next) => issue.set(next) };
  }
}

interface Item {
  view: EmbeddedViewRef<JoiEachErrorContext>;
  update: (issue: JoiIssue) => void;
}
