import { expect } from '@playwright/test';
import { slowDoubleClick, test } from './person';

const COMPLETE = 'Your application is complete.';
const FINANCES = { 'Total wealth': '900', Savings: '500' };
const LOAN = { Amount: '800', 'Start date': '5/6/2031', 'End date': '5/6/2032' };
const errors = (page) => page.locator('mat-error, .joi-error:not(:empty)');
const cardsBox = (page) => page.getByRole('checkbox', { name: 'I have credit cards' });

/** Submits the open step with Enter, and waits for the next one. */
async function next(page, nextField) {
  await page.keyboard.press('Enter');
  await expect(page.getByLabel(nextField, { exact: true })).toBeVisible();
  await expect(errors(page)).toHaveCount(0);
}

test.beforeEach(({ page }) => page.goto('/loan'));

test('each step opens without errors, explains its own, and leads on', async ({ page, person }) => {
  await person.fillIn({ ...FINANCES, 'Total wealth': '100' });
  await person.press('Next');
  await expect(person.field('Savings')).toBeFocused();
  await expect(errors(page)).toHaveText(['Savings must not be more than Total wealth']);
  await person.findsNoBarriers();

  await person.fillIn(FINANCES);
  await next(page, 'Amount');
  await person.fillIn({ Amount: '901', 'Start date': 'soon' });
  await page.keyboard.press('Enter');
  await expect(person.field('Amount')).toBeFocused();
  await expect(errors(page)).toHaveText([
    'Amount must not be more than Total wealth',
    'Start date must be a valid date',
    'End date is required',
  ]);

  await person.fillIn(LOAN);
  await next(page, 'I have credit cards');
  await person.press(cardsBox(page), 'Space');
  await person.press('Apply');
  await expect(errors(page)).toHaveText(['Add at least one credit card']);
  await person.findsNoBarriers();

  await person.press('Add a card');
  await person.choose('Card type', 'Visa');
  await expect(person.field('Card type')).toHaveText('Visa');
  await person.fillIn({ Balance: '40', Payment: '10' });
  await person.press('Apply');
  await expect(page.getByRole('status')).toHaveText(COMPLETE);
});

test('Apply opens a step that was skipped', async ({ page, person }) => {
  await person.fillIn(FINANCES);
  await page.getByText('Your debts').click();
  await person.press('Apply');
  await expect(person.field('Amount')).toBeFocused();
  await person.hears('Amount', 'Amount is required');
});

test('cards block nothing and lose nothing while the box is not ticked', async ({
  page,
  person,
}) => {
  await person.fillIn(FINANCES);
  await next(page, 'Amount');
  await person.fillIn(LOAN);
  await next(page, 'I have credit cards');
  await person.press(cardsBox(page), 'Space');
  await person.press('Add a card');
  await person.type('Balance', '40');
  await person.press(cardsBox(page), 'Space');
  await person.press('Apply');
  await expect(page.getByRole('status')).toHaveText(COMPLETE);

  await person.press(cardsBox(page), 'Space');
  await expect(person.field('Balance')).toHaveValue('40');
});

test('a draft survives a reload, with its rows and its mistakes', async ({ page, person }) => {
  await person.fillIn(FINANCES);
  await next(page, 'Amount');
  await person.fillIn({ Amount: '901', 'Start date': '5/6/2031' });
  await page.getByText('Your debts').click();
  await person.press(cardsBox(page), 'Space');
  await person.press('Add a card');
  await person.type('Balance', '40');
  await page.reload();

  for (const [label, text] of Object.entries({
    ...FINANCES,
    Amount: '901',
    'Start date': '5/6/2031',
    Balance: '40',
  }))
    await expect(person.field(label)).toHaveValue(text);
  await expect(errors(page)).toHaveCount(0);
});

test('a draft that is corrupt or of another shape is set aside', async ({ page, person }) => {
  const drafts = [
    '{"finances":{',
    'null',
    '[1]',
    '{"savings":1}',
    '{"finances":{"savings":1,"totalWealth":{}}}',
  ];
  for (const draft of drafts) {
    await page.evaluate((text) => sessionStorage.setItem('loan-draft', text), draft);
    await page.reload();
    await expect(person.field('Savings')).toHaveValue('');
    await expect(errors(page)).toHaveCount(0);
  }
});

test('a draft keeps cards that are switched off', async ({ page, person }) => {
  await page.getByText('Your debts').click();
  await person.press(cardsBox(page), 'Space');
  await person.press('Add a card');
  await person.type('Balance', '40');
  await person.press(cardsBox(page), 'Space');
  await page.reload();

  await page.getByText('Your debts').click();
  await cardsBox(page).check();
  await expect(person.field('Balance')).toHaveValue('40');
});

test.describe('in Berlin', () => {
  test.use({ timezoneId: 'Europe/Berlin' });

  test('a double click sends the typed days once', async ({ page, person }) => {
    const sent: unknown[] = [];
    page.on('request', (request) => {
      if (request.url().endsWith('/api/loans')) sent.push(request.postDataJSON().loan);
    });
    await person.fillIn(FINANCES);
    await next(page, 'Amount');
    await expect(page.locator('.mat-step-icon').first()).toHaveText('✓');
    await person.fillIn({ ...LOAN, 'End date': '2/31/2032' });
    await page.keyboard.press('Enter');
    await expect(errors(page)).toHaveText(['End date must be a valid date']);
    await person.fillIn(LOAN);
    await next(page, 'I have credit cards');

    await slowDoubleClick(page, 'Apply', COMPLETE);
    await cardsBox(page).check();
    await expect(page.getByRole('status')).toBeEmpty();
    expect(sent).toEqual([
      { amount: 800, start: '2031-05-06T00:00:00.000Z', end: '2032-05-06T00:00:00.000Z' },
    ]);
  });
});
