import { DestroyRef, effect, NgZone, untracked, type Injector } from '@angular/core';
import {
  NgControl,
  Validators,
  type AbstractControl,
  type AbstractControlDirective,
} from '@angular/forms';
import { enlist, NONE } from '../../common/collections';
import { adoptEarlierSubmit } from '../../submit/native-submit';
import { submitOf } from '../../submit/submit-state';
import { isRequired } from '../../queries/joi-errors';
import type { Binding } from '../../workarounds/bound-elements';
import { showRangeAsInvalid } from '../../workarounds/date-range';
import { SETTINGS } from '../text/config';
import { idOf, replaceAria, widgetOf, type Aria } from './aria';
import { ControlLink } from './control-link';
import { viewOf, type PageField } from './control-view';
import { listenToForm, listenToInput, readUnparsedText } from './dom-events';
import { culpritsOf } from './sub-forms';

/** Ties an element to the messages of the control that is bound to it. */
export class BoundField implements PageField {
  readonly directive: AbstractControlDirective;
  readonly injector: Injector;
  readonly isInput: boolean;
  readonly link: ControlLink;
  /** The element that has this field's ARIA attributes. */
  private described: Element | undefined;
  private aria: Aria | undefined;
  private unmark: (() => void) | undefined;

  constructor(
    readonly element: Element,
    { directive, injector }: Binding,
  ) {
    this.directive = directive;
    this.injector = injector;
    this.isInput = directive instanceof NgControl;
    const lifetime = injector.get(DestroyRef);
    this.link = new ControlLink(
      () => directive.control,
      (control) => this.register(control),
      lifetime,
    );
    this.link.check();
    const listen = this.isInput ? listenToInput : 'submitted' in directive && listenToForm;
    if (listen) injector.get(NgZone).runOutsideAngular(() => listen(this));
    effect(() => this.update(), { injector });
    lifetime.onDestroy(() => this.describe(undefined));
    const form = 'submitted' in directive && directive.submitted ? this.control : undefined;
    if (form) adoptEarlierSubmit(form);
  }

  get control(): AbstractControl | undefined {
    return this.link.control;
  }

  get widget(): Element {
    return this.isInput ? widgetOf(this.element) : this.element;
  }

  private register(control: AbstractControl): () => void {
    const remove = enlist(viewOf(control), 'fields', this);
    return () => {
      remove();
      if (this.isInput) readUnparsedText(control);
    };
  }

  private update(): void {
    const { isInput, element, widget } = this;
    const control = this.link.read();
    if (!control) {
      this.describe(undefined);
      return this.mark(false);
    }
    const view = viewOf(control);
    for (const message of view.messages) message.update?.();
    const isOurs = isInput && view.messages.length > 0;
    const invalid = isOurs && view.showing('error').length > 0;
    const blamed = invalid ? this.blamedElement(control) : widget;
    const isOwn = isOurs && blamed === widget;
    const required = isOwn && (isRequired(control) || control.hasValidator(Validators.required));
    this.describe(blamed, { ids: view.showing().map(idOf), invalid, required });
    if (isInput) {
      readUnparsedText(control);
      this.mark(invalid && isOwn);
    } else if (element.localName === 'mat-date-range-input') {
      view.track();
      this.mark(!!control.errors && (control.touched || !!submitOf(control)));
    }
  }

  /** In a sub-form, that of a bad field, and best of one that has no message of its own to tell of. */
  private blamedElement(control: AbstractControl): Element {
    const culprits = culpritsOf(control).map(viewOf);
    const { fields } = culprits.find((each) => !each.showing('error').length) ?? culprits[0];
    return fields.includes(this) ? this.widget : (fields[0]?.widget ?? this.element);
  }

  private describe(element: Element | undefined, aria?: Aria): void {
    if (this.described && this.described !== element) replaceAria(this.described, this.aria);
    if (element) replaceAria(element, this.aria, aria);
    this.described = element;
    this.aria = aria;
  }

  /** Makes the field look invalid where ARIA does not do that. */
  private mark(isInvalid: boolean): void {
    if (isInvalid === !!this.unmark) return;
    this.unmark?.();
    this.unmark = undefined;
    if (!isInvalid) return;
    this.unmark = this.isInput
      ? this.addInvalidClasses()
      : untracked(() => showRangeAsInvalid(this.element));
  }

  /** Returns the function that removes them. */
  private addInvalidClasses(): () => void {
    const names = this.injector.get(SETTINGS).classes.invalid?.match(/\S+/g) ?? NONE;
    const lists = [this.element.classList, this.widget.classList];
    for (const list of lists) list.add(...names);
    return () => lists.forEach((list) => list.remove(...names));
  }
}
