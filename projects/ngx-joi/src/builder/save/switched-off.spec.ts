import Joi from 'joi';
import { joiGroup } from 'ngx-joi';
import { manualServer } from '../../testing/slow-server';

const text = Joi.string();
const address = Joi.object({
  street: text.required(),
  country: text.default('UK'),
  phones: Joi.array().items(text),
});
const schema = Joi.object({
  name: text,
  ship: Joi.boolean(),
  address: Joi.when('ship', { is: true, then: address.required(), otherwise: Joi.any().strip() }),
});
const ADDRESS = { street: 'Main', country: 'FR', phones: ['1', '2'] };
const WITHOUT_ADDRESS = { name: 'Ada', ship: false };

describe('a section that the schema strips, and that the server then drops,', () => {
  let form, server;
  beforeEach(() => {
    form = joiGroup(schema);
    form.load({ name: 'Ada', ship: true, address: structuredClone(ADDRESS) });
    server = manualServer();
    form.controls.ship.setValue(false);
  });

  function expectToBeSentAgain() {
    expect(form.value.address).toEqual(ADDRESS);
    expect(form.changes()).toEqual({ ship: true, address: ADDRESS });
  }

  for (const [kind, quiet] of [
    ['an autosave', true],
    ['a normal save', false],
  ]) {
    it(`is sent again if the user switches it on during ${kind}`, async () => {
      form.save(server.send, { quiet });
      form.controls.ship.setValue(true);
      await server.reply(WITHOUT_ADDRESS);

      expectToBeSentAgain();
    });

    it(`is sent again if the user switches it on after ${kind} and a refetch`, async () => {
      form.save(server.send, { quiet });
      await server.reply(WITHOUT_ADDRESS);
      form.load(WITHOUT_ADDRESS, { keepEdits: true });
      expect([form.changes(), form.dirty]).toEqual([undefined, false]);

      form.controls.ship.setValue(true);
      expectToBeSentAgain();
    });
  }

  it('is sent again if a refetch arrives before the reply to the save', async () => {
    form.save(server.send, { quiet: true });
    form.controls.ship.setValue(true);
    form.load(WITHOUT_ADDRESS, { keepEdits: true });
    await server.reply(WITHOUT_ADDRESS);

    expectToBeSentAgain();
  });

  const UNCLEAR_ENDS = {
    'its reply is lost': () => server.fail({ status: 504 }),
    'its reply is empty': () => server.reply(),
    'its reply has only a few keys': () => server.reply({ ship: false }),
  };
  for (const [kind, endSave] of Object.entries(UNCLEAR_ENDS)) {
    it(`is sent again once, if the user switches it on after a save and ${kind}`, async () => {
      form.save(server.send, { quiet: true }).catch(() => false);
      await endSave();
      expect(form.changes()?.address).toBeUndefined();

      form.controls.ship.setValue(true);
      expectToBeSentAgain();

      await form.save(() => undefined);
      expect(form.changes()).toBeUndefined();
    });
  }

  it('is sent again if another user has switched it off while this user was editing it', async () => {
    form.patchValue({ ship: true, address: { street: 'High St' } });
    form.save(server.send, { quiet: true });
    await server.reply(WITHOUT_ADDRESS);
    form.controls.ship.setValue(true);

    expect(form.changes()).toEqual({ ship: true, address: { ...ADDRESS, street: 'High St' } });
  });

  it('keeps its text if only a refetch reveals that it was dropped', async () => {
    form.save(server.send, { quiet: true });
    await server.reply();
    form.load(WITHOUT_ADDRESS, { keepEdits: true });
    form.controls.ship.setValue(true);

    expectToBeSentAgain();
  });
});

describe('a section that the schema strips, and that the server keeps,', () => {
  it("gets the server's newer values", () => {
    const form = joiGroup(schema);
    form.load({ ship: false, address: ADDRESS });
    form.load({ ship: false, address: { ...ADDRESS, street: 'High St' } }, { keepEdits: true });

    expect(form.value.address.street).toBe('High St');
  });
});

describe('text in a section that the schema strips', () => {
  it('is no change, even if the record lacks a required key', () => {
    const form = joiGroup(schema.keys({ news: Joi.boolean().required() }));
    form.load(WITHOUT_ADDRESS);
    form.patchValue({ address: { street: 'Main' } });

    expect(form.changes()).toBeUndefined();
  });
});
