import { FormArray, FormControl, FormGroup, StatusChangeEvent } from '@angular/forms';
import Joi from 'joi';
import { filter, map } from 'rxjs';
import { joiValidator, joiValue, setServerErrors } from 'ngx-joi';
import { controlsFor, deferredRule, errorKeys, formOf, nextTask, record } from '../testing/forms';

describe('with joiValidator, as valueChanges and statusChanges emit,', () => {
  const rows = Joi.object({ rows: Joi.array().items(Joi.object({ q: Joi.number().min(1) })) });
  const rowsForm = (count = 1) =>
    formOf(rows, { rows: Array.from({ length: count }, () => ({ q: 1 })) });
  const repeat = Joi.object({
    pw: Joi.string(),
    again: Joi.valid(Joi.ref('pw')),
    third: Joi.any(),
  });
  const repeatForm = () => formOf(repeat, { pw: 'a', again: 'a', third: '' });

  for (const path of ['rows.0.q', 'rows.0', 'rows', '']) {
    it(`"${path}" has the status that matches the new value, and emits no intermediate status`, () => {
      const form = rowsForm();
      const [q, control] = [form.get('rows.0.q'), form.get(path) ?? form];
      const valid = record(
        control.valueChanges.pipe(
          filter(() => control.valid),
          map(() => q.value),
        ),
      );
      const statuses = record(control.statusChanges);
      for (const value of [0, 2, -1, 3]) q.setValue(value);
      expect([valid, statuses]).toEqual([
        [2, 3],
        ['INVALID', 'VALID', 'INVALID', 'VALID'],
      ]);
    });
  }

  it('the status is right if the app subscribed to events before the form was made', () => {
    const q = new FormControl(1);
    const seen = record(q.events.pipe(map((event: any) => [q.status, event.status ?? q.status])));
    formOf(rows, { rows: [{ q }] });
    q.setValue(0);
    expect(seen.flat()).toEqual(Array(4).fill('INVALID'));
  });

  it("the status is right after the app has replaced the field's validators", () => {
    const q = rowsForm().get('rows.0.q');
    const statuses = record(q.statusChanges);
    for (const value of [0, 2]) {
      q.clearValidators();
      q.setValue(value);
    }
    expect(statuses).toEqual(['INVALID', 'VALID']);
  });

  it('the status is right under both an inner and an outer joiValidator', () => {
    const inner = formOf(Joi.object({ n: Joi.number().integer() }), { n: 1 });
    formOf(Joi.object({ inner: Joi.object({ n: Joi.number().max(5) }) }), { inner });
    const heard = [inner.get('n'), inner].map(({ statusChanges }) => record(statusChanges));
    for (const value of [1.5, 2, 9]) inner.get('n').setValue(value);
    expect(heard).toEqual(Array(2).fill(['INVALID', 'VALID', 'INVALID']));
  });

  it('a field with an async rule is pending, and the rule is not called for an intermediate value', () => {
    const rule = deferredRule();
    const form = formOf(Joi.object({ a: Joi.any(), b: Joi.any() }).external(rule), { a: 1, b: 1 });
    const seen = record(form.get('a').valueChanges.pipe(map(() => joiValue(form))));
    form.patchValue({ a: 2, b: 2 });
    expect([rule.values(), seen]).toEqual([
      [
        { a: 1, b: 1 },
        { a: 2, b: 2 },
      ],
      [undefined],
    ]);

    const name = formOf(Joi.object({ name: Joi.string().external(rule) }), { name: '' }).get(
      'name',
    );
    const statuses = record(name.statusChanges);
    name.setValue('ann');
    expect(statuses).toEqual(['PENDING']);
  });

  it("the form's joiValue already reflects the new value of the field that emits", () => {
    const form = rowsForm();
    const seen = record(form.get('rows.0.q').valueChanges.pipe(map(() => joiValue(form))));
    for (const value of [0, '2']) form.get('rows.0.q').setValue(value);
    expect(seen).toEqual([undefined, { rows: [{ q: 2 }] }]);
  });

  it('the first 100 controls that one patchValue changes emit the right status at once, and the rest by the end of the call', () => {
    const form = rowsForm(150);
    const heard = form.get('rows').controls.map((row) => record(row.get('q').statusChanges));
    form.patchValue({ rows: Array(150).fill({ q: 0 }) });
    expect(heard.slice(0, 100)).toEqual(Array(100).fill(['INVALID']));
    expect(heard.map((statuses) => statuses.at(-1))).toEqual(Array(150).fill('INVALID'));
  });

  it('the one control that a patchValue of 300 rows changes emits only the right status', () => {
    const form = rowsForm(300);
    const heard = form.get('rows').controls.map((row) => record(row.get('q').statusChanges));
    form.patchValue({ rows: [...Array(299).fill({ q: 1 }), { q: 0 }] });
    expect(heard[299]).toEqual(['INVALID']);
  });

  it('the schema runs once per setValue or patchValue if no control has a subscriber', () => {
    let runs = 0;
    const form = formOf(
      rows.custom((value) => (runs++, value)),
      { rows: [{ q: 1 }, { q: 1 }] },
    );
    runs = 0;
    form.patchValue({ rows: [{ q: 2 }, { q: 3 }] });
    form.get('rows.0.q').setValue(4);
    expect(runs).toBe(2);
  });

  for (const stream of ['valueChanges', 'statusChanges', 'events']) {
    it(`a setValue with emitEvent: false from ${stream} does not suppress the events of the outer update`, () => {
      const form = repeatForm();
      form.get('pw')[stream].subscribe(() => form.get('third').setValue(1, { emitEvent: false }));
      const statuses = record(form.get('again').statusChanges);
      form.get('pw').setValue('b');
      expect(statuses).toEqual(['INVALID']);
    });
  }

  it('a control emits no intermediate status while patchValue sets two related fields', () => {
    const form = repeatForm();
    record(form.get('pw').valueChanges);
    const statuses = record(form.get('again').statusChanges);
    form.patchValue({ pw: 'b', again: 'b' });
    expect(statuses).toEqual(['VALID']);
  });

  it("a control emits statusChanges when its error's type or text changes, although it stays invalid", () => {
    const n = Joi.number().max(Joi.x('{a * 2}')).when('a', { is: 0, then: Joi.forbidden() });
    const form = formOf(Joi.object({ a: Joi.number(), other: Joi.any(), n }), {
      a: 1,
      other: 1,
      n: 9,
    });
    const statuses = record(form.get('n').statusChanges);
    for (const patch of [{ a: 2 }, { other: 2 }, { a: 0 }]) form.patchValue(patch);
    expect(statuses).toEqual(['INVALID', 'INVALID']);
  });

  it('calling setErrors(null) on every status does not loop endlessly', () => {
    for (const control of [rowsForm().get('rows.0.q'), formOf(Joi.number().min(1), 1)]) {
      control.statusChanges.subscribe((status) => status === 'INVALID' && control.setErrors(null));
      control.setValue(0);
      expect([control.root.status, control.hasError('number.min')]).toEqual(['INVALID', true]);
    }
  });

  it('events does not emit the intermediate VALID of setErrors(null)', () => {
    const q = formOf(rows, { rows: [{ q: 0 }] }).get('rows.0.q');
    const events = record(q.events.pipe(filter((event) => event instanceof StatusChangeEvent)));
    q.setErrors(null);
    expect([...new Set(events.map(({ status }) => status))]).toEqual(['INVALID']);
  });

  it('an exception from Joi reaches the caller of setValue, and gives the form a joi.exception error', () => {
    const broken = Joi.object({ a: Joi.alternatives(Joi.number(), Joi.link('#missing')) });
    const form = formOf(broken, { a: 1 });
    record(form.get('a').valueChanges);
    expect(() => form.get('a').setValue('x')).toThrowError(/link reference/);
    expect(form.hasError('joi.exception')).toBeTrue();
  });

  for (const emitEvent of [true, false]) {
    it(`a change with onlySelf is validated in a microtask, emitEvent ${emitEvent}`, async () => {
      const form = repeatForm();
      const statuses = record(form.get('again').statusChanges);
      form.get('pw').setValue('b', { onlySelf: true, emitEvent });
      await Promise.resolve();
      expect([form.status, errorKeys(form), statuses]).toEqual([
        'INVALID',
        { again: ['any.only'] },
        emitEvent ? ['INVALID'] : [],
      ]);
    });
  }
});

