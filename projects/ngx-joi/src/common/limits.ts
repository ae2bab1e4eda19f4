/**
 * The largest form that can be validated. Beyond these limits Joi would overflow the stack, because
 * it validates by recursion and passes all errors as the arguments of one call.
 */
export const LIMITS = {
  /**
   * The maximum nesting depth of a form's value. Each group or array adds a level, and so does each
   * object or array inside a control's value.
   */
  'joi.depth': 420,
  /** The maximum number of controls in a form that one `joiValidator` validates. */
  'joi.size': 100_000,
};

/** Thrown to stop the validation of a form that is too deep or too large. */
export class LimitError extends Error {
  constructor(readonly type: keyof typeof LIMITS) {
    super(type);
  }
}
