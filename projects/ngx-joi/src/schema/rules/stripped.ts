import { delegates } from '../joi-internals';
import { presenceOf, type Visit } from '../visit';

/** Whether the schema in force is a bare `Joi.any().strip()`, as for a section that does not apply. */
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
