import { FormControl, FormGroup } from '@angular/forms';
import Joi from 'joi';
import { joiArray, joiGroup, joiInput } from 'ngx-joi';

const sku = Joi.string();

const KINDS = {
  'a hidden id': { key: 'id', row: Joi.object({ sku }).unknown() },
  'an _id without a control': { key: '_id', row: Joi.object({ sku }).unknown() },
  'a control for the id': { key: 'id', row: Joi.object({ id: Joi.number(), sku }).unknown() },
  "a hidden id in the app's own joiArray": {
    key: 'id',
    row: Joi.object({ sku }).unknown(),
    own: () => ({ lines: joiArray(() => new FormGroup({ sku: new FormControl('') })) }),
  },
};

for (const [kind, { key, row, own }] of Object.entries<any>(KINDS)) {
  describe(`loaded rows with ${kind}`, () => {
    const line = (id, sku, more = {}) => ({ [key]: id, sku, ...more });
    const [a, b] = [line(1, 'a', { createdAt: 10 }), line(2, 'b')];
    let lines;
    beforeEach(() => {
      const form = joiGroup(Joi.object({ lines: Joi.array().items(row) }), { controls: own?.() });
      form.load({ lines: [a, b] });
      lines = form.controls.lines;
    });

    it('keep the id that add() is given', () => {
      lines.add(line(7, 'c'));
      expect(joiInput(lines)).toEqual([a, b, line(7, 'c')]);
    });

    it('send the new id of a row that replaces one with the same values', () => {
      lines.removeAt(1);
      lines.add(line(7, 'b'));
      expect(joiInput(lines)).toEqual([a, line(7, 'b')]);
    });

    it('get their other keys without a control back when a removed row is added again with its id', () => {
      lines.removeAt(0);
      lines.add(line(1, 'a'), 0);
      expect(joiInput(lines)).toEqual([a, b]);
    });

    for (const method of ['patchValue', 'reset']) {
      it(`do not pass an id to a row that has none, if other rows given to ${method} have ids`, () => {
        lines[method]([{ sku: 'new' }, line(1, 'a'), line(2, 'b2')]);
        expect(joiInput(lines)).toEqual([{ sku: 'new' }, a, line(2, 'b2')]);
        lines[method]([line(2, 'b'), { sku: 'other' }]);
        expect(joiInput(lines)).toEqual([b, { sku: 'other' }]);
      });
    }

    it('keep their ids by position if patchValue is given no id at all', () => {
      lines.patchValue([{ sku: 'x' }, { sku: 'y' }, { sku: 'z' }]);
      expect(joiInput(lines)).toEqual([{ ...a, sku: 'x' }, line(2, 'y'), { sku: 'z' }]);
    });
  });
}

describe('a copy of a loaded row', () => {
  it('is sent without the ids of the original row and its nested rows', () => {
    const part = Joi.object({ sku }).unknown();
    const lines = Joi.array().items(part.keys({ parts: Joi.array().items(part) }));
    const original = { id: 1, sku: 'a', parts: [{ id: 5, sku: 'p' }] };
    const copy = { sku: 'a', parts: [{ sku: 'p' }] };
    const form = joiGroup(Joi.object({ lines }));

    form.load({ lines: [original] });
    form.controls.lines.add(original);
    expect(joiInput(form)).toEqual({ lines: [original, copy] });

    form.reset();
    form.patchValue({ lines: [original, original] });
    expect(joiInput(form)).toEqual({ lines: [original, copy] });
  });
});
