import { effect, ElementRef, inject, Injector, signal, untracked } from '@angular/core';
import { ControlContainer, type AbstractControl } from '@angular/forms';
import { NONE, sameItems } from '../../common/collections';
import type { JoiIssue } from '../../common/issue';
import { ControlLink } from '../fields/control-link';
import { viewOf, type Severity } from '../fields/control-view';
import { findAround } from '../fields/find-fields';
import type { JoiShowWhen } from '../text/config';
import { ShownIssues } from '../text/shown-issues';
import { resolveTarget, unknownTargetError, type JoiTarget } from './target';

interface Setup {
  /** The directive's selector, for error messages. */
  name: string;
  severity: Severity;
  target: () => JoiTarget;
  showWhen: () => JoiShowWhen | undefined;
  /** Shows the issues, and returns the elements that then hold a text. */
  render: (issues: readonly JoiIssue[]) => readonly Element[];
}

/** The work of a directive that shows one control's messages. Make it in an injection context. */
export class MessageOutlet {
  private readonly container = inject(ControlContainer, { optional: true });
  private readonly node = inject<ElementRef<Node>>(ElementRef).nativeElement;
  /** Such as the `<mat-form-field>`, which has a `<mat-error>` on the page only while it shows. */
  private readonly parent = inject<ElementRef<Node>>(ElementRef, {
    skipSelf: true,
    optional: true,
  });
  private readonly link: ControlLink;
  /** Unset until the first check is over, as a host binding may still give the element its id. */
  private readonly isAttached = signal<boolean | undefined>(undefined);
  private lastTarget: [JoiTarget] | undefined;
  private searched: unknown[] = [];

  constructor(private readonly setup: Setup) {
    const { severity, showWhen, render } = setup;
    const issues = new ShownIssues(severity, inject(Injector), showWhen);
    const elements = signal<readonly Element[]>(NONE, { equal: sameItems });
    const showing = (): readonly Element[] => (this.isAttached() ? elements() : NONE);
    this.link = new ControlLink(
      () => resolveTarget(setup.target(), this.container),
      (control) => viewOf(control).addMessage({ severity, showing }),
    );
    effect(() => {
      const control = this.link.read();
      const shown = issues.read(control);
      const isChecked = this.isAttached() !== undefined;
      untracked(() => {
        elements.set(render(shown));
        if (control && isChecked) this.findField(control);
      });
    });
  }

  /** For `ngDoCheck`: follows what no signal tells of, such as a new index on the enclosing row. */
  check(): void {
    const target = this.setup.target();
    this.link.check();
    if (this.link.control) {
      viewOf(this.link.control).poll();
      this.lastTarget = [target];
      return;
    }
    const isOnItsWayOut = this.lastTarget && this.lastTarget[0] === target;
    if (!isOnItsWayOut && (typeof ngDevMode === 'undefined' || ngDevMode)) {
      throw unknownTargetError(this.setup.name, target, this.container);
    }
  }

  /** For `ngAfterViewChecked`. */
  rendered(): void {
    this.isAttached.set(!!this.node.parentNode);
    if (this.link.control && this.searched.length) this.findField(this.link.control);
  }

  /** Under `joiForm` it is known already. Otherwise this looks again only if there may be a new one. */
  private findField(control: AbstractControl): void {
    const view = viewOf(control);
    const occasion = [control, view.possibleBindings, this.node.isConnected];
    if (sameItems(occasion, this.searched)) return;
    this.searched = occasion;
    const isFound = (): boolean => view.fields.some(({ link }) => !link.check());
    // Another button of a radio group may have come.
    if (isFound() && !view.fields[0].element.matches('[type=radio]')) return;
    findAround(
      this.node.parentNode ? this.node : (this.parent?.nativeElement ?? this.node),
      control.root,
      isFound,
    );
  }
}
