import { FormBuilder } from '@angular/forms';
import Joi from 'joi';
import { joiArray, joiGroup, joiValidator, setServerErrors } from 'ngx-joi';
import { errorKeys, messages, record } from '../../testing/forms';
import { render } from '../../testing/pages';

const fb = new FormBuilder().nonNullable;
const rowsOf = (...names) => names.map((name) => ({ name, tags: [] }));
let runs = 0;
const schema = Joi.object({
  rows: Joi.array().items(
    Joi.object({ name: Joi.string().min(2), tags: Joi.array().items(Joi.string()) }),
  ),
});
const options = { context: () => (runs++, {}) };

const FORMS = {
  joiGroup: () => joiGroup(schema, options),
  FormBuilder: () =>
    fb.group(
      { rows: joiArray(() => fb.group({ name: '', tags: joiArray(() => fb.control('')) })) },
      { validators: joiValidator(schema, options) },
    ),
};

for (const [name, makeForm] of Object.entries(FORMS)) {
  describe(`A JoiArray in a form from ${name}`, () => {
    let form, rows;
    beforeEach(() => {
      form = makeForm();
      rows = form.controls.rows;
      rows.reset(rowsOf('aa', 'bb'));
    });

    for (const method of ['setValue', 'patchValue', 'reset']) {
      it(`adds or removes rows to match the value in ${method}, reuses the other rows, and validates and emits once`, () => {
        const first = rows.at(0);
        for (const value of [
          [...rowsOf('cc', 'dd'), { name: 'e', tags: ['x', 'y'] }],
          rowsOf('f'),
        ]) {
          const heard = [record(form.valueChanges), record(form.statusChanges)];
          runs = 0;
          form[method]({ rows: value });
          expect([runs, heard]).toEqual([1, [[{ rows: value }], ['INVALID']]]);
          expect(errorKeys(form)).toEqual({ [`rows.${value.length - 1}.name`]: ['string.min'] });
          expect(rows.at(0)).toBe(first);
        }
        const heard = [record(rows.valueChanges), record(form.statusChanges)];
        rows[method]([]);
        rows[method](rowsOf('gg'), { emitEvent: false });
        expect(heard).toEqual([[[]], ['VALID']]);
        expect(form.value).toEqual({ rows: rowsOf('gg') });
      });

      it(`stays disabled through ${method}`, () => {
        form.disable();
        form[method]({ rows: [] });
        form[method]({ rows: [{ name: 'a', tags: ['x'] }] });
        expect([form.disabled, rows.get('0.tags.0').disabled, rows.add().disabled]).toEqual([
          true,
          true,
          true,
        ]);
        form.enable();
        expect(errorKeys(form)).toEqual({ 'rows.0.name': ['string.min'] });
        expect(rows.add().enabled).toBeTrue();
      });
    }

    it('adds an enabled row to rows that were disabled one by one', () => {
      for (const row of rows.controls) row.disable();
      expect(rows.add().enabled).toBeTrue();
    });

    it('is enabled and validated again once its last disabled row is removed', () => {
      for (const empty of [() => rows.reset([]), () => rows.clear()]) {
        rows.reset(rowsOf('aa'));
        rows.at(0).disable();
        empty();
        expect([rows.status, form.status]).toEqual(['VALID', 'VALID']);
      }
    });

    it('inserts a row at the index given to add(), fills in its missing keys, and emits once', () => {
      const heard = record(form.valueChanges);
      expect(rows.add({ tags: ['x'] }, 1)).toBe(rows.at(1));
      expect(heard).toEqual([
        { rows: [...rowsOf('aa'), { name: '', tags: ['x'] }, ...rowsOf('bb')] },
      ]);
    });

    it('moves a row with its control, flags and errors', () => {
      const row = rows.add({ name: 'c' });
      row.markAsDirty();
      row.markAsTouched();
      setServerErrors(form, { errors: [{ path: ['rows', 0, 'name'], message: 'Taken' }] });
      const heard = record(form.valueChanges);
      rows.move(2, 0);
      rows.move(1, 2);
      expect(heard).toEqual([{ rows: rowsOf('c', 'aa', 'bb') }, { rows: rowsOf('c', 'bb', 'aa') }]);
      expect([rows.at(0) === row, row.dirty, row.touched]).toEqual([true, true, true]);
      expect(messages(form)).toEqual({
        'rows.0.name': ['Name must be at least 2 characters'],
        'rows.2.name': ['Taken'],
      });
    });

    it('throws a RangeError and changes nothing if add() or move() gets an invalid index', () => {
      const heard = record(form.events);
      for (const index of [-1, 3, 0.5, NaN, '1', null]) {
        expect(() => rows.add({}, index)).toThrowError(RangeError, /add: index .* length 2/);
        expect(() => rows.move(0, index)).toThrowError(RangeError, /move: index/);
      }
      expect(() => rows.move(2, 0)).toThrowError(RangeError);
      expect([heard, rows.getRawValue()]).toEqual([[], rowsOf('aa', 'bb')]);
    });

    it('keeps its rows if setValue throws', () => {
      expect(() => rows.setValue([{}])).toThrowError(/name/);
      expect(() => rows.setValue(null)).toThrowError(/needs an array/);
      expect(rows.getRawValue()).toEqual(rowsOf('aa', 'bb'));
    });

    it('creates blank rows in patchValue and reset for items of the wrong type', () => {
      const odd = [null, undefined, 'x', { tags: 7 }, JSON.parse('{"__proto__":{"name":"x"}}')];
      rows.patchValue(odd);
      expect(rows.value).toEqual(rowsOf('aa', 'bb', '', '', ''));
      rows.reset(odd);
      expect(rows.value).toEqual(rowsOf('', '', '', '', ''));
      form.reset({ rows: null });
      expect(rows.value).toEqual([]);
    });

    it('keeps the rendered inputs in sync while rows are added, moved and removed', async () => {
      const page = await render(
        `<form [formGroup]="form" joiForm joiShowWhen="always"><div formArrayName="rows">
          @for (row of rows.controls; track row) {
            <div [formGroupName]="$index"><input formControlName="name" /></div>
          }
        </div></form>`,
        { form, rows },
      );
      const shown = () => page.all('input').map(({ value }) => value);
      await page.after(() => form.patchValue({ rows: rowsOf('cc', 'dd', 'ee') }));
      expect(shown()).toEqual(['cc', 'dd', 'ee']);
      await page.after(() => rows.move(2, 0));
      await page.type('input', 'x');
      expect([shown(), rows.value]).toEqual([['x', 'cc', 'dd'], rowsOf('x', 'cc', 'dd')]);
      expect(page.description('input')).toEqual(['Name must be at least 2 characters']);
      await page.after(() => form.reset({ rows: rowsOf('ff') }));
      expect([shown(), page.texts('.joi-error')]).toEqual([['ff'], []]);
    });
  });
}

