import type { Field } from '../../common/field';
import { branchesOf, type Schema } from '../joi-internals';
import type { Outcome } from '../run/runner';
import { schemaOf } from './field-schema';

/** How a control must hold a date for its schema: as a `Date`, an ISO string or a timestamp. */
export type DateFormat = 'date' | 'string' | 'seconds' | 'milliseconds';

export function dateFormatAt(field: Field, outcome: Outcome): DateFormat | undefined {
  const schema = schemaOf(field, outcome);
  return schema && formatOf(schema);
}

function formatOf(schema: Schema): DateFormat | undefined {
  if (schema.type === 'alternatives') {
    // Ignore branches with fixed values, such as `string().valid('')`. They are there to allow an
    // empty field, and do not tell us the date format.
    const branches = branchesOf(schema.$_terms.matches).filter(({ _flags }) => !_flags['only']);
    const formats = branches.map(formatOf);
    return formats.includes('date') ? 'date' : formats.find(Boolean);
  }
  if (schema.type === 'string') return 'string';
  if (schema.type === 'number') return 'milliseconds';
  if (schema.type !== 'date') return undefined;

  // A `timestamp()` schema needs a number. It would accept a `Date` in the browser, but JSON turns
  // that into an ISO string, which the same schema rejects on the server.
  if (schema._flags['format'] === 'unix') return 'seconds';
  return schema._flags['format'] === 'javascript' ? 'milliseconds' : 'date';
}
