import { expect } from '@playwright/test';
import { holdRequests, test } from './person';

const PLACED = /Order \d+ is placed/;
const rowField = (page, row, name) =>
  page.getByRole('group', { name: `Row ${row}` }).getByLabel(name);

test.use({ failsRequests: true });

test.beforeEach(async ({ page, person }) => {
  await page.goto('/order');
  await person.fillIn({
    Name: ' Ada ',
    Email: 'Ada@Example.com',
    Street: '1 High Street',
    Postcode: '1000',
    City: 'Town',
  });
  await person.choose('Product', 'Desk');
  await person.fillIn({ Quantity: '6', Price: '19.5' });
});

test('the stock limit follows the depot', async ({ page, person }) => {
  await person.press(page.getByRole('radio', { checked: true }), 'ArrowDown');
  await person.hears('Quantity', 'Quantity must be at most 5');
  await page.keyboard.press('ArrowUp');
  await person.hears('Quantity', null);
});

test('a duplicate is marked on the later row', async ({ page, person }) => {
  await person.press('Add a row');
  await person.choose(rowField(page, 2, 'Product'), 'Desk');
  await person.type(rowField(page, 2, 'Price'), '5');
  await person.press('Place order');

  await expect(rowField(page, 2, 'Product')).toBeFocused();
  await person.hears(rowField(page, 2, 'Product'), 'This product is already in the order');
  await person.hears(rowField(page, 1, 'Product'), null);
  await person.findsNoBarriers();
});

test('the server’s refusal lands on its row, and Joi’s output is sent', async ({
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
    customer: { name: 'Ada', email: 'ada@example.com' },
    shipping: { street: '1 High Street', postcode: '1000', city: 'Town' },
    rows: [{ product: 'Shelf', quantity: 1, price: 5 }],
  });
  await expect(page.getByRole('status')).toHaveText(PLACED);
});

test('a double click places one order', async ({ page }) => {
  const posts = await holdRequests(page, '/api/orders/*');
  await page.getByRole('button', { name: 'Place order' }).dblclick();
  posts.release();

  await expect(page.getByRole('status')).toHaveText(PLACED);
  expect(posts.count).toBe(1);
});

test('an unreachable server and a page of HTML lose nothing', async ({ page, person }) => {
  await page.route('/api/orders/*', (route) => route.abort(), { times: 1 });
  await person.press('Place order');
  await expect(page.getByRole('status')).toHaveText('The server did not answer. Please try again.');

  const html = { status: 400, contentType: 'text/html', body: '<h1>Bad Request</h1>' };
  await page.route('/api/orders/*', (route) => route.fulfill(html), { times: 1 });
  await person.press('Place order');
  await expect(page.locator('.joi-error:not(:empty)')).toHaveText([
    'The form was not accepted. Please check it and try again',
  ]);

  await person.press('Place order');
  await expect(page.getByRole('status')).toHaveText(PLACED);
});
