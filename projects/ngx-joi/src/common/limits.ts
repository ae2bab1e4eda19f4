/**
 * The largest form that can be validated. Beyond these limits Joi would overflow the stack, because
 * it validates by recursion and passes all errors as the arguments of one call.
 */
export const LIMITS = {
  /**
   * How deeply groups and arrays may be nested. The objects and arrays inside a control's value
   * count too.
   */
  'joi.depth': 420,
  /** How many controls one validator may have under it. */
  'joi.size': 100_000,
};

/** Thrown to stop the validation of a form that is too deep or too large. */
export class LimitError extends Error {
  constructor(readonly type: keyof typeof LIMITS) {
    super(type);
  }
}
