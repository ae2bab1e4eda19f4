import { effect, ElementRef, inject, Injector, signal, untracked } from '@angular/core';
import { ControlContainer, type AbstractControl } from '@angular/forms';
import { NONE, sameItems } from '../../common/collections';
import type { JoiIssue } from '../../common/issue';
import { ControlLink } from '../fields/control-link';
import { viewOf, type Severity } from '../fields/control-view';
import { searchForFieldsAround } from '../fields/find-fields';
import type { JoiShowWhen } from '../config/provide-joi';
import { ShownIssues } from '../text/shown-issues';
import { resolveTarget, unknownTargetError, type JoiTarget } from './target';

interface MessageOutletOptions {
  /**
   * The directive's name, such as `joiError`, for the exception that we throw on an unknown
   * control.
   */
  name: string;
  severity: Severity;
  target: () => JoiTarget;
  showWhen: () => JoiShowWhen | undefined;
  /** Renders the errors or warnings, and returns the elements that now contain a message. */
  render: (issues: readonly JoiIssue[]) => readonly Element[];
}

/**
 * The state at the time when we last searched the DOM for a control's input. We search again only
 * when one of these values has changed.
 */
interface FieldSearch {
  readonly control: AbstractControl;
  readonly possibleBindings: number;
  readonly isConnected: boolean;
}

/**
 * The logic that `joiError`, `joiWarning` and `*joiEachError` share. It finds the control that the
 * directive names, and keeps that control's messages rendered. It also finds the control's
 * `<input>`, so that the input gets its ARIA attributes. Needs an injection context.
 */
export class MessageOutlet {
  private readonly container = inject(ControlContainer, { optional: true });
  private readonly node = inject<ElementRef<Node>>(ElementRef).nativeElement;
  /**
   * An element around the directive. We need it to find the control's `<input>` while the
   * directive's own element is not in the DOM, like a hidden `<mat-error>`.
   */
  private readonly parent = inject<ElementRef<Node>>(ElementRef, {
    skipSelf: true,
    optional: true,
  });
  private readonly link: ControlLink;
  /**
   * Whether the directive's element is in the DOM. It is `undefined` until the first change
   * detection has ended.
   */
  private readonly isAttached = signal<boolean | undefined>(undefined);
  /**
   * The control name, such as `'email'`, that we last found in the form. We throw for an unknown
   * name, but not for a name that used to exist, because its control was just removed.
   */
  private lastResolved: { target: JoiTarget } | undefined;
  private lastSearch: FieldSearch | undefined;

  constructor(private readonly options: MessageOutletOptions) {
    const { severity, showWhen, render } = options;
    const issues = new ShownIssues(severity, inject(Injector), showWhen);
    const elements = signal<readonly Element[]>(NONE, { equal: sameItems });
    const showing = (): readonly Element[] => (this.isAttached() ? elements() : NONE);
    this.link = new ControlLink(
      () => resolveTarget(options.target(), this.container),
      (control) => viewOf(control).addMessage({ severity, showing }),
    );
    effect(() => {
      const control = this.link.read();
      const shown = issues.read(control);
      // We may have to give the message element an `id`, for `aria-describedby`. Wait until the
      // first change detection has ended, in case the app binds an `id` of its own.
      const isChecked = this.isAttached() !== undefined;
      untracked(() => {
        elements.set(render(shown));
        if (control && isChecked) this.findField(control);
      });
    });
  }

  /**
   * Call this in `ngDoCheck`. It checks whether the directive now refers to a different control, as
   * when an earlier row is removed. No signal reports such a change.
   */
  check(): void {
    const target = this.options.target();
    this.link.check();
    if (this.link.control) {
      viewOf(this.link.control).poll();
      this.lastResolved = { target };
      return;
    }
    // In development mode, throw if the target names no control. Do not throw if the control
    // existed and was removed, because Angular may be about to destroy this view.
    const wasRemoved = this.lastResolved && this.lastResolved.target === target;
    if (!wasRemoved && (typeof ngDevMode === 'undefined' || ngDevMode)) {
      throw unknownTargetError(this.options.name, target, this.container);
    }
  }

  /**
   * Call this in `ngAfterViewChecked`. Rendering may have added or removed the directive's element
   * or the control's `<input>`, so this checks both.
   */
  rendered(): void {
    this.isAttached.set(!!this.node.parentNode);
    if (this.link.control && this.lastSearch) this.findField(this.link.control);
  }

  /**
   * Searches the DOM for the input that is bound to the control, so that the input can get its ARIA
   * attributes. The search is skipped if the input is already known.
   */
  private findField(control: AbstractControl): void {
    const view = viewOf(control);
    const { possibleBindings } = view;
    const { isConnected } = this.node;
    const last = this.lastSearch;
    const isUnchanged =
      last?.control === control &&
      last.possibleBindings === possibleBindings &&
      last.isConnected === isConnected;
    if (isUnchanged) return;
    this.lastSearch = { control, possibleBindings, isConnected };

    const isFound = (): boolean => view.fields.some(({ link }) => !link.check());
    // Stop if the control's input element is already known. Radio buttons are the exception:
    // several of them share one control, and the app may have added another.
    if (isFound() && !view.fields[0].element.matches('[type=radio]')) return;
    searchForFieldsAround(
      this.node.parentNode ? this.node : (this.parent?.nativeElement ?? this.node),
      control.root,
      isFound,
    );
  }
}
