import { expect } from '@playwright/test';
import { holdRequests, slowDoubleClick, test } from './person';

test.beforeEach(({ page }) => page.goto('/'));

test('editing Site ID updates the options and the error of the Type select, but not its value', async ({
  page,
  person,
}) => {
  await person.choose('Type', 'Minor');
  await person.type('Site ID', 'AB123');
  await person.hears('Type', 'At site AB123 the type must be Major');
  await expect(page.getByRole('option')).toHaveText(['', 'Major']);
  await expect(person.field('Type')).toHaveValue('Minor');

  await person.type('Site ID', 'AB12');
  await person.hears('Type', null);
  await expect(person.field('Type')).toHaveValue('Minor');
});

test('an invalid row keeps its message when the row above is removed', async ({ page, person }) => {
  await person.press('Add a person');
  await person.press('Add a person');
  await person.fillIn({ 'Person 1': 'Ada', 'Person 2': 'X' });
  await person.press('Remove person 1');

  await expect(person.field('Person 2')).toHaveCount(0);
  await expect(person.field('Person 1')).toHaveValue('X');
  await person.hears('Person 1', 'Affected person must be at least 3 characters');
  await expect(page.getByRole('region', { name: 'Errors' })).toContainText(
    'affected.0: string.min',
  );
});

test('an invalid report shows its errors on submit, and is sent once they are fixed', async ({
  page,
  person,
}) => {
  await person.fillIn({ 'Site ID': '123', Title: 'Oil' });
  await person.press('Send report');
  await person.hears('Type', 'Type is required');
  await person.hears('Site ID', 'Enter two letters and one to three digits, like XY42');
  await person.hears('Title', 'Title must be at least 5 characters');
  await person.hears('Description', '0 of 200 characters Description is required');
  await person.hears('Name', 'Name is required');
  await person.hears('Phone', 'Fill in Phone or Email');
  await person.findsNoBarriers();

  await person.choose('Type', 'Major');
  await person.fillIn({
    'Site ID': 'AB123',
    Title: ' Oil spill ',
    Description: 'A drum leaked in the loading bay.',
    Name: 'Ada',
    Email: 'ada@example.com',
  });
  await expect(person.field('Description')).toHaveAccessibleDescription('33 of 200 characters');
  await person.hears('Phone', null);
  await person.press('Send report');
  await expect(page.getByRole('status')).toHaveText('“Oil spill” is reported.');
});

test('an invalid phone number gets a message with an example of a valid number', async ({
  person,
}) => {
  await person.fillIn({ Phone: 'none', Name: 'Ada' });
  await person.hears('Phone', 'Enter 6 to 20 digits, like +44 20 7946 0000');
});

test.describe('a complete report', () => {
  test.use({ failsRequests: true });
  test.beforeEach(async ({ person }) => {
    await person.choose('Type', 'Major');
    await person.fillIn({
      Title: 'Oil spill',
      Description: 'A drum leaked in the loading bay.',
      Name: 'Ada',
      Email: 'ada@example.com',
    });
  });

  test('is sent once on a double click, and the next edit clears the success message', async ({
    page,
    person,
  }) => {
    const posts = await holdRequests(page, '/api/incidents');
    posts.release();
    await slowDoubleClick(page, 'Send report', 'is reported');
    await person.type('Title', 'Gas leak');
    await expect(page.getByRole('status')).toBeEmpty();
    expect(posts.count).toBe(1);

    await person.press('Send report');
    await expect(page.getByRole('status')).toHaveText('“Gas leak” is reported.');
  });

  test('shows different messages for a 500 response and for a network failure', async ({
    page,
    person,
  }) => {
    await page.route('/api/incidents', (route) => route.fulfill({ status: 500 }));
    await person.press('Send report');
    await expect(page.getByRole('status')).toHaveText(/^Something went wrong/);

    await page.route('/api/incidents', (route) => route.abort());
    await person.press('Send report');
    await expect(page.getByRole('status')).toHaveText(/^The server did not answer/);
  });
});
