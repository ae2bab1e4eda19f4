import type { Context } from 'joi';

/** One error or warning. It is the value of each Joi entry in a control's `errors`. */
export interface JoiIssue {
  /** Joi's error type, such as `string.min`. It is also the key in the control's `errors`. */
  type: string;
  /**
   * The schema's own message, or else the built-in English one. `provideJoi` does not change it.
   */
  message: string;
  /**
   * The keys and indexes that lead from the control with the validator to the value, such as
   * `['rows', 1, 'quantity']`. The path is updated when a row moves.
   */
  path: (string | number)[];
  /**
   * Joi's context for the error, such as `limit`. References are replaced by their values. `label`
   * and the `…WithLabel` entries hold readable names.
   */
  context: Context;
}
