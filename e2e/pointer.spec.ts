import { expect } from '@playwright/test';
import { test } from './person';

for (const way of ['click', 'tap'] as const) {
  test.describe(`a failed submit by ${way}, while a field has the focus,`, () => {
    test.use(way === 'tap' ? { hasTouch: true, isMobile: true } : {});

    test('focuses the error summary, whose link then focuses the invalid field', async ({
      page,
      person,
    }) => {
      await page.goto('/sign-up');
      await person.field('Password').fill('abc');
      await page.getByRole('button', { name: 'Sign up' })[way]();
      const summary = page.getByRole('group', { name: 'Please correct the following' });
      await expect(summary).toBeFocused();
      await expect(summary).toBeInViewport();
      await summary.getByRole('link', { name: 'Email is required' })[way]();
      await expect(person.field('Email')).toBeFocused();
    });

    test('opens an invalid step that was skipped, and focuses its field', async ({
      page,
      person,
    }) => {
      await page.goto('/loan');
      await person.fillIn({ 'Total wealth': '900', Savings: '500' });
      await page.getByText('Your debts')[way]();
      await page.getByRole('checkbox', { name: 'I have credit cards' }).focus();
      await page.getByRole('button', { name: 'Apply' })[way]();
      await expect(person.field('Amount')).toBeFocused();
    });
  });
}