describe('when controls or validators are moved, copied or wrapped,', () => {
  const needsName = Joi.object({ name: Joi.string().required() });

  it("a control that moves to a new form loses the old form's errors, at any depth", () => {
    const old = formOf(needsName.keys({ g: needsName }), { name: '', g: { name: '' } });
    const form = new FormGroup({ ...old.controls }, joiValidator(Joi.object()));
    expect([form.status, errorKeys(form)]).toEqual(['VALID', {}]);
    old.updateValueAndValidity();
    expect([form.status, errorKeys(form), old.status]).toEqual(['VALID', {}, 'INVALID']);
  });

  it('a control that moves to a form without a validator loses its errors at its next update', () => {
    const old = formOf(Joi.object({ g: needsName }), { g: { name: '' } });
    const form = new FormGroup({ ...old.controls });
    form.get('g.name')!.updateValueAndValidity({ emitEvent: false });
    expect([form.status, errorKeys(form)]).toEqual(['VALID', {}]);
  });

  it('a row that moves to another FormArray is validated there', () => {
    const list = (min) => formOf(Joi.array().items(Joi.number().min(min)), []);
    const [from, to, row] = [list(5), list(1), new FormControl(3)];
    from.push(row);
    to.push(row);
    from.clear();
    expect([row.errors, from.status, to.status]).toEqual([null, 'VALID', 'VALID']);
  });

  it('a removed row can be garbage collected while the other rows still have errors', async () => {
    const collect = (globalThis as any).gc ?? pending('Only Chromium lets a test collect garbage.');
    const row = Joi.object({ a: Joi.number().min(5).external(deferredRule()) });
    const form = formOf(Joi.array().items(row), [{ a: 1 }, { a: 2 }]);
    setServerErrors(form, { '0.a': 'No', '1.a': 'No' });
    const [removed] = form.controls.map((control) => new WeakRef(control));
    form.removeAt(0);
    // Try several times, because V8 may keep an object alive briefly, for example while it
    // optimises a function.
    for (let i = 0; i < 10 && removed.deref(); i++) {
      await nextTask(10);
      collect();
    }
    expect([!!removed.deref(), errorKeys(form)]).toEqual([
      false,
      { '0.a': ['number.min', 'server'] },
    ]);
  });

  it("a control that is given another control's validator does not get that control's errors", () => {
    const source = formOf(needsName, { name: '' }).get('name');
    expect(new FormControl(source.value, source.validator).errors).toBeNull();
    expect(source.validator({})).toBeNull();

    const lone = new FormControl('', joiValidator(Joi.string().required()));
    expect(lone.validator!({} as any)).toBeNull();
    expect([new FormControl('x', lone.validator).status, lone.status]).toEqual([
      'VALID',
      'INVALID',
    ]);
  });

  it("a copy of a control's async validators does not keep another control pending", async () => {
    const source = formOf(Joi.object({ a: Joi.any().external(deferredRule()) }), { a: 1 }).get('a');
    const copy = new FormControl(1, null, source.asyncValidator);
    await nextTask();
    expect([copy.status, source.status]).toEqual(['VALID', 'PENDING']);
  });

  const wrappings = {
    'a new validator at each call': (schema) => (host) => joiValidator(schema)(host),
    'a new validator and schema at each call': (schema) => (host) =>
      joiValidator(schema.label('New'))(host),
  };
  for (const [kind, wrap] of Object.entries(wrappings)) {
    it(`a wrapper function that creates ${kind} leaves no stale errors after an edit with emitEvent: false`, () => {
      const form = new FormGroup({ name: new FormControl('') }, wrap(needsName));
      const lone = new FormControl('', wrap(Joi.string().required()));
      for (const [value, count] of [
        ['x', 0],
        ['', 1],
        ['', 1],
        ['y', 0],
      ] as const) {
        for (const control of [form.controls.name, lone])
          control.setValue(value, { emitEvent: false });
        expect([form, lone].map(({ errors }) => errors?.joi.length ?? 0)).toEqual([count, count]);
        expect(form.controls.name.invalid).toBe(!!count);
      }
    });
  }

  it('joiValidator keeps working when setValidators combines form.validator with another validator', () => {
    const form = formOf(needsName, { name: '' });
    form.setValidators([form.validator, () => null]);
    for (let i = 0; i < 3; i++) form.updateValueAndValidity();
    expect(errorKeys(form)).toEqual({ name: ['any.required'] });
  });

  it('errors.joi lists the errors of every joiValidator on the same control', () => {
    const validators = [Joi.number().integer(), Joi.number().min(2)].map((n) =>
      joiValidator(Joi.array().items(n)),
    );
    const form = new FormArray([controlsFor(1.5)], validators);
    const listed = () => form.errors?.joi.map(({ type }) => type);
    expect(listed()).toEqual(['number.integer', 'number.min']);
    form.at(0).setValue(2.5, { emitEvent: false });
    expect(listed()).toEqual(['number.integer']);
    form.at(0).setValue(1, { emitEvent: false });
    expect(listed()).toEqual(['number.min']);
  });
});
