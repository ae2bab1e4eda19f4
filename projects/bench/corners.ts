import { FormGroup, type AbstractControl, type FormArray } from '@angular/forms';
import Joi from 'joi';
import { joiErrors, joiValidator, setServerErrors } from 'ngx-joi';
import { firstValueFrom, filter } from 'rxjs';
import { bookingsSchema } from './schema';
import { bookings, INVALID, TEXTS, type Value } from './cases';
import { askingEachRow, loadingRefusedKeys, takingReply } from './editing';
import { controlsOf, typist } from './subjects';
import { sample, type Sampler } from './timing';

// Benchmarks of common operations whose time could grow quadratically with the number of rows.

const rowsOf = <T>(count: number, row: (index: number) => T): { rows: T[] } => ({
  rows: Array.from({ length: count }, (_, index) => row(index)),
});

const listOf = (row: Joi.Schema): Joi.ObjectSchema => Joi.object({ rows: Joi.array().items(row) });

function check(isRight: boolean): void {
  if (!isRight) throw new Error('The form ended in the wrong state.');
}

/** The schemas and values of forms whose rows are all removed. */
export const REMOVALS = {
  'valid rows': (count) => [bookingsSchema, bookings(count, INVALID.none)],
  'invalid rows': (count) => [bookingsSchema, bookings(count, INVALID.all)],
  'invalid rows of plain controls': (count) => [
    listOf(Joi.number().min(1)),
    rowsOf(count, () => 0),
  ],
} satisfies Record<string, (count: number) => [Joi.Schema, Value]>;

export function removing(value: Value, schema?: Joi.Schema): Sampler {
  return () => {
    const rows = controlsOf(value, schema && joiValidator(schema)).get('rows') as FormArray;
    const start = performance.now();
    while (rows.length) rows.removeAt(0);
    return performance.now() - start;
  };
}

function uniqueKeystroke(count: number): Sampler {
  const schema = Joi.object({
    rows: Joi.array()
      .items(Joi.object({ k: Joi.string().required() }))
      .unique('k'),
  });
  const value = rowsOf(count, (index) => ({ k: index % 2 ? '' : `k${index}` }));
  const form = controlsOf(value, joiValidator(schema));
  const control = form.get('rows.0.k') as AbstractControl;
  const act = typist({ texts: TEXTS.valid, isValid: false }, (text) => {
    control.setValue(text);
    return form.valid;
  });
  return () => sample(act, false);
}

function settlingExternals(count: number): Sampler {
  const schema = listOf(Joi.object({ k: Joi.string().external(() => Promise.resolve()) }));
  const value = rowsOf(count, (index) => ({ k: `k${index}` }));
  return async () => {
    const { controls } = controlsOf(value) as FormGroup;
    const start = performance.now();
    const form = new FormGroup(controls, joiValidator(schema, { debounce: 0 }));
    check(form.pending);
    await firstValueFrom(form.statusChanges.pipe(filter((status) => status !== 'PENDING')));
    check(form.valid);
    return performance.now() - start;
  };
}

/** Measures putting a server error on every row of a new form, and then reading all the errors. */
function refusing(count: number, bodyOf: (indexes: number[]) => unknown): Sampler {
  const schema = listOf(Joi.object({ k: Joi.number() }));
  const indexes = rowsOf(count, (index) => index).rows;
  const body = bodyOf(indexes);
  return () => {
    const form = controlsOf({ rows: indexes.map((k) => ({ k })) }, joiValidator(schema));
    const start = performance.now();
    setServerErrors(form, body);
    const issues = joiErrors(form, { deep: true });
    check(issues.filter(({ path, message }) => message === refusal(path[1])).length === count);
    return performance.now() - start;
  };
}

const refusal = (index: number | string): string => `"rows[${index}].k" is taken`;

/** The benchmarks by name. Each function takes a number of rows and prepares one measurement. */
export const CORNERS: Record<string, (count: number) => Sampler> = {
  unique: uniqueKeystroke,
  reply: takingReply,
  eachRow: askingEachRow,
  refusedKeys: loadingRefusedKeys,
  external: settlingExternals,
  serverList: (count) =>
    refusing(count, (indexes) => ({
      details: indexes.map((index) => ({ path: ['rows', index, 'k'], message: refusal(index) })),
    })),
  serverJoined: (count) =>
    refusing(count, (indexes) => ({
      statusCode: 400,
      message: indexes.map(refusal).join('. '),
      validation: { source: 'payload', keys: indexes.map((index) => `rows.${index}.k`) },
    })),
};
