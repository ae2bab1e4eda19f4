import { placeOf } from './place-of';

// PrimeNG and Ionic are not installed. Their cases use markup that imitates them.
describe('placeOf', () => {
  const CASES = {
    'an input group':
      '<p-inputgroup id="end"><input id="field"><p-inputgroup-addon></p-inputgroup-addon></p-inputgroup>',
    'a floating label': '<p-floatlabel id="end"><input id="field"><label></label></p-floatlabel>',
    'an in-field label': '<p-iftalabel id="end"><input id="field"><label></label></p-iftalabel>',
    'nested wrappers':
      '<p-floatlabel id="end"><p-iconfield><input id="field"></p-iconfield><label></label></p-floatlabel>',
    "a custom checkbox's caption":
      '<p-checkbox id="field"><input id="x" type="checkbox"></p-checkbox> <label id="end" for="x">Yes</label><p>Hint</p>',
    "a custom radio button's caption":
      '<p-radiobutton id="field"></p-radiobutton><label id="end">Yes</label>',
    "a checkbox, before the next field's label":
      '<input id="field" type="checkbox"><b id="end">Yes</b><label for="x">Name</label><input id="x">',
    "an input's unit": '<div><input id="field"> <span id="end">kg</span></div>',
    'a label that floats over its input':
      '<div><input id="field"><label id="end">Name</label></div>',
    'an item': '<ion-item id="end"><ion-input id="field"></ion-input></ion-item>',
    'a sliding item':
      '<ion-item-sliding id="end"><ion-item><ion-input id="field"></ion-input></ion-item></ion-item-sliding>',
  };
  const formWith = (html) => Object.assign(document.createElement('form'), { innerHTML: html });

  for (const [name, html] of Object.entries(CASES)) {
    it(`puts a message after ${name}`, () => {
      const form = formWith(html);
      const [field, after] = ['#field', '#end'].map((id) => form.querySelector(id)!);
      expect(placeOf(field, true, form).after).toBe(after);
    });
  }

  it("keeps a message before text that may be the next field's label", () => {
    const form = formWith('<div><input><span>Name</span><input></div>');
    const field = form.querySelector('input')!;
    expect(placeOf(field, true, form).after).toBe(field);
  });

  it("puts a FormArray's message after a virtual scroll's viewport", () => {
    const form = formWith('<cdk-virtual-scroll-viewport></cdk-virtual-scroll-viewport>');
    expect(placeOf(form.firstElementChild!, false, form).after).toBe(form.firstChild!);
  });

  it('ignores a wrapper that is around the whole form', () => {
    const form = formWith('<input>');
    document.createElement('ion-item').append(form);
    expect(placeOf(form.firstElementChild!, true, form).after).toBe(form.firstChild!);
  });
});
