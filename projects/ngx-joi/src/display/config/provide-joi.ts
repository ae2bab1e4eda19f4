import {
  ErrorHandler,
  inject,
  InjectionToken,
  Injector,
  LOCALE_ID,
  runInInjectionContext,
  untracked,
  type Provider,
} from '@angular/core';
import type { AbstractControl } from '@angular/forms';
import type { JoiMessages } from '../../messages/catalogue';
import type { Language } from '../../messages/translator';

/**
 * When a control's messages show.
 *
 * - `'touched'`: once the user has left the field, or the form is submitted.
 * - `'dirty'`: once the user has edited the field, or the form is submitted.
 * - `'blur'`: a new message appears only when the user leaves the field or submits the form. It
 *   stays until its error is fixed. A server's error shows at once.
 * - `'submitted'`: once the form is submitted.
 * - `'always'`: at once.
 * - A function: while it returns true. It receives the control and whether its form is submitted,
 *   and it may read signals.
 */
export type JoiShowWhen =
  | 'touched'
  | 'dirty'
  | 'blur'
  | 'submitted'
  | 'always'
  | ((control: AbstractControl, submitted: boolean) => boolean);

/** The options of {@link provideJoi}. */
export interface JoiConfig {
  /**
   * Your own message texts, keyed by error type, such as
   * `{ 'any.required': 'Please fill this in' }`. To switch the language at run time, pass a
   * function that reads a signal.
   *
   * You can also add keys of your own. If a schema or a server gives the message `error.taken`, the
   * user sees the text that you list under `'error.taken'`.
   */
  messages?: JoiMessages | (() => JoiMessages);
  /**
   * Translates a field's name. It receives the schema's `label()`, or else the control's key as
   * words, such as "First name" for `firstName`.
   */
  label?: (name: string) => string;
  /** Sets when error messages appear. The default is `'touched'`. */
  showWhen?: JoiShowWhen;
  /**
   * A CSS selector for your own field wrappers. `joiForm` puts a message after such a wrapper,
   * never inside.
   */
  wrappers?: string;
  /**
   * Extra CSS classes for messages and invalid fields, such as Bootstrap's `is-invalid`. Separate
   * several classes with spaces.
   */
  classes?: {
    /** Added to each message that `joiForm` inserts. */
    message?: string;
    /** Added to a field while its error shows. */
    invalid?: string;
  };
}

/** The options of the nearest `provideJoi`, merged with the inherited options and the defaults. */
export interface Settings extends Language {
  readonly showWhen: JoiShowWhen;
  readonly wrappers?: string;
  readonly classes: NonNullable<JoiConfig['classes']>;
  /** Passes an error that one of the app's functions threw to Angular's `ErrorHandler`. */
  readonly reportError: (error: unknown) => void;
}

export const SETTINGS = /* @__PURE__ */ new InjectionToken<Settings>('provideJoi', {
  factory: () => ({
    locale: inject(LOCALE_ID),
    messages: () => ({}),
    label: (name) => name,
    showWhen: 'touched',
    classes: {},
    reportError: createErrorReporter(inject(Injector)),
  }),
});

/**
 * Configures the messages: their texts, when they show, and their markup. Use it in the providers
 * of the app, a route or a component. An option that you leave out is inherited from the
 * `provideJoi` above.
 *
 * The `messages` and `label` functions may read signals and call `inject()`. If one throws, the
 * error goes to Angular's `ErrorHandler` and the English text shows.
 *
 * @param config The options to set.
 * @returns Providers to add to a `providers` array.
 *
 * @example
 * ```ts
 * import type { ApplicationConfig } from '@angular/core';
 * import { provideJoi } from 'ngx-joi';
 *
 * export const appConfig: ApplicationConfig = {
 *   providers: [provideJoi({ showWhen: 'blur', messages: { 'any.required': 'Please fill this in' } })],
 * };
 * ```
 */
export function provideJoi(config: JoiConfig): Provider[] {
  const { messages, label, showWhen, wrappers, classes } = config;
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
      wrappers: [outer?.wrappers, wrappers].filter(Boolean).join(),
      classes: { ...outer?.classes, ...classes },
      reportError: createErrorReporter(injector),
    };
  };
  return [{ provide: SETTINGS, useFactory }];
}

/**
 * Reports each distinct error once, because a broken message function throws again on every
 * keystroke.
 */
function createErrorReporter(injector: Injector): (error: unknown) => void {
  const reported = new Set<string>();
  return (error) => {
    const description = String(error);
    if (reported.has(description)) return;
    reported.add(description);
    untracked(() => injector.get(ErrorHandler).handleError(error));
  };
}
