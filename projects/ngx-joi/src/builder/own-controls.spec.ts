import { FormControl } from '@angular/forms';
import Joi from 'joi';
import { JoiArray, joiGroup, joiInput } from 'ngx-joi';
import { errorKeys } from '../testing/forms';

const text = Joi.string();
const choices = Joi.array().items(text);
const multiSelect = () => new FormControl<string[]>([]);

describe('the controls option, below the top level', () => {
  const schema = Joi.object({
    address: { city: text, regions: choices.max(2) },
    staff: Joi.array().items(Joi.object({ name: text, roles: choices }).unknown()),
  });
  const record = {
    address: { city: 'Ulm', regions: ['north'] },
    staff: [
      { id: 1, name: 'Ann', roles: ['admin'] },
      { id: 2, name: 'Bob' },
    ],
  };
  let regions, makeRow;
  const makeForm = (value?): any =>
    joiGroup(schema, { value, controls: { address: { regions }, staff: makeRow } });
  beforeEach(() => {
    regions = multiSelect();
    makeRow = jasmine.createSpy().and.callFake(() => ({ roles: multiSelect() }));
  });

  it('puts the control in its group, and builds the rest from the schema', () => {
    const form = makeForm();
    expect(form.get('address.regions')).toBe(regions);
    expect(form.value).toEqual({ address: { city: '', regions: [] }, staff: [] });
    regions.setValue(['a', 'b', 'c']);
    expect(errorKeys(form)).toEqual({ 'address.regions': ['array.max'] });
  });

  it("calls an array's function once for each row", () => {
    const { staff } = makeForm().controls;
    const rows = [staff.add(), staff.add({ roles: ['cook'] })];
    expect(rows.map((row) => row.controls.roles instanceof FormControl)).toEqual([true, true]);
    expect(staff.value).toEqual([
      { name: '', roles: [] },
      { name: '', roles: ['cook'] },
    ]);
    expect(makeRow).toHaveBeenCalledTimes(2);
  });

  it("supports load(), changes() and reset() on the app's controls", () => {
    const form = makeForm();
    form.load(record);
    expect([joiInput(form), form.changes()]).toEqual([record, undefined]);
    expect(form.get('staff.1.roles').value).toEqual([]);

    regions.setValue([]);
    form.get('staff.1.roles').setValue(['cook']);
    expect(form.changes()).toEqual({
      address: { regions: [] },
      staff: [record.staff[0], { ...record.staff[1], roles: ['cook'] }],
    });
    form.controls.staff.move(0, 1);
    form.reset();
    expect([joiInput(form), form.changes()]).toEqual([record, undefined]);
  });

  it('restores the value option on reset(), but does not use it for a key that a loaded record lacks', () => {
    const start = {
      address: { city: '', regions: ['south'] },
      staff: [{ name: 'a', roles: ['x'] }],
    };
    const form = makeForm(start);
    form.patchValue({ address: { regions: [] }, staff: [{ roles: [] }] });
    form.reset();
    expect(form.value).toEqual(start);
    form.load({ staff: [{}] });
    expect([regions.value, form.get('staff.0.roles').value]).toEqual([[], []]);
  });

  it('accepts a control for a schema that joiGroup cannot build, and for a whole row', () => {
    const pair = Joi.array().ordered(Joi.number(), Joi.number());
    const controls = { lines: () => ({ pair: new FormControl([0, 0]) }), points: multiSelect };
    const keys = { lines: Joi.array().items({ pair }), points: Joi.array().items(pair) };
    const form = joiGroup(Joi.object(keys), { controls });
    form.patchValue({ lines: [{}], points: [[1, 2]] });
    expect([form.status, form.value]).toEqual([
      'VALID',
      { lines: [{ pair: [0, 0] }], points: [[1, 2]] },
    ]);
  });

  it("uses the app's controls in a recursive schema only as deep as the option's functions provide them", () => {
    const node = Joi.object({ tags: choices, kids: Joi.array().items(Joi.link('#node')) }).id(
      'node',
    );
    const own = () => ({ tags: multiSelect(), kids: () => own() });
    const value = { kids: [{ kids: [{ tags: ['a'] }] }] };
    const everywhere = joiGroup(node, { value, controls: own() });
    expect(everywhere.get('kids.0.kids.0.tags')).toBeInstanceOf(FormControl);

    const firstLevel = joiGroup(node, {
      value,
      controls: { kids: () => ({ tags: multiSelect() }) },
    });
    expect(firstLevel.get('kids.0.tags')).toBeInstanceOf(FormControl);
    expect(firstLevel.get('kids.0.kids.0.tags')).toBeInstanceOf(JoiArray);
  });

  it('throws an error that names the place if an entry does not fit the schema', () => {
    const build = (controls) => () => joiGroup(schema, { controls });
    expect(build({ staff: { roles: multiSelect() } })).toThrowError(
      /"staff" a control, or a function/,
    );
    expect(build({ address: multiSelect })).toThrowError(/"address" a control, or an object/);
    expect(build({ address: { city: 'Ulm' } })).toThrowError(/"address.city" a control\.$/);
  });
});
