import { FormControl, FormGroup, StatusChangeEvent, Validators } from '@angular/forms';
import Joi from 'joi';
import { of } from 'rxjs';
import { joiErrors, joiValidator } from 'ngx-joi';
import { controlsFor, deferredRule, errorKeys, formOf, nextTask, record } from '../testing/forms';

const name = Joi.string().min(3);
const range = Joi.object({
  min: Joi.number(),
  g: Joi.object({ n: Joi.number().min(Joi.ref('...min')) }),
});
const rangeForm = (min, n: any = 5) => formOf(range, { min, g: { n } });

describe('Joi errors on a control', () => {
  it('are cleared when an edit in another field fixes them, at any depth', () => {
    const form = rangeForm(9);
    expect(errorKeys(form)).toEqual({ 'g.n': ['number.min'] });
    form.get('min').setValue(1);
    expect([form.status, form.get('g').status, errorKeys(form)]).toEqual(['VALID', 'VALID', {}]);
  });

  it('are cleared after a fix with onlySelf, once the form is validated', () => {
    const form = rangeForm(9);
    form.get('g.n').setValue(10, { onlySelf: true });
    form.updateValueAndValidity();
    expect(form.valid).toBeTrue();
  });

  it('stay on their row, with an updated path, when rows are added, removed or reordered', () => {
    const rows = formOf(Joi.array().items(Joi.object({ name })), [{ name: 'abc' }, { name: 'x' }]);
    const bad = rows.at(1);
    const expectAt = (index) => {
      expect(errorKeys(rows)).toEqual({ [`${index}.name`]: ['string.min'] });
      expect(bad.get('name').errors['string.min'].path).toEqual([index, 'name']);
    };
    const good = () => controlsFor({ name: 'abc' });
    rows.push(good());
    expectAt(1);
    rows.insert(0, good());
    expectAt(2);
    rows.removeAt(1);
    expectAt(1);
    rows.setControl(0, good());
    expectAt(1);
    rows.controls.push(...rows.controls.splice(1, 1));
    rows.updateValueAndValidity();
    expectAt(2);
  });

  const ways = {
    removeAt: (rows) => rows.removeAt(0),
    setControl: (rows) => rows.setControl(0, controlsFor({ name: 'abc' })),
    clear: (rows) => rows.clear(),
  };
  for (const [way, remove] of Object.entries(ways)) {
    it(`are cleared from a row that is removed by ${way}`, () => {
      const rows = formOf(Joi.array().items(Joi.object({ name })), [{ name: 'x' }]);
      const row = rows.at(0);
      remove(rows);
      row.get('name').updateValueAndValidity();
      expect([rows.status, row.status, row.get('name').errors]).toEqual(['VALID', 'VALID', null]);
    });
  }

  describe('are cleared when joiValidator is removed', () => {
    const other = joiValidator(Joi.object({ name: Joi.string().max(0) }));
    const removals: [string, (form, validator) => void, boolean[], object][] = [
      [
        'removeValidators',
        (form, validator) => form.removeValidators(validator),
        [true, false],
        {},
      ],
      ['clearValidators', (form) => form.clearValidators(), [true], {}],
      ['setValidators', (form) => form.setValidators(Validators.nullValidator), [true], {}],
      [
        'another schema',
        (form) => form.setValidators(other),
        [true, false],
        { name: ['string.max'] },
      ],
    ];
    for (const [way, remove, emits, left] of removals) {
      for (const emitEvent of emits) {
        it(`by ${way}, with emitEvent: ${emitEvent}`, () => {
          const validator = joiValidator(Joi.object({ name }));
          const form = new FormGroup({ name: new FormControl('x') }, validator);
          const statuses = record(form.statusChanges);
          remove(form, validator);
          form.updateValueAndValidity({ emitEvent });
          const status = 'name' in left ? 'INVALID' : 'VALID';
          expect([errorKeys(form), form.status, statuses]).toEqual([
            left,
            status,
            emitEvent ? [status] : [],
          ]);
          expect(joiErrors(form, { deep: true }).length).toBe(Object.keys(left).length);

          form.setValidators(validator);
          form.updateValueAndValidity();
          expect(errorKeys(form)).toEqual({ name: ['string.min'] });
        });
      }
    }

    it('by a wrapper validator that stops calling it', () => {
      let isOn = true;
      const [ofGroup, ofControl] = [joiValidator(Joi.object({ name })), joiValidator(name)];
      const hosts = [
        new FormGroup({ name: new FormControl('x') }, (host) => (isOn ? ofGroup(host) : null)),
        new FormControl('x', (host) => (isOn ? ofControl(host) : null)),
      ];
      for (const host of hosts) host.updateValueAndValidity();
      expect(hosts.map(({ status }) => status)).toEqual(['INVALID', 'INVALID']);
      isOn = false;
      for (const host of hosts) host.updateValueAndValidity();
      expect(hosts.map(({ status }) => status)).toEqual(['VALID', 'VALID']);
    });
  });
});

