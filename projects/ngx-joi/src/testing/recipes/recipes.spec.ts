import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { reflectComponentType } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { joiInput, joiRequired, joiValue } from 'ngx-joi';
import { nextTask, record } from '../forms';
import { render } from '../pages';
import { ContactChannels } from './contact-channels';
import { EditContact, keepsChanges } from './edit-contact';
import { GiftDraft } from './gift-draft';
import { NewPassword } from './new-password';
import { OptionalAddress } from './optional-address';
import { OwnerSelect } from './owner-select';
import { PhotoUpload } from './photo-upload';
import { PostDraft } from './post-draft';
import { TableBooking } from './table-booking';
import { TopicSelect } from './topic-select';
import { TripWizard } from './trip-wizard';

const field = (name) => `[formControlName=${name}]`;

async function open(type, providers: any[] = []) {
  const page = await render(
    `<${reflectComponentType(type).selector} />`,
    {},
    { imports: [type], providers },
  );
  const recipe = page.fixture.debugElement.children[0].componentInstance;
  return {
    ...page,
    recipe,
    form: recipe.form,
    errors: () => page.texts('.joi-error, [joiError]'),
    send: () => page.after(() => (page.one('form').requestSubmit(), nextTask())),
    change: (selector, act) =>
      page.after(() => {
        act(page.one(selector));
        page.one(selector).dispatchEvent(new Event('change'));
      }),
  };
}

