/**
 * Carries the type of the schema's output, so that `joiValue` and `joiSubmit` can infer it from a
 * control. The key exists only for the compiler.
 */
export interface HasOutput<T> {
  readonly '~output'?: T;
}
