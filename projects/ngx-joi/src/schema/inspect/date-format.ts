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
    // A branch such as `string().valid('')` only allows a blank, and says nothing about dates.
    const branches = branchesOf(schema.$_terms.matches).filter(({ _flags }) => !_flags['only']);
    const formats = branches.map(formatOf);
    return formats.includes('date') ? 'date' : formats.find(Boolean);
  }
  if (schema.type === 'string') return 'string';
  if (schema.type === 'number') return 'milliseconds';
  if (schema.type !== 'date') return undefined;

  // `timestamp()` accepts a `Date`, but not the ISO string that JSON makes of it.
  if (schema._flags['format'] === 'unix') return 'seconds';
  return schema._flags['format'] === 'javascript' ? 'milliseconds' : 'date';
}