describe('together with other sources of errors, joiValidator', () => {
  it("keeps the errors of Angular's validators beside the Joi errors", () => {
    const form = rangeForm(9, new FormControl(5, Validators.max(4)));
    expect(errorKeys(form)['g.n'].sort()).toEqual(['max', 'number.min']);
    form.get('min').setValue(1);
    expect(errorKeys(form)).toEqual({ 'g.n': ['max'] });
  });

  it('keeps the errors from setErrors beside the Joi errors', () => {
    const form = rangeForm(1);
    form.get('g.n').setErrors({ taken: true });
    form.get('min').setValue(9);
    expect(errorKeys(form)['g.n'].sort()).toEqual(['number.min', 'taken']);
    form.get('g.n').setErrors({ other: true });
    expect(errorKeys(form)['g.n'].sort()).toEqual(['number.min', 'other']);
    form.get('min').setValue(1);
    expect(form.get('g.n').errors).toEqual({ other: true });
  });

  it('keeps the Joi errors after setErrors(null)', () => {
    const n = rangeForm(9).get('g.n');
    const statuses = record(n.statusChanges);
    n.setErrors(null);
    expect([n.hasError('number.min'), statuses.at(-1), n.parent.status]).toEqual([
      true,
      'INVALID',
      'INVALID',
    ]);
  });

  it('keeps the Joi errors after updateValueAndValidity with onlySelf', () => {
    const n = rangeForm(9).get('g.n');
    n.updateValueAndValidity({ onlySelf: true, emitEvent: false });
    expect(n.hasError('number.min')).toBeTrue();
    n.setValidators(Validators.required);
    n.updateValueAndValidity({ onlySelf: true });
    expect(n.hasError('number.min')).toBeTrue();
  });

  for (const emitEvent of [true, false]) {
    it(`keeps the Joi errors when an async validator finishes, with emitEvent: ${emitEvent}`, async () => {
      const check = deferredRule();
      const form = rangeForm(1, new FormControl(5, null, check as any));
      form.get('g.n').setValue(0, { emitEvent });
      for (const call of check.calls) call.resolve(null);
      await nextTask();
      expect([form.status, errorKeys(form)]).toEqual(['INVALID', { 'g.n': ['number.min'] }]);
    });
  }

  for (const [edited, value] of [
    ['min', 1],
    ['g.n', 10],
  ] as const) {
    it(`runs a control's async validator once an edit of ${edited} fixes its Joi errors`, async () => {
      const check = deferredRule();
      const form = rangeForm(9, new FormControl(5, null, check as any));
      const [statuses, values] = [record(form.statusChanges), record(form.get('g.n').valueChanges)];
      form.get(edited).setValue(value);
      expect(form.get('g.n').pending).toBeTrue();
      check.calls.at(-1).resolve({ taken: true });
      await nextTask();
      expect([errorKeys(form), statuses]).toEqual([{ 'g.n': ['taken'] }, ['PENDING', 'INVALID']]);
      expect(values.length).toBe(edited === 'min' ? 0 : 1);
    });
  }

  it("runs a group's async validator once nothing in the group has a Joi error", () => {
    const form = rangeForm(9);
    form.get('g').addAsyncValidators(() => of({ odd: true }));
    const statuses = record(form.statusChanges);
    form.get('min').setValue(1);
    expect([errorKeys(form), statuses]).toEqual([{ g: ['odd'] }, ['INVALID']]);
  });
});

