import Joi from 'joi';
import { joiGroup, joiInput, joiValue, type JoiGroup } from 'ngx-joi';
import { Subject } from 'rxjs';
import type { Sampler } from './timing';

// Operations on an edit form whose rows have an id, a date and an array.

interface Line {
  id?: number;
  name: string;
  due: Date;
  tags: string[];
}

const line = Joi.object({
  name: Joi.string().required(),
  due: Joi.date(),
  tags: Joi.array().items(Joi.string()),
});
const schema = Joi.object<{ rows: Line[] }>({ rows: Joi.array().items(line.unknown()) });

function recordWith(count: number): { rows: Line[] } {
  const rowAt = (id: number): Line => ({ id, name: `Row ${id}`, due: new Date(id), tags: ['a'] });
  return { rows: Array.from({ length: count }, (_, index) => rowAt(index + 1)) };
}

function loadedForm(count: number): JoiGroup<{ rows: Line[] }> {
  const form = joiGroup(schema);
  form.load(recordWith(count));
  return form;
}

function timed(act: () => void, isRight: () => boolean): number {
  const start = performance.now();
  act();
  const elapsed = performance.now() - start;
  if (!isRight()) throw new Error('The form ended in the wrong state.');
  return elapsed;
}

/**
 * Measures a plain `load` into a form that already has the rows. An app without `save` would do
 * that after each request.
 */
export function reloading(count: number): Sampler {
  const form = loadedForm(count);
  return () => {
    const record = recordWith(count);
    return timed(
      () => form.load(record),
      () => form.valid,
    );
  };
}

/**
 * Measures how long the form takes to handle the reply to a save, with one edit made during the
 * request.
 */
export function takingReply(count: number): Sampler {
  const form = loadedForm(count);
  const { name } = form.controls.rows.at(0).controls;
  return async () => {
    const [response, record] = [new Subject(), recordWith(count)];
    const saving = form.save(() => response);
    name.setValue(`${name.value}.`);
    const reply = (): void => {
      response.next(record);
      response.complete();
    };
    const elapsed = timed(reply, () => form.changes()?.rows?.[0]?.name === name.value);
    await saving;
    return elapsed;
  };
}

/**
 * Measures calling `changes()`, `joiInput` and `joiValue` for every row after an edit. A template
 * that marks the edited rows would do that.
 */
export function askingEachRow(count: number): Sampler {
  const rows = loadedForm(count).controls.rows.controls;
  return () => {
    rows[0].patchValue({ name: `${rows[0].value.name}.` });
    let edited = 0;
    const ask = (): void => {
      edited = rows.filter((row) => joiInput(row) && joiValue(row) && row.changes()).length;
    };
    return timed(ask, () => edited === 1);
  };
}

/** Measures loading a record that has `count` keys, none of which the schema allows. */
export function loadingRefusedKeys(count: number): Sampler {
  const record = Object.fromEntries(Array.from({ length: count }, (_, i) => [`key${i}`, i]));
  return () => {
    const form = joiGroup(Joi.object({ name: Joi.string() }));
    return timed(
      () => form.load(record),
      () => form.valid,
    );
  };
}
