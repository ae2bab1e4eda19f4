import type { Injector } from '@angular/core';
import type { ValidationOptions } from 'joi';

/** The options of {@link joiValidator}. `joiGroup` takes them too. */
export interface JoiValidatorOptions {
  /** Joi's own validation options. They are merged over `{ abortEarly: false }`. */
  prefs?: ValidationOptions;
  /**
   * The object that `Joi.ref('$name')` reads, or a function that returns that object. The function
   * is called at each validation. If it reads signals, the form is validated again when they
   * change.
   */
  context?: object | (() => object);
  /**
   * What Joi gets for an empty field, which Angular holds as `''` or `null`.
   *
   * - `'absent'`, the default: the key is left out, unless the schema allows the empty value.
   * - `'null'`: the value is `null` if the schema allows `null`. Otherwise `'absent'` applies.
   * - `'keep'`: Joi gets the `''` or `null` as it is.
   */
  blanks?: 'absent' | 'keep' | 'null';
  /** Milliseconds to wait after a change before `external()` rules run. The default is 0. */
  debounce?: number;
  /**
   * An injector, needed only if `schema` or `context` is a function that reads signals and you
   * create the validator outside an injection context. It is used to create the effect that
   * revalidates the form when those signals change.
   */
  injector?: Injector;
}