describe('with several forms or validators', () => {
  it('two forms that share one joiValidator have independent errors', () => {
    const validator = joiValidator(Joi.object({ name }));
    const [a, b] = ['x', 'abc'].map(
      (value) => new FormGroup({ name: new FormControl(value) }, validator),
    );
    b.controls.name.setValue('abcd');
    expect([errorKeys(a), errorKeys(b)]).toEqual([{ name: ['string.min'] }, {}]);
  });

  it('joiValidators on an inner and an outer group each clear only their own errors', () => {
    const inner = formOf(Joi.object({ n: Joi.number().integer() }), { n: 1.5 });
    const form = formOf(range, { min: 9, g: inner });
    expect(joiErrors(inner.get('n')).map(({ path }) => path)).toEqual([['n'], ['g', 'n']]);
    form.get('min').setValue(1);
    expect(errorKeys(form)).toEqual({ 'g.n': ['number.integer'] });
    form.patchValue({ min: 9, g: { n: 2 } });
    expect([errorKeys(form), inner.errors]).toEqual([{ 'g.n': ['number.min'] }, null]);
  });

  it('two joiValidators on the same group each add and clear their own errors', () => {
    const form = new FormGroup({ n: new FormControl(1.5) }, [
      joiValidator(Joi.object({ n: Joi.number().integer() })),
      joiValidator(Joi.object({ n: Joi.number().min(2) })),
    ]);
    expect(errorKeys(form)).toEqual({ n: ['number.integer', 'number.min'] });
    form.controls.n.setValue(2.5);
    expect(errorKeys(form)).toEqual({ n: ['number.integer'] });
    form.controls.n.setValue(3);
    expect([form.status, form.errors]).toEqual(['VALID', null]);
  });
});

describe('when an edit changes the errors of another control, joiValidator', () => {
  it('emits statusChanges once on each control whose status changes, and no value event', () => {
    const form = rangeForm(1);
    const controls = [form.get('g.n'), form.get('g'), form];
    const statuses = controls.map(({ statusChanges }) => record(statusChanges));
    const events = record(form.get('g.n').events);
    form.get('min').setValue(9);
    form.get('min').setValue(8);
    expect(statuses).toEqual([['INVALID'], ['INVALID'], ['INVALID', 'INVALID']]);
    expect(events).toEqual([jasmine.any(StatusChangeEvent)]);
  });

  it('emits nothing, then or later, if the edit has emitEvent: false', () => {
    const form = rangeForm(1);
    const statuses = record(form.get('g.n').statusChanges);
    form.get('min').setValue(9, { emitEvent: false });
    form.updateValueAndValidity();
    expect([form.get('g.n').status, statuses]).toEqual(['INVALID', []]);
  });

  it('does not let the parent form emit an intermediate VALID status', () => {
    const schema = Joi.object({
      pick: Joi.string(),
      ...Object.fromEntries(
        [...'ab'].map((key) => [key, name.when('pick', { is: key, then: Joi.required() })]),
      ),
    });
    const form = formOf(schema, { pick: 'a', a: '', b: '' });
    const statuses = record(new FormGroup({ form }).statusChanges);
    form.get('pick').setValue('b');
    form.get('pick').setValue('a');
    expect(statuses).toEqual(['INVALID', 'INVALID']);
  });

  it("updates the parent's status before a statusChanges subscriber runs, and lets the subscriber set a value", () => {
    const form = rangeForm(1);
    const n = form.get('g.n');
    const seen: unknown[] = [];
    n.statusChanges.subscribe(() => {
      seen.push([n.root === form, n.parent.status]);
      if (n.value === 5) n.setValue(9);
    });
    form.get('min').setValue(9);
    expect(seen[0]).toEqual([true, 'INVALID']);
    expect([form.status, form.value.g.n, n.root]).toEqual(['VALID', 9, form]);
  });

  it('makes the form invalid if a statusChanges subscriber calls setErrors', () => {
    const form = rangeForm(9);
    const n = form.get('g.n');
    n.statusChanges.subscribe((status) => status === 'VALID' && n.setErrors({ late: true }));
    form.get('min').setValue(1);
    expect([form.status, form.get('g').status]).toEqual(['INVALID', 'INVALID']);
  });
});
