import { computed, signal } from '@angular/core';
import { FormControl, FormRecord } from '@angular/forms';
import Joi from 'joi';
import { joiGroup, joiInput, joiValue } from 'ngx-joi';

const text = Joi.string();
const number = Joi.number();

function loaded(keys, record, options?): any {
  const form = joiGroup(Joi.isSchema(keys) ? (keys as any) : Joi.object(keys), options);
  form.load(record);
  return form;
}

describe('changes() does not delete', () => {
  const discount = number.when('$admin', { is: true, otherwise: Joi.forbidden() });

  it('a forbidden value whose control is disabled, before or after the load', () => {
    const record = { name: 'a', discount: 5 };
    const form = loaded({ name: text, discount }, record, { context: { admin: false } });
    form.controls.discount.disable();
    expect(form.changes()).toBeUndefined();
    form.patchValue({ name: 'b' });
    expect(form.changes()).toEqual({ name: 'b' });

    form.load(record);
    form.patchValue({ name: 'c' });
    expect(form.changes()).toEqual({ name: 'c' });
  });

  it('a value, or a key without a control, that becomes forbidden when the context changes', () => {
    const admin = signal(true);
    const schema = Joi.object({ name: text, discount }).pattern(/^secret/, discount);
    const options = { context: () => ({ admin: admin() }) };
    const form = loaded(schema, { name: 'a', discount: 5, secret: 1 }, options);
    form.controls.discount.disable();
    for (const isAdmin of [true, false, true]) {
      admin.set(isAdmin);
      form.patchValue({ name: 'b' });
      expect(form.changes()).toEqual({ name: 'b' });
      form.patchValue({ name: 'a' });
      expect(form.changes()).toBeUndefined();
    }
  });

  it('a forbidden value from the value option, in a form that has loaded no record', () => {
    const options = { value: { discount: 5 }, context: { admin: false } };
    const form = joiGroup(Joi.object({ name: text, discount }), options);
    form.controls.discount.disable();
    form.patchValue({ name: 'b' });
    expect(form.changes()).toEqual({ name: 'b' });
  });

  it("a group's loaded keys that have no control, when the user clears the group's last field", () => {
    const meta = Joi.object({ note: text });
    for (const section of [meta.unknown(), meta]) {
      const stored = { createdBy: 3, note: 'x' };
      const keys = { meta: section, outer: { meta: section } };
      const form = loaded(keys, { meta: stored, outer: { meta: stored } });
      form.patchValue({ meta: { note: '' }, outer: { meta: { note: '' } } });
      expect(form.changes()).toEqual({ meta: { note: null }, outer: { meta: { note: null } } });
    }
  });
});

describe('changes() deletes', () => {
  it("a group that becomes forbidden through the user's edit of another field", () => {
    const company = Joi.object({ vat: text }).when('payment', {
      is: 'invoice',
      otherwise: Joi.forbidden(),
    });
    const record = { payment: 'invoice', company: { vat: 'DE1', createdAt: 1 } };
    const form = loaded({ payment: text, company }, record);
    form.controls.payment.setValue('card');
    form.controls.company.disable();
    expect(form.changes()).toEqual({ payment: 'card', company: null });
  });

  it('a whole group, including its keys without a control, if the user clears its required field', () => {
    const meta = Joi.object({ note: text.required() }).unknown();
    const form = loaded({ outer: { meta } }, { outer: { meta: { createdBy: 3, note: 'x' } } });
    form.patchValue({ outer: { meta: { note: '' } } });
    expect([form.status, form.changes()]).toEqual(['VALID', { outer: null }]);
  });

  it('the key of a control that was removed from a FormRecord, or cleared there', () => {
    const labels = new FormRecord({ en: new FormControl('') });
    const keys = { labels: Joi.object().pattern(/./, text) };
    const record = { labels: { en: 'Tea', de: 'Tee', fr: 'Thé', es: 'Té' } };
    const form = loaded(keys, record, { controls: { labels } });
    for (const key of ['de', 'fr', 'es'])
      labels.addControl(key, new FormControl(record.labels[key]));
    expect(form.changes()).toBeUndefined();

    labels.removeControl('en');
    labels.removeControl('de');
    labels.controls['fr'].setValue('');
    expect(form.changes()).toEqual({ labels: { en: null, de: null, fr: null } });
    expect(joiInput(form)).toEqual({ labels: { es: 'Té' } });
  });
});

