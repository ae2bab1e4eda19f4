import { expect } from '@playwright/test';
import { test } from './person';

const address = { street: '2 Mill Lane', postcode: '2000', city: 'Town' };
const ORDER = {
  customer: { name: 'Example Ltd', email: 'office@example.com' },
  shipping: address,
  deliverOn: '2031-03-04T23:30:00.000Z',
  rows: [
    { id: 7, product: 'Desk', quantity: 2, price: 240 },
    { id: 8, product: 'Chair', quantity: 4, price: 85.5 },
  ],
};

const button = (page, name) => page.getByRole('button', { name, exact: true });
const billing = (page, name) => page.getByRole('group', { name: 'Billing' }).getByLabel(name);

/**
 * Creates an order for this test and opens it. Returns the order, with helpers that save the form
 * and read what the server has stored.
 */
async function openOrder(page) {
  const { version, ...before } = await (
    await page.request.post('/api/orders/shop', { data: ORDER })
  ).json();
  const url = `/api/orders/${before.id}`;
  const stored = async () => ({
    ...(await (await page.request.get(url)).json()),
    version: undefined,
  });
  const changeAsOtherUser = (data) =>
    page.request.patch(url, { data, headers: { 'if-match': `"${version}"` } });
  await page.goto('/order');
  await expect(page.getByRole('heading', { name: 'Order 1', exact: true })).toBeVisible();
  await page.getByLabel('Saved order').fill(String(before.id));
  await button(page, 'Load').click();
  await expect(page.getByRole('heading', { name: `Order ${before.id}` })).toBeVisible();
  const save = async () => {
    const sent = page.waitForRequest((request) => request.method() === 'PATCH');
    await button(page, 'Save order').click();
    const patch = (await sent).postDataJSON();
    await expect(button(page, 'Undo')).toBeDisabled();
    return [patch, await stored()];
  };
  return { before, save, stored, changeAsOtherUser };
}

test('after the user edits one field, Save sends only that field and the server keeps the rest', async ({
  page,
  person,
}) => {
  const { before, save } = await openOrder(page);
  await expect(button(page, 'Save order')).toBeDisabled();
  await person.field('Name').click({ clickCount: 3 });
  await page.keyboard.type('Sample Ltd');

  expect(await save()).toEqual([
    { customer: { name: 'Sample Ltd' } },
    { ...before, customer: { ...before.customer, name: 'Sample Ltd' } },
  ]);
});

test('Undo restores a removed row, and saving a removal keeps the id of the remaining row', async ({
  page,
}) => {
  const { before, save } = await openOrder(page);
  await button(page, 'Remove row 1').click();
  await expect(button(page, 'Save order')).toBeEnabled();
  await button(page, 'Undo').click();
  await expect(page.getByRole('combobox')).toHaveCount(2);
  await expect(button(page, 'Save order')).toBeDisabled();

  await button(page, 'Remove row 1').click();
  expect((await save())[1]).toEqual({ ...before, rows: [before.rows[1]] });
});

test('the optional billing address is validated once a field is filled in, and deleted when all are cleared', async ({
  page,
  person,
}) => {
  const { before, save } = await openOrder(page);
  await billing(page, 'Street').fill(address.street);
  await button(page, 'Save order').click();
  await person.hears(billing(page, 'Postcode'), 'Postcode is required');
  await billing(page, 'Postcode').fill(address.postcode);
  await billing(page, 'City').fill(address.city);
  expect((await save())[1]).toEqual({ ...before, billing: address });

  for (const name of ['Street', 'Postcode', 'City']) await billing(page, name).fill('');
  expect(await save()).toEqual([{ billing: null }, before]);
});

for (const timezoneId of ['Asia/Tokyo', 'America/Denver']) {
  test.describe(`in ${timezoneId}`, () => {
    test.use({ timezoneId });

    test('the date input shows the stored day, and saves a typed day as midnight UTC', async ({
      page,
      person,
    }) => {
      const { before, save } = await openOrder(page);
      await expect(person.field('Delivery date')).toHaveValue('2031-03-04');
      await person.field('Delivery date').fill('2031-03-09');
      expect((await save())[1]).toEqual({ ...before, deliverOn: '2031-03-09T00:00:00.000Z' });
    });
  });
}

const status = (page) => page.getByRole('status');
const quantity = (page, row) =>
  page.getByRole('group', { name: `Row ${row}` }).getByLabel('Quantity');
const caretOf = (field) => field.evaluate((input) => input.selectionStart);

test('typing during a slow save keeps the text, the focus and the caret', async ({
  page,
  person,
}) => {
  const { stored } = await openOrder(page);
  const name = person.field('Name');
  await page.getByRole('switch', { name: 'Slow server' }).click();
  await name.fill('Sample Ltd');
  await expect(status(page)).toHaveText('Not saved');
  await page.keyboard.press('Enter');
  await expect(status(page)).toHaveText('Saving…');
  await page.keyboard.press('Home');
  await page.keyboard.type('The ');

  await expect(status(page)).toHaveText('Not saved');
  await expect(name).toHaveValue('The Sample Ltd');
  await expect(name).toBeFocused();
  expect([await caretOf(name), (await stored()).customer.name]).toEqual([4, 'Sample Ltd']);

  await button(page, 'Save order').click();
  await expect(status(page)).toHaveText('Saved');
  expect((await stored()).customer.name).toBe('The Sample Ltd');
});

test('autosave keeps a typed space that the server trims, and saves text typed during a request', async ({
  page,
  person,
}) => {
  const { stored } = await openOrder(page);
  const name = person.field('Name');
  await page.getByRole('switch', { name: 'Autosave' }).click();
  await name.fill('So ');
  await expect.poll(async () => (await stored()).customer.name).toBe('So');
  await expect(status(page)).toHaveText('Saved');
  await expect(name).toHaveValue('So ');

  await page.getByRole('switch', { name: 'Slow server' }).click();
  await name.press('End');
  await page.keyboard.type('far');
  await expect(status(page)).toHaveText('Saving…');
  await page.keyboard.type(' so good');
  await expect(status(page)).toHaveText('Saved');
  expect([await name.inputValue(), (await stored()).customer.name]).toEqual([
    'So far so good',
    'So far so good',
  ]);
});

test.describe('when another user has saved the order', () => {
  test.use({ failsRequests: true });

  test("a save keeps that user's change to another row", async ({ page }) => {
    const { before, stored, changeAsOtherUser } = await openOrder(page);
    const [desk, chair] = before.rows;
    await changeAsOtherUser({ rows: [desk, { ...chair, quantity: 1 }] });
    await quantity(page, 1).fill('5');
    await button(page, 'Save order').click();

    await expect(status(page)).toHaveText('Saved');
    await expect(quantity(page, 2)).toHaveValue('1');
    expect((await stored()).rows).toEqual([
      { ...desk, quantity: 5 },
      { ...chair, quantity: 1 },
    ]);
  });
});
