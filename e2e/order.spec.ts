import { expect } from '@playwright/test';
import { holdRequests, test } from './person';

const PLACED = 'Saved';
const rowField = (page, row, name) =>
  page.getByRole('group', { name: `Row ${row}` }).getByLabel(name);

test.use({ failsRequests: true });

const inSection = (page, section, name) =>
  page.getByRole('group', { name: section }).getByLabel(name);

test.beforeEach(async ({ page, person }) => {
  await page.goto('/order');
  await expect(page.getByRole('heading', { name: 'Order 1' })).toBeVisible();
  await person.press('New order');
  await person.fillIn({ Name: ' Ada ', Email: 'Ada@Example.com' });
  for (const [name, text] of Object.entries({
    Street: '1 High Street',
    Postcode: '1000',
    City: 'Town',
  })) {
    await person.type(inSection(page, 'Shipping', name), text);
  }
  await person.choose('Product', 'Desk');
  await person.fillIn({ 'Quantity (up to 50)': '6', Price: '19.5' });
});

test('choosing another depot changes the maximum quantity in the label and in the error', async ({
  page,
  person,
}) => {
  await person.press(page.getByRole('radio', { checked: true }), 'ArrowDown');
  await person.hears('Quantity (up to 5)', 'Quantity must be at most 5');
  await page.keyboard.press('ArrowUp');
  await person.hears('Quantity (up to 50)', null);
});

test('a product that is chosen twice gets an error on the later row', async ({ page, person }) => {
  await person.press('Add a row');
  await person.choose(rowField(page, 2, 'Product'), 'Desk');
  await person.type(rowField(page, 2, 'Price'), '5');
  await person.press('Place order');

  await expect(rowField(page, 2, 'Product')).toBeFocused();
  await person.hears(rowField(page, 2, 'Product'), 'This product is already in the order');
  await person.hears(rowField(page, 1, 'Product'), null);
  await person.findsNoBarriers();
});

test('a server error shows on its row and moves with the row, and the request has the values as typed', async ({
  page,
  person,
}) => {
  await person.press('Add a row');
  await person.choose(rowField(page, 2, 'Product'), 'Lamp');
  await person.type(rowField(page, 2, 'Price'), '5');
  await person.press('Place order');
  await person.hears(rowField(page, 2, 'Product'), 'Lamp is sold out');
  await expect(rowField(page, 2, 'Product')).toBeFocused();

  await person.press('Remove row 1');
  await expect(rowField(page, 2, 'Product')).toHaveCount(0);
  await person.hears('Product', 'Lamp is sold out');
  await person.press(person.field('Product'), 'ArrowDown');
  const sent = page.waitForRequest('/api/orders/warehouse');
  await person.press('Place order');

  expect((await sent).postDataJSON()).toEqual({
    customer: { name: ' Ada ', email: 'Ada@Example.com' },
    shipping: { street: '1 High Street', postcode: '1000', city: 'Town' },
    rows: [{ product: 'Shelf', quantity: 1, price: 5 }],
  });
  await expect(page.getByRole('status')).toHaveText(PLACED);
});

test('a saved order is loaded, edited and saved', async ({ page, person }) => {
  const hasRows = (...products) =>
    expect
      .poll(() => page.locator('select').evaluateAll((all) => all.map((each: any) => each.value)))
      .toEqual(products);
  await person.type('Saved order', '999');
  await page.keyboard.press('Enter');
  await expect(page.getByText('There is no order 999.')).toBeVisible();
  await hasRows('Desk');

  await person.type('Saved order', '1');
  await page.keyboard.press('Enter');
  await hasRows('Desk', 'Chair', 'Shelf');
  await person.type(rowField(page, 3, 'Quantity'), '9');
  await person.press('Move row 3 up');
  await expect(page.getByRole('button', { name: 'Move row 2 up' })).toBeFocused();
  await page.keyboard.press('Enter');
  await hasRows('Shelf', 'Desk', 'Chair');
  await person.hears(rowField(page, 1, 'Quantity'), 'Quantity must be at most 5');
  await person.findsNoBarriers();

  await person.type(rowField(page, 1, 'Quantity'), '5');
  await person.press('Move row 1 down');
  await expect(page.getByRole('button', { name: 'Move row 2 down' })).toBeFocused();
  await person.press('Remove row 1');
  await person.press('Save order');
  await expect(page.getByRole('status')).toHaveText('Saved');

  await page.reload();
  await hasRows('Shelf', 'Chair');
  await expect(rowField(page, 1, 'Quantity')).toHaveValue('5');
});

test('a double click places one order', async ({ page }) => {
  const posts = await holdRequests(page, '/api/orders/*');
  await page.getByRole('button', { name: 'Place order' }).dblclick();
  await expect(page.getByRole('button', { name: 'Sending…' })).toBeFocused();
  posts.release();

  await expect(page.getByRole('status')).toHaveText(PLACED);
  expect(posts.count).toBe(1);
});

test('after a network failure and a 400 with an HTML body, each with a message, the order can still be placed', async ({
  page,
  person,
}) => {
  await page.route('/api/orders/*', (route) => route.abort(), { times: 1 });
  await person.press('Place order');
  await expect(page.getByRole('status')).toHaveText(
    'Not saved. The server did not answer. Please try again.',
  );

  const html = { status: 400, contentType: 'text/html', body: '<h1>Bad Request</h1>' };
  await page.route('/api/orders/*', (route) => route.fulfill(html), { times: 1 });
  await person.press('Place order');
  await expect(page.locator('.joi-error:not(:empty)')).toHaveText([
    'The form was not accepted. Please check it and try again',
  ]);

  await person.press('Place order');
  await expect(page.getByRole('status')).toHaveText(PLACED);
});
