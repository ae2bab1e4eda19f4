import type { Context } from 'joi';

/** One error or warning. It is the value of each Joi entry in a control's `errors`. */
export interface JoiIssue {
  /** Joi's error type, such as `string.min`. It is also the key in the control's `errors`. */
  type: string;
  /**
   * The error message, such as "Name is required". It is the schema's own message if the schema has
   * one, and otherwise our English message. It is never translated: only the directives translate
   * messages, when they display them.
   */
  message: string;
  /**
   * The keys and indexes that lead from the control with the validator to the value, such as
   * `['rows', 1, 'quantity']`. The path is updated when a row moves.
   */
  path: (string | number)[];
  /**
   * The details of the error, as Joi gives them. For `min(3)`, `context.limit` is 3. For
   * `min(Joi.ref('from'))`, `context.limit` is the current value of `from`. `context.label` is the
   * field's readable name, such as "Unit price".
   */
  context: Context;
}