describe('joiArray', () => {
  describe("when the row factory subscribes to a control's valueChanges", () => {
    let rows, heard;
    beforeEach(() => {
      heard = [];
      rows = joiArray(() => {
        const row = fb.group({ name: '' });
        const { name } = row.controls;
        name.valueChanges.subscribe((value) => heard.push(`${value} ${name.status}`));
        return row;
      });
      fb.group({ rows }, { validators: joiValidator(schema) });
    });
    const names = [{ name: 'a' }, { name: 'bb' }];

    it("gives the subscriber the right status for the row's first value", () => {
      for (const method of ['setValue', 'patchValue', 'reset']) {
        rows.clear();
        rows[method](names);
        expect(heard.splice(0)).withContext(method).toEqual(['a INVALID', 'bb VALID']);
      }
      rows.add({ name: 'c' }, 0);
      expect(heard).toEqual(['c INVALID']);
    });

    it('does not call the subscriber with emitEvent: false', () => {
      rows.patchValue(names, { emitEvent: false });
      expect([heard, rows.at(0).status]).toEqual([[], 'INVALID']);
    });
  });

  it('throws if it is not given a function', () => {
    expect(() => joiArray(fb.control('') as any)).toThrowError(/needs a function/);
  });

  it('ignores values of the wrong type for a plain FormGroup or FormArray inside a row', () => {
    const rows = joiArray(() =>
      fb.group({ place: fb.group({ city: '' }), pair: fb.array([1, 2]) }),
    );
    rows.reset([{ place: null, pair: null }] as any);
    rows.patchValue([{ place: 'x', pair: 'y' }] as any);
    expect(rows.value).toEqual([{ place: { city: '' }, pair: [1, 2] }]);
  });
});