describe('the recipe for', () => {
  beforeEach(() => spyOn(console, 'warn'));
  afterEach(() => expect(console.warn).not.toHaveBeenCalled());

  it('an edit form sends only the changes, can undo them, and asks for confirmation before leaving with unsaved edits', async () => {
    const page = await open(EditContact, [provideHttpClient(), provideHttpClientTesting()]);
    const http = TestBed.inject(HttpTestingController);
    const asks = spyOn(window, 'confirm').and.returnValue(false);
    const state = () => [page.one('button').disabled, (keepsChanges as any)(page.recipe)];
    const shown = () => page.all('input:enabled').map(({ value }) => value);
    const contact = { id: 7, name: 'Ada', note: 'Old', born: '1990-12-10T00:00:00.000Z' };
    await page.after(() => http.expectOne({ method: 'GET' }).flush(contact));
    expect([shown(), state()]).toEqual([
      ['Ada', 'Old', '1990-12-10'],
      [true, true],
    ]);

    await page.type(field('name'), 'Bo');
    expect([state(), asks.calls.count()]).toEqual([[false, false], 1]);
    await page.click('[type=button]');
    await page.type(field('note'), '');
    await page.type(field('born'), '1990-12-11');
    await page.send();
    const patch = http.expectOne({ method: 'PATCH' });
    expect(patch.request.body).toEqual({ note: null, born: new Date('1990-12-11') });
    patch.flush({ id: 7, name: 'Ada', born: '1990-12-11T00:00:00.000Z' });
    await page.after(nextTask);
    expect([shown(), state()]).toEqual([
      ['Ada', '', '1990-12-11'],
      [true, true],
    ]);
  });

  it('Yes/No radio buttons starts with neither chosen, and gives a boolean, while its select gives a number', async () => {
    const page = await open(TableBooking);
    await page.send();
    expect([page.all('input:checked'), page.errors()]).toEqual([
      [],
      ['Outside is required', 'Seats is required'],
    ]);
    await page.click('label:last-of-type input');
    await page.change('select', (select) => (select.selectedIndex = 1));
    expect(joiValue(page.form)).toEqual({ outside: false, seats: 4 });
  });

  it('a wizard validates one step at a time', async () => {
    const page = await open(TripWizard);
    const booked = record(page.recipe.booked);
    await page.send();
    expect(page.errors()).toEqual(['People is required']);
    await page.type(field('people'), '2');
    await page.send();
    expect([page.errors(), page.all(field('rooms')).length]).toEqual([[], 1]);
    await page.type(field('rooms'), '3');
    await page.send();
    expect([page.errors(), booked]).toEqual([['Rooms must not be more than People'], []]);
    await page.type(field('rooms'), '2');
    await page.send();
    expect(booked).toEqual([{ party: { people: 2 }, stay: { rooms: 2 } }]);
  });

  describe('a draft', () => {
    afterEach(() => ['draft', 'gift'].forEach((key) => localStorage.removeItem(key)));

    it('keeps invalid text as it was typed', async () => {
      await (await open(PostDraft)).type(field('title'), ' Hi ');
      TestBed.resetTestingModule();
      const page = await open(PostDraft);
      expect([page.form.value, page.errors()]).toEqual([{ title: ' Hi ', text: '' }, []]);
    });

    it('keeps a section that is switched off, and does not send it', async () => {
      const before = await open(GiftDraft);
      await before.click(field('isGift'));
      await before.type(field('greeting'), 'Hi');
      await before.click(field('isGift'));
      TestBed.resetTestingModule();

      const page = await open(GiftDraft);
      const { value, disabled } = page.one(field('greeting'));
      expect([value, disabled, joiInput(page.form)]).toEqual(['Hi', true, { isGift: false }]);
      await page.click(field('isGift'));
      await page.send();
      expect(page.errors()).toEqual(['Greeting must be at least 5 characters']);
    });

    for (const draft of ['{', 'null', '[1]', '{"other":1}']) {
      it(`starts empty if the stored draft is ${draft}`, async () => {
        localStorage.setItem('draft', draft);
        expect((await open(PostDraft)).form.value).toEqual({ title: '', text: '' });
      });
    }
  });

  it('an optional section requires either all of its fields or none', async () => {
    const page = await open(OptionalAddress);
    await page.send();
    expect([page.errors(), joiValue(page.form)]).toEqual([[], {}]);
    await page.type(field('street'), '1 High Street');
    expect(page.errors()).toEqual(['City is required']);
    await page.type(field('street'), '');
    expect([page.errors(), page.form.valid]).toEqual([[], true]);
  });

  it('a multi-select requires at least one option', async () => {
    const page = await open(TopicSelect);
    await page.send();
    expect(page.errors()).toEqual([jasmine.stringMatching(/^Choose at least one/)]);
    expect(joiRequired(page.form.controls.topics)).toBeTrue();
    await page.change('select', (select) => (select.options[1].selected = true));
    expect(joiValue(page.form)).toEqual({ topics: ['sport'] });
  });

  it('a group of checkboxes shows one message while none is ticked', async () => {
    const page = await open(ContactChannels);
    await page.send();
    expect(page.errors()).toEqual(['Tick at least one']);
    await page.click(field('post'));
    expect(joiValue(page.form)).toEqual({ channels: { email: false, post: true } });
    await page.click(field('post'));
    expect(page.errors()).toEqual(['Tick at least one']);
  });

  it('UI-only controls leaves them out of joiValue, but not out of joiInput', async () => {
    const page = await open(NewPassword);
    await page.click(field('visible'));
    await page.type(field('password'), 'long enough');
    expect([page.form.valid, page.one(field('again')).type]).toEqual([false, 'text']);
    await page.type(field('again'), 'long enough');
    expect(joiValue(page.form)).toEqual({ password: 'long enough' });
    expect(Object.keys(joiInput(page.form))).toEqual(['password', 'again', 'visible']);
  });

  it('a select of objects puts only the id in joiValue, and does not mutate the chosen object', async () => {
    const page = await open(OwnerSelect);
    await page.send();
    expect(page.errors()).toEqual(['Owner is required']);
    await page.change('select', (select) => (select.selectedIndex = 1));
    expect(joiValue(page.form)).toEqual({ owner: { id: 2 } });
    expect(page.form.value.owner).toBe(page.recipe.teams[1]);
    expect(page.recipe.teams[1]).toEqual({ id: 2, name: 'Support' });
  });

  it("a file input validates the file's presence and size, and puts the same File in joiValue", async () => {
    const page = await open(PhotoUpload);
    const pick = async (size) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(size)], 'photo.png'));
      await page.change('input', (input) => (input.files = transfer.files));
      return page.one('input').files[0];
    };
    await page.send();
    expect([page.errors(), page.description('input')]).toEqual([
      ['Photo is required'],
      ['Photo is required'],
    ]);
    await pick(1e6 + 1);
    expect(page.errors()).toEqual(['Choose a file of at most 1 MB']);
    const file = await pick(10);
    expect(joiValue<any>(page.form).photo).toBe(file);
  });
});
