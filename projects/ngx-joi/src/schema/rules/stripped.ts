import { delegates } from '../joi-internals';
import { presenceOf, type Visit } from '../visit';

/**
 * Whether the value's current schema is a bare `Joi.any().strip()`, which drops the value without
 * checking it. Apps use that in a `when()` for a section that does not apply.
 */
export function isStrippedUnchecked(visit: Visit | undefined): boolean {
  if (!visit) return false;
  const { schema, parts } = visit;
  if (delegates(schema)) return isStrippedUnchecked(parts[0]);
  return (
    schema._flags['result'] === 'strip' &&
    schema.type === 'any' &&
    !schema._flags['only'] &&
    !schema._invalids &&
    !schema._rules.length &&
    !schema.$_terms.externals &&
    presenceOf(visit) !== 'required'
  );
}
