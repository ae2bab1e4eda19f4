import { expect } from '@playwright/test';
import { holdRequests, slowDoubleClick, test } from './person';

const account = (name: string) => ({
  'User name': name,
  Email: 'ada@example.com',
  Password: 'Secret123',
  'Repeat password': 'Secret123',
});
const READY = 'Your account is ready.';

test.beforeEach(({ page }) => page.goto('/sign-up'));

test('the error summary lists every message, with a link that focuses the field', async ({
  page,
  person,
}) => {
  await person.type('Password', 'abc');
  await expect(page.locator('form ul:not(joi-error-summary *) li')).toHaveText([
    'Password must be at least 8 characters',
    'Password must contain a digit',
    'Password must contain a capital letter',
  ]);
  await person.press('Sign up');

  const summary = page.getByRole('group', { name: 'Please correct the following' });
  await expect(summary).toBeFocused();
  await expect(summary.getByRole('link')).toHaveCount(7);
  await person.findsNoBarriers();
  await person.press(summary.getByRole('link', { name: 'Repeat password must match Password' }));
  await expect(person.field('Repeat password')).toBeFocused();
});

test('switching the language translates the messages and the labels in them', async ({
  person,
}) => {
  await person.fillIn({ 'User name': 'admin', Password: 'abc' });
  await person.hears('User name', 'This user name is taken');
  await person.press('Sign up');
  await person.choose('Language', 'Deutsch');

  await person.hears('Benutzername', 'Dieser Benutzername ist vergeben');
  await person.hears('E-Mail', 'E-Mail ist erforderlich');
  await person.findsNoBarriers();
});

test('the user name is checked once when typing pauses, even while other fields are invalid', async ({
  page,
  person,
}) => {
  const checks = await holdRequests(page, '/api/names/*');
  await person.tabTo(person.field('User name'));
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(60_000);
  await person.type('User name', 'Admin');
  await page.clock.resume();
  await person.tabTo(person.field('Email'));
  await expect(page.getByText('Checking…')).toBeVisible();

  checks.release();
  await person.hears('User name', 'This user name is taken');
  await expect(page.getByText('Checking…')).toBeHidden();
  expect(checks.count).toBe(1);
});

test('a weak password shows a warning but does not block the submit, which waits for the user name check', async ({
  page,
  person,
}) => {
  const checks = await holdRequests(page, '/api/names/*');
  const posts = await holdRequests(page, '/api/accounts');
  posts.release();
  await person.fillIn(account('patient'));
  await expect(person.field('Password')).toHaveAccessibleDescription(/This password is weak/);
  await person.press(page.getByRole('checkbox'), 'Space');
  await person.press('Sign up');
  await expect.poll(() => checks.count).toBeGreaterThan(0);
  expect(posts.count).toBe(0);

  checks.release();
  await expect(page.getByRole('status')).toHaveText(READY);
  await expect(page.locator('[aria-invalid]')).toHaveCount(0);

  await person.fillIn({ 'User name': 'Patient', Email: '' });
  await person.hears('User name', 'This user name is taken');
});

test('a double click sends one request', async ({ page, person }) => {
  const posts = await holdRequests(page, '/api/accounts');
  await person.fillIn(account('hasty'));
  await page.getByRole('checkbox').check();
  await page.getByRole('button', { name: 'Sign up' }).dblclick();
  posts.release();

  await expect(page.getByRole('status')).toHaveText(READY);
  expect(posts.count).toBe(1);
});

test('a second click on Sign up after a successful submit shows no errors', async ({
  page,
  person,
}) => {
  await person.fillIn(account('twice'));
  await page.getByRole('checkbox').check();
  await slowDoubleClick(page, 'Sign up', READY);
  await expect(page.getByRole('status')).toHaveText(READY);
  await expect(page.locator('[aria-invalid]')).toHaveCount(0);

  await person.type('Email', 'b');
  await expect(page.getByRole('status')).toBeEmpty();
});

test.describe('when requests fail', () => {
  test.use({ failsRequests: true });

  test('a failed name check blocks the form and is tried again', async ({ page, person }) => {
    await page.route('/api/names/*', (route) => route.abort());
    await person.fillIn(account('offline'));
    await person.press(page.getByRole('checkbox'), 'Space');
    await person.hears('User name', 'User name could not be checked. Please try again');
    await expect(page.getByText('Checking…')).toBeHidden();

    await page.unrouteAll();
    await person.press('Sign up');
    await expect(page.getByRole('status')).toHaveText(READY);
  });

  test('the server’s 400 shows on the user name field if the name was taken after the async check', async ({
    page,
    person,
    request,
  }) => {
    const checked = page.waitForResponse('/api/names/slow');
    await person.fillIn(account('slow'));
    await person.press(page.getByRole('checkbox'), 'Space');
    await checked;
    const password = 'Secret123';
    const data = { userName: 'slow', email: 'b@example.com', password, terms: true };
    await expect(await request.post('/api/accounts', { data })).toBeOK();

    await person.press('Sign up');
    await person.hears('User name', 'This user name is taken');
    await expect(person.field('Password')).toHaveValue(password);
  });
});
