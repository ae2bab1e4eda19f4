import {
  inject,
  InjectionToken,
  Injector,
  LOCALE_ID,
  runInInjectionContext,
  type Provider,
  type Signal,
} from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import type { JoiMessages } from '../messages/catalogue';
import type { Language } from '../messages/translator';

/**
 * When a control's messages show. `'touched'` and `'dirty'` also show them once the form has been
 * submitted. A function may read signals.
 */
export type JoiShowWhen =
  | 'touched'
  | 'dirty'
  | 'submitted'
  | 'always'
  | ((control: AbstractControl, submitted: boolean) => boolean);

export interface JoiConfig {
  /** Texts by error type, or by a key that the schema gives as its text. */
  messages?: JoiMessages | (() => JoiMessages);
  /** Translates a field's name: its `label()`, or else its key made readable. */
  label?: (name: string) => string;
  /** The default is `'touched'`. */
  showWhen?: JoiShowWhen;
}

export interface Settings extends Language {
  readonly showWhen: JoiShowWhen;
}

export const SETTINGS = /* @__PURE__ */ new InjectionToken<Settings>('provideJoi', {
  factory: () => ({
    locale: inject(LOCALE_ID),
    messages: () => ({}),
    label: (name) => name,
    showWhen: 'touched',
  }),
});

/** The `joiShowWhen` of the enclosing form. */
export const FORM_SHOW_WHEN = /* @__PURE__ */ new InjectionToken<{
  readonly joiShowWhen: Signal<JoiShowWhen | undefined>;
}>('joiShowWhen');

/**
 * Sets the texts and the show rule, for the app or for a part of it: what is left out is inherited.
 * The functions may read signals and call `inject()`.
 */
export function provideJoi({ messages, label, showWhen }: JoiConfig): Provider[] {
  const useFactory = (): Settings => {
    const outer = inject(SETTINGS, { skipSelf: true, optional: true });
    const injector = inject(Injector);
    const run = <T>(read: () => T): T => runInInjectionContext(injector, read);
    return {
      locale: inject(LOCALE_ID),
      messages: () => ({
        ...outer?.messages(),
        ...(typeof messages === 'function' ? run(messages) : messages),
      }),
      label: (name) => (label ? run(() => label(name)) : (outer?.label(name) ?? name)),
      showWhen: showWhen ?? outer?.showWhen ?? 'touched',
    };
  };
  return [{ provide: SETTINGS, useFactory }];
}
