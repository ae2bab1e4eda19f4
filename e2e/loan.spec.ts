import { expect } from '@playwright/test';
import { test } from './person';

test('a Material form explains itself and can be completed', async ({ page, person }) => {
  const cards = page.getByRole('checkbox', { name: 'I have credit cards' });
  await page.goto('/loan');
  await person.fillIn({ 'Total wealth': '100', Savings: '500', 'Start date': 'soon' });
  await person.press(cards, 'Space');
  await person.press('Apply');

  await expect(person.field('Savings')).toBeFocused();
  await person.hears('Savings', 'Savings must not be more than Total wealth');
  await person.hears('Start date', 'Start date must be a valid date');
  await expect(page.locator('mat-error, .joi-error:not(:empty)')).toHaveText([
    'Savings must not be more than Total wealth',
    'Start date must be a valid date',
    'End date is required',
    'Add at least one credit card',
  ]);
  await person.findsNoBarriers();

  await person.fillIn({ 'Total wealth': '900', 'Start date': '5/6/2031', 'End date': '5/1/2031' });
  await person.hears('Savings', null);
  await person.hears('End date', 'End date must be after Start date');
  await person.type('End date', '5/6/2032');

  await person.press('Add a card');
  await expect(person.field('Card type')).toHaveAccessibleDescription('Card type is required');
  await person.choose('Card type', 'Visa');
  await expect(person.field('Card type')).toHaveText('Visa');
  await person.fillIn({ Balance: '40', Payment: '10' });
  await person.press('Apply');
  await expect(page.getByRole('status')).toHaveText('Your application is complete.');
});

test('cards block nothing and lose nothing while the box is not ticked', async ({
  page,
  person,
}) => {
  const cards = page.getByRole('checkbox', { name: 'I have credit cards' });
  await page.goto('/loan');
  await person.fillIn({
    'Total wealth': '9',
    Savings: '0',
    'Start date': '5/6/2031',
    'End date': '5/6/2032',
  });
  await person.press(cards, 'Space');
  await person.press('Add a card');
  await person.type('Balance', '40');
  await person.press(cards, 'Space');
  await person.press('Apply');
  await expect(page.getByRole('status')).toHaveText('Your application is complete.');

  await person.press(cards, 'Space');
  await expect(person.field('Balance')).toHaveValue('40');
});
