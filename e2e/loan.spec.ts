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

test('each step opens without errors, shows its errors on submit, and can be completed once they are fixed', async ({
  page,
  person,
}) => {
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

test('Apply opens an invalid step that was skipped, and focuses its first invalid field', async ({
  page,
  person,
}) => {
  await person.fillIn(FINANCES);
  await page.getByText('Your debts').click();
  await person.press('Apply');
  await expect(person.field('Amount')).toBeFocused();
  await person.hears('Amount', 'Amount is required');
});

test('while the credit cards checkbox is unticked, an incomplete card keeps its values and does not block Apply', async ({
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

test('a reload restores the draft with its rows and invalid values, and shows no errors', async ({
  page,
  person,
}) => {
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

test('the form starts empty if the stored draft is corrupt or has the wrong shape', async ({
  page,
  person,
}) => {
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

test('a reload restores the cards of a draft in which the credit cards checkbox is unticked', async ({
  page,
  person,
}) => {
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

  test('a double click on Apply sends one request, with the typed dates as midnight UTC', async ({
    page,
    person,
  }) => {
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
