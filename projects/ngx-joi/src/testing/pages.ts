import '@angular/compiler';
import { ChangeDetectionStrategy, Component, CUSTOM_ELEMENTS_SCHEMA, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { ReactiveFormsModule } from '@angular/forms';
import { JoiFormsModule } from 'ngx-joi';
import { nextTask } from './forms';

export const SUBMIT_WAYS = ['Enter', 'click', 'tap'] as const;

/** Renders a template in an OnPush component that has `members`, and returns helpers that simulate a user. */
export async function render(
  template,
  members = {},
  { providers = [] as any[], ...metadata }: any = {},
) {
  const host = componentOf('test-page', template, members, metadata);
  TestBed.configureTestingModule({ providers });
  const fixture = TestBed.createComponent<any>(host);
  fixture.autoDetectChanges();
  await fixture.whenStable();

  const root: HTMLElement = fixture.nativeElement;
  const all = (selector) => [...root.querySelectorAll<any>(selector)];
  const one = (selector) => {
    if (!all(selector).length) throw new Error(`Nothing matches ${selector} in ${root.innerHTML}`);
    return all(selector)[0];
  };
  const after = async (act: () => unknown) => {
    await act();
    await fixture.whenStable();
    fixture.checkNoChanges();
  };
  /** Submits the first form from inside its first field, with the events that a browser sends. */
  const submitBy = async (way: (typeof SUBMIT_WAYS)[number]) => {
    const field = all('form input').find((each) => each.checkVisibility());
    const button = document.createElement('button');
    const fire = (target, type) => target?.dispatchEvent(new Event(type, { composed: true }));
    root.append(button);
    button.setAttribute('form', (one('form').id ||= 'test-form'));
    // Fire the focus event ourselves, because a browser window in the background does not.
    await after(() => (field?.focus(), fire(field, 'focus')));
    if (way === 'Enter') field?.dispatchEvent(new KeyboardEvent('keydown', { key: 'Enter' }));
    else {
      fire(button, 'mousedown');
      // A phone may take the focus from the field without giving it to the button.
      if (way === 'tap') field?.blur();
      else button.focus();
      fire(field, 'blur');
      // A mouse button stays down for a while, whereas all the events of a tap fire in one task.
      if (way === 'click') await after(nextTask);
      fire(button, 'mouseup');
    }
    // Render immediately, because a real app may render after a click before any timer fires.
    await after(() => (button.click(), TestBed.tick()));
  };
  return {
    fixture,
    submitBy,
    all,
    one,
    after,
    /** The texts of the elements that match a selector, without the empty ones. */
    texts: (selector) =>
      all(selector)
        .map(({ textContent }) => textContent.trim())
        .filter(Boolean),
    type: (selector, value) =>
      after(() => {
        one(selector).value = value;
        one(selector).dispatchEvent(new Event('input', { bubbles: true }));
      }),
    leave: (selector) => after(() => one(selector).dispatchEvent(new Event('blur'))),
    click: (selector) => after(() => one(selector).click()),
    submit: () => after(() => one('form').requestSubmit()),
    /** What a screen reader reads after a field's name. */
    description: (selector) =>
      (one(selector).getAttribute('aria-describedby')?.split(' ') ?? []).map(
        (id) => document.getElementById(id)?.textContent,
      ),
  };
}

let count = 0;

/** @param ours The directives or modules of ngx-joi that the component imports. */
export function componentOf(
  selector,
  template,
  members = {},
  { imports = [] as any[], ours = [JoiFormsModule] as any[], ...metadata } = {},
): any {
  const type = class {
    shown = signal(true);
    constructor() {
      Object.assign(this, members);
    }
  };
  return Component({
    selector,
    template,
    imports: [ReactiveFormsModule, ...ours, ...imports],
    changeDetection: ChangeDetectionStrategy.OnPush,
    schemas: [CUSTOM_ELEMENTS_SCHEMA],
    // Make each component's metadata unique. Angular warns if two components get the same generated
    // id.
    host: { 'data-test': String(++count) },
    ...metadata,
  })(type);
}

/** Resolves once the condition is true. Use it to wait for a UI kit's animation, for example. */
export async function until(condition: () => unknown) {
  for (const end = performance.now() + 3000; !condition();) {
    if (performance.now() > end) throw new Error(`Still false: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}

/** Waits until each `ResizeObserver` and `IntersectionObserver` has fired, and their follow-up work has run. */
export async function frames() {
  for (let i = 0; i < 3; i++) await new Promise(requestAnimationFrame);
}
