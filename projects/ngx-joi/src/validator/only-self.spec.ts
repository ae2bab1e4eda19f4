import { FormArray, FormGroup } from '@angular/forms';
import Joi from 'joi';
import { joiSubmit, joiValidator } from 'ngx-joi';
import { deferredRule, errorKeys, formOf, nextTask } from '../testing/forms';

const name = Joi.string().min(2);
const rows = Joi.array().items(Joi.object({ name }));

describe('after a call with onlySelf', () => {
  for (const emitEvent of [true, false]) {
    const options = { onlySelf: true, emitEvent };

    describe(`and emitEvent: ${emitEvent}`, () => {
      it('the form becomes valid if the call corrected a row whose field has a subscriber', async () => {
        const form = formOf(Joi.object({ rows }), { rows: [{ name: 'x' }] });
        form.get('rows.0.name').valueChanges.subscribe();
        form.get('rows.0').patchValue({ name: 'Ann' }, options);
        await nextTask();
        expect([form.status, form.get('rows').status]).toEqual(['VALID', 'VALID']);
      });

      it('the form becomes valid if another field is edited in the same task', () => {
        const form = formOf(Joi.object({ rows, name }), { rows: [{ name: 'x' }], name: '' });
        form.get('rows.0.name').valueChanges.subscribe();
        form.get('rows.0').patchValue({ name: 'Ann' }, options);
        form.get('name').setValue('Bob');
        expect(form.status).toBe('VALID');
      });

      it('the form stops being pending if the call disabled the pending field', async () => {
        const schema = Joi.object({ user: { name: name.external(deferredRule()), note: name } });
        const form = formOf(schema, { user: { name: 'Ann', note: '' } });
        form.get('user.name').disable(options);
        await nextTask();
        expect(form.status).toBe('VALID');
      });

      it('the form becomes valid if the call disabled the invalid field', async () => {
        const form = formOf(Joi.object({ user: { name, note: name } }), {
          user: { name: 'x', note: '' },
        });
        form.get('user.name').disable(options);
        await nextTask();
        expect(form.status).toBe('VALID');
      });

      it('an empty array that the call enabled gets its min() error', async () => {
        const form = formOf(Joi.object({ name, rows: rows.min(1) }), { name: '', rows: [] });
        form.get('rows').disable();
        form.get('rows').enable(options);
        await nextTask();
        expect([form.status, errorKeys(form)]).toEqual(['INVALID', { rows: ['array.min'] }]);
      });

      it('joiSubmit refuses an empty min() array that the call enabled', async () => {
        const empty = new FormArray([]);
        empty.disable();
        const form = formOf(Joi.object({ name, rows: rows.min(1) }), { name: '', rows: empty });
        empty.enable(options);
        expect(await joiSubmit(form, () => fail('sent'))).toBeFalse();
      });

      it("joiSubmit runs the group's Angular validators on the new value", async () => {
        const form = formOf(Joi.object({ name }), { name: 'Ann' });
        form.addValidators(({ value }) => (value.name === 'root' ? { reserved: true } : null));
        form.get('name').setValue('root', options);
        expect(await joiSubmit(form, () => fail('sent'))).toBeFalse();
      });
    });
  }

  it('the form becomes valid if the call disabled an empty min() array', async () => {
    const empty = new FormArray([]);
    const schema = Joi.object({ part: { rows: rows.min(1), other: Joi.object() } });
    const part = new FormGroup({ rows: empty, other: new FormGroup({}) });
    const form = new FormGroup({ part }, joiValidator(schema));
    empty.disable({ onlySelf: true });
    await nextTask();
    expect(form.status).toBe('VALID');
  });
});
