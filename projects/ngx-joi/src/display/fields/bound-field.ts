import { DestroyRef, effect, NgZone, untracked, type Injector } from '@angular/core';
import {
  NgControl,
  Validators,
  type AbstractControl,
  type AbstractControlDirective,
} from '@angular/forms';
import { enlist, NONE } from '../../common/collections';
import { adoptEarlierSubmit } from '../../submit/native-submit';
import { failureOf, submitOf } from '../../submit/submit-state';
import { isRequired } from '../../queries/joi-errors';
import type { Binding } from '../../workarounds/bound-elements';
import { showAsInvalid, showRangeAsInvalid } from '../../workarounds/material-error-state';
import { SETTINGS } from '../config/provide-joi';
import { allIssuesOf, isFromServer } from './all-issues';
import { idOf, replaceAria, widgetOf, type Aria } from './aria';
import { ControlLink } from './control-link';
import { viewOf, type PageField } from './control-view';
import { listenToForm, listenToInput } from './dom-events';
import { controlsAtFault } from './sub-forms';
import { readUnparsedText } from './unreadable';

/**
 * Represents an element that has a form directive such as `formControlName` or `formGroupName`.
 * This class records which control the element belongs to, and listens to its DOM events. One
 * effect keeps the element's error message, ARIA attributes and invalid styling up to date.
 */
export class BoundField implements PageField {
  readonly directive: AbstractControlDirective;
  readonly injector: Injector;
  readonly isInput: boolean;
  readonly link: ControlLink;
  /** The element that currently has this field's ARIA attributes. */
  private ariaTarget: Element | undefined;
  private aria: Aria | undefined;
  private removeInvalidStyle: (() => void) | undefined;
  private restoreMaterialState: (() => void) | undefined;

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

    const isForm = 'submitted' in directive;
    if (this.isInput || isForm) {
      const listen = this.isInput ? listenToInput : listenToForm;
      injector.get(NgZone).runOutsideAngular(() => listen(this));
    }
    effect(() => this.update(), { injector });
    lifetime.onDestroy(() => this.setAria(undefined));
    if (isForm && directive.submitted && this.control) adoptEarlierSubmit(this.control);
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
      this.setAria(undefined);
      return this.setInvalidStyle(false);
    }
    const view = viewOf(control);
    for (const message of view.messages) message.update?.();
    const hasMessageElement = isInput && view.messages.length > 0;
    const invalid = hasMessageElement && view.showing('error').length > 0;
    const ariaTarget = invalid ? this.elementAtFault(control) : widget;
    const isOwnWidget = hasMessageElement && ariaTarget === widget;
    const required =
      isOwnWidget && (isRequired(control) || control.hasValidator(Validators.required));
    this.setAria(ariaTarget, { ids: view.showing().map(idOf), invalid, required });
    if (isInput) {
      readUnparsedText(control);
      this.showQuietFailureInMaterial(control);
      this.setInvalidStyle(invalid && isOwnWidget);
    } else if (element.localName === 'mat-date-range-input') {
      view.track();
      this.setInvalidStyle(!!control.errors && (control.touched || !!submitOf(control)));
    }
  }

  /**
   * Returns the element that should get `aria-invalid`, which is usually this field's own input.
   *
   * A custom control, such as an address editor, may contain several invalid inputs. We pick one
   * that has no message of its own yet, so that a screen reader reads this error there.
   */
  private elementAtFault(control: AbstractControl): Element {
    const views = controlsAtFault(control).map(viewOf);
    const { fields } = views.find((each) => !each.showing('error').length) ?? views[0];
    return fields.includes(this) ? this.widget : (fields[0]?.widget ?? this.element);
  }

  private setAria(element: Element | undefined, aria?: Aria): void {
    if (this.ariaTarget && this.ariaTarget !== element) replaceAria(this.ariaTarget, this.aria);
    if (element) replaceAria(element, this.aria, aria);
    this.ariaTarget = element;
    this.aria = aria;
  }

  /**
   * Turns the field's invalid look on or off. An input gets the CSS classes from `provideJoi`'s
   * `classes.invalid`. A Material date range is put into Material's error state.
   */
  private setInvalidStyle(isInvalid: boolean): void {
    if (isInvalid === !!this.removeInvalidStyle) return;
    this.removeInvalidStyle?.();
    this.removeInvalidStyle = undefined;
    if (!isInvalid) return;
    this.removeInvalidStyle = this.isInput
      ? this.addInvalidClasses()
      : untracked(() => showRangeAsInvalid(this.element));
  }

  /**
   * Forces a Material field into its error state when an autosave has put a server error on it.
   * Material would otherwise hide the error, because the field is still untouched.
   */
  private showQuietFailureInMaterial(control: AbstractControl): void {
    viewOf(control).track();
    const hasServerError = control.invalid && allIssuesOf(control, 'error').some(isFromServer);
    const mustShow = hasServerError && !control.touched && !!failureOf(control);
    if (mustShow === !!this.restoreMaterialState) return;
    this.restoreMaterialState?.();
    this.restoreMaterialState = mustShow ? untracked(() => showAsInvalid(this.element)) : undefined;
  }

  /**
   * Adds the CSS classes from `provideJoi`'s `classes.invalid` to the field. Returns a function
   * that removes them.
   */
  private addInvalidClasses(): () => void {
    const names = this.injector.get(SETTINGS).classes.invalid?.match(/\S+/g) ?? NONE;
    const lists = [this.element.classList, this.widget.classList];
    for (const list of lists) list.add(...names);
    return () => lists.forEach((list) => list.remove(...names));
  }
}
