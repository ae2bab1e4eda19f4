import '@angular/compiler';
import { ChangeDetectionStrategy, Component, CUSTOM_ELEMENTS_SCHEMA, signal } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { ReactiveFormsModule } from '@angular/forms';
import { JoiFormsModule } from '..';

/** Renders a template in an OnPush component that has `members`, and acts on it as a person would. */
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
  return {
    fixture,
    all,
    one,
    after,
    /** The texts of the matching elements that have one. */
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

/** @param ours What it imports of this library. */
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
    // Angular derives a component's id from its metadata, and warns of two that are alike.
    host: { 'data-test': String(++count) },
    ...metadata,
  })(type);
}

/** Resolves once the condition holds, as after a UI kit's animation. */
export async function until(condition: () => unknown) {
  for (const end = performance.now() + 3000; !condition();) {
    if (performance.now() > end) throw new Error(`Still false: ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 10));
  }
}