describe('changes(), when the schema uses strip(),', () => {
  const section = Joi.object({ vat: text });
  const branches = { is: 'invoice', then: section, otherwise: Joi.any().strip() };
  const kinds = {
    'when()': Joi.when('payment', branches),
    'conditional()': Joi.alternatives().conditional('payment', branches),
  };
  for (const [kind, company] of Object.entries(kinds)) {
    it(`ignores text left in a group that ${kind} strips without validating it`, () => {
      const keys = { payment: text, company };
      const row = { payment: 'card' };
      const form = loaded({ ...keys, rows: Joi.array().items(keys) }, { ...row, rows: [row] });
      form.patchValue({ company: { vat: 'zz' }, rows: [{ company: { vat: 'zz' } }] });
      expect(form.changes()).toBeUndefined();

      form.patchValue({ payment: 'invoice', rows: [{ payment: 'cash' }] });
      expect(form.changes()).toEqual({
        payment: 'invoice',
        company: { vat: 'zz' },
        rows: [{ payment: 'cash' }],
      });
    });
  }

  it('includes a confirmation field, which the schema validates before stripping it', () => {
    const form = loaded({ password: text, again: Joi.valid(Joi.ref('password')).strip() }, {});
    form.patchValue({ password: 'pw', again: 'pw' });
    expect(form.changes()).toEqual({ password: 'pw', again: 'pw' });
  });
});

describe('changes() also includes', () => {
  it('a required key that the loaded record lacks, once any field is edited', () => {
    const news = Joi.boolean().required();
    const schema = Joi.object({ name: text, news, rows: Joi.array().items({ name: text, news }) });
    const record = { name: 'a', rows: [{ name: 'r' }] };
    const form = loaded(schema, record);
    expect(form.changes()).toBeUndefined();

    form.patchValue({ name: 'b' });
    expect(form.changes()).toEqual({ name: 'b', news: false, rows: [{ name: 'r', news: false }] });
    expect(schema.validate({ ...record, ...form.changes() }).error).toBeUndefined();
  });

  it('null for a loaded key that rename() would otherwise put in place of the typed value', () => {
    for (const keys of [{ phone: text }, { phone: text, tel: text }]) {
      const schema = Joi.object(keys).rename('tel', 'phone', { override: true });
      const form = loaded(schema, { tel: '111' });
      expect(joiValue(form)).toEqual({ phone: '111' });
      form.controls.phone.setValue('222');
      expect([joiValue(form), form.changes()]).toEqual([
        { phone: '222' },
        { phone: '222', tel: null },
      ]);

      form.load({ tel: '111', phone: '000' });
      form.controls.phone.setValue('222');
      expect(joiValue(form)).toEqual({ phone: '222' });
    }
  });
});

describe("a row's own changes()", () => {
  const schema = { rows: Joi.array().items({ name: text, n: number }) };
  const record = { rows: ['a', 'b', 'c'].map((name) => ({ name })) };
  const forms = {
    loaded: () => loaded(schema, record),
    started: () => joiGroup(Joi.object(schema), { value: record }),
  };
  for (const [kind, makeForm] of Object.entries(forms)) {
    it(`returns only that row's edits after rows are moved, removed and added, in a ${kind} form`, () => {
      const { rows } = makeForm().controls;
      const changes = computed(() => rows.controls.map((row) => row.changes()));
      rows.at(2).patchValue({ n: 1 });
      rows.move(2, 0);
      expect(changes()).toEqual([{ n: 1 }, undefined, undefined]);
      rows.removeAt(1);
      rows.add({ name: 'd' }, 0);
      expect(rows.controls.map((row) => row.changes())).toEqual([
        { name: 'd' },
        { n: 1 },
        undefined,
      ]);
    });
  }
});
