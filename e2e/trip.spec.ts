import { expect } from '@playwright/test';
import { test } from './person';

test.beforeEach(({ page }) => page.goto('/trip'));

test('errors on other tabs are listed and revealed, and the trip can be booked', async ({
  page,
  person,
}) => {
  const listed = page.locator('form > .joi-error a');
  await person.press('Book');
  await expect(person.field('Name')).toBeFocused();
  await expect(person.field('Name')).toHaveClass(/is-invalid/);
  await expect(listed).toHaveText([
    'City is required',
    'Departure is required',
    'Choose at least one option for Extras',
    'Method is required',
    'Please accept the terms',
  ]);
  await person.findsNoBarriers();

  await person.fillIn({ Name: 'Ada', Email: 'ada@example.com' });
  await page.keyboard.press('Enter');
  await expect(person.field('City')).toBeFocused();
  await person.hears('City', 'City is required');
  await page.keyboard.type('Osl');
  await page.keyboard.press('Enter');
  await person.type('Departure', 'soon');
  await person.hears('Departure', 'Departure must be a valid date');
  await person.type('Departure', '2029-05-06');
  await person.hears('Departure', 'Departure must be on or after January 1, 2030');
  await person.findsNoBarriers();
  await person.type('Departure', '2031-05-06');
  await person.choose('Extras', 'Bre');
  await page.keyboard.press('Enter');

  await person.press(listed.getByText('Method is required'));
  await expect(person.field('Card')).toBeFocused();
  await person.findsNoBarriers();
  await page.keyboard.press('Space');
  await person.press(person.field('I accept the terms'), 'Space');
  await person.press('Book');
  await expect(page.getByRole('status').last()).toHaveText('Your trip is booked.');

  await person.press(person.field('Card'), 'ArrowRight');
  await expect(person.field('Invoice')).toBeChecked();
  await expect(person.field('Invoice')).toHaveAttribute('name', 'method');
  await expect(page.getByRole('status').last()).toBeEmpty();
});

test('text that a number input cannot parse is an error until the form is reset', async ({
  page,
  person,
}) => {
  const budget = 'Budget, if you have one';
  await page.getByRole('tab', { name: 'Payment' }).click();
  await person.type(budget, '12-3');
  await page.keyboard.press('Enter');
  await person.hears(budget, 'Budget must be a number, like 1234.5');
  await person.press('Cancel');
  await expect(page.locator('[aria-labelledby=errors]')).not.toContainText('budget');
});

test('a click on a button below an invalid field still works, although the blur adds a message above the button', async ({
  page,
  person,
}) => {
  await page.setViewportSize({ width: 360, height: 740 });
  await person.field('Email').fill('ada');
  const cancel = page.getByRole('button', { name: 'Cancel' });
  await cancel.click({ position: { x: 20, y: 4 }, delay: 200 });
  await expect(page.getByText('Nothing was booked.')).toBeVisible();
});
