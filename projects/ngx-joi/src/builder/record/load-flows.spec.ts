import { computed } from '@angular/core';
import Joi from 'joi';
import { joiGroup, joiInput, setServerErrors } from 'ngx-joi';
import { errorKeys, messages, record as emissions } from '../../testing/forms';

const text = Joi.string();

describe('load(), in a form whose subscribers write to other controls', () => {
  const place = { district: 'Lend', city: 'Graz', country: 'AT' };
  const schema = Joi.object({ district: text, city: text, country: text });

  it("shows the record's values, and is pristine, though dependent selects clear each other", () => {
    const form = joiGroup(schema);
    const { district, city, country } = form.controls;
    country.valueChanges.subscribe(() => (city.setValue(''), city.markAsDirty()));
    city.valueChanges.subscribe(() => district.setValue(''));
    const cities = emissions(city.valueChanges);

    form.load(place);
    expect([form.value, joiInput(form), form.changes()]).toEqual([place, place, undefined]);
    expect([form.pristine, cities.at(-1)]).toEqual([true, 'Graz']);
    form.reset();
    expect(form.value).toEqual(place);
  });

  it("shows the record's values, though a subscriber of the form overwrites one every time", () => {
    const form = joiGroup(schema);
    form.valueChanges.subscribe(() => form.controls.city.setValue('', { emitEvent: false }));
    form.load(place);
    expect([form.value, form.changes()]).toEqual([place, undefined]);
  });

  it('brings back the rows, with their ids, that a subscriber has cleared', () => {
    const rows = Joi.array().items(Joi.object({ name: text }).unknown());
    const form = joiGroup(Joi.object({ rows, country: text }));
    form.controls.country.valueChanges.subscribe(() => form.controls.rows.clear());
    const record = { rows: [{ id: 1, name: 'a' }], country: 'AT' };
    form.load(record);
    expect([form.value.rows, joiInput(form)]).toEqual([[{ name: 'a' }], record]);
  });

  it('reports a value that a subscriber writes as a change, if the record has no value for that key', () => {
    const form = joiGroup(Joi.object({ slug: text, title: text }));
    const { slug, title } = form.controls;
    title.valueChanges.subscribe((value) => slug.setValue(value.toLowerCase()));
    const changes = computed(() => form.changes());
    form.valueChanges.subscribe(changes);

    form.load({ title: 'Hello' });
    expect([joiInput(form), changes()]).toEqual([
      { title: 'Hello', slug: 'hello' },
      { slug: 'hello' },
    ]);
  });
});

describe('load()', () => {
  it('leaves changes() working if the context throws during the load', () => {
    let isBroken = false;
    const context = () => {
      if (isBroken) throw new Error('No user');
      return {};
    };
    const form = joiGroup(Joi.object({ a: text, b: text }), { context });
    isBroken = true;
    expect(() => form.load({ a: 'x', b: 'y' })).toThrowError('No user');
    isBroken = false;
    form.patchValue({ a: 'edited' });
    expect(form.changes()).toEqual({ a: 'edited' });
  });

  it('copies a record that is a class instance, so that reset() returns to it as it was', () => {
    class Line {
      constructor(public sku: string) {}
    }
    class Order {
      #name = 'a';
      lines = [new Line('x')];
      get name() {
        return this.#name;
      }
      rename(name) {
        this.#name = name;
      }
    }
    const form = joiGroup(Joi.object({ name: text, lines: Joi.array().items({ sku: text }) }));
    const order = new Order();
    form.load(order);
    order.rename('b');
    order.lines[0].sku = 'y';
    form.reset();
    expect([form.value, form.changes()]).toEqual([{ name: 'a', lines: [{ sku: 'x' }] }, undefined]);
  });

  it('leaves the form valid if the record lacks an optional group that is a separate joiGroup', () => {
    const address = Joi.object({ street: text.required(), city: text });
    const controls = { address: joiGroup(address) };
    const form = joiGroup(Joi.object({ name: text, address }), { controls });
    form.load({ name: 'a' });
    expect([form.status, joiInput(form)]).toEqual(['VALID', { name: 'a' }]);

    form.patchValue({ address: { city: 'Ulm' } });
    expect(errorKeys(form)).toEqual({ 'address.street': ['any.required'] });
    form.load({ address: { street: 'x' } });
    expect([form.status, controls.address.changes()]).toEqual(['VALID', undefined]);
  });

  it("clears the previous record's server errors, even with emitEvent: false", () => {
    const form = joiGroup(Joi.object({ name: text, part: { note: text } }));
    const record = { name: 'a', part: { note: 'x' } };
    form.load(record);
    setServerErrors(form, { name: ['Taken'], other: ['No'] });
    setServerErrors(form.controls.part, { note: ['Rude'] });
    const statuses = emissions(form.statusChanges);
    form.load(record, { emitEvent: false });
    expect([form.status, messages(form), statuses]).toEqual(['VALID', {}, []]);
  });
});

describe('cyclic data', () => {
  const tree = Joi.object({ name: text, kids: Joi.array().items(Joi.link('#node')) }).id('node');
  const cyclic: any = { name: 'x' };
  cyclic.kids = [cyclic];

  const writes = {
    "the form's setValue": (form) => form.setValue(cyclic),
    "an array's setValue": (form) => form.controls.kids.setValue([cyclic]),
    "a row's setValue": (form) => form.controls.kids.at(0).setValue(cyclic),
    add: (form) => form.controls.kids.add(cyclic),
    'the value option': () => joiGroup(tree, { value: cyclic }),
  };
  for (const [name, write] of Object.entries(writes)) {
    it(`makes ${name} throw a RangeError and leave the form's value unchanged`, () => {
      const typed = { name: 'typed', kids: [{ name: 'too', kids: [] }] };
      const form = joiGroup(tree, { value: typed });
      expect(() => write(form)).toThrowError(RangeError, /420 levels/);
      expect(form.getRawValue()).toEqual(typed);
    });
  }
});
