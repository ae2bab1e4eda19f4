import { provideHttpClient } from '@angular/common/http';
import { HttpTestingController, provideHttpClientTesting } from '@angular/common/http/testing';
import { TestBed } from '@angular/core/testing';
import { render } from '../pages';
import { NewInvoice } from './new-invoice';

describe('the form of docs/getting-started.md', () => {
  const customer = '[formControlName=customer]';
  const product = '[formControlName=product]';
  let page: Awaited<ReturnType<typeof render>>;
  let http: HttpTestingController;

  const messages = () => page.texts('.joi-error, [joiError]');
  const click = (text) =>
    page.after(() =>
      page
        .all('button')
        .find((button) => button.textContent === text)
        .click(),
    );

  beforeEach(async () => {
    const providers = [provideHttpClient(), provideHttpClientTesting()];
    page = await render('<app-new-invoice />', {}, { imports: [NewInvoice], providers });
    http = TestBed.inject(HttpTestingController);
  });
  afterEach(() => http.verify());

  it('shows the errors of every row after a submit, and sends nothing', async () => {
    await click('Add a line');
    await page.submit();

    expect(messages()).toEqual([
      'Customer is required',
      'Product is required',
      'Product is required',
    ]);
    expect(document.activeElement).toBe(page.one(customer));
  });

  it("shows the array's own error in the joiError element when every row is removed", async () => {
    await click('Remove');
    await page.submit();

    expect(page.texts('[joiError]')).toEqual(['Lines must have at least 1 item']);
  });

  it("sends the input without the empty note, and shows the server's error", async () => {
    await page.type(customer, 'Ada');
    await page.type(product, 'Tea');
    await page.submit();

    const request = http.expectOne('/api/invoices');
    expect(request.request.body).toEqual({
      customer: 'Ada',
      lines: [{ product: 'Tea', quantity: 1 }],
    });

    const body = { errors: { 'lines[0].product': ['Sold out'] } };
    await page.after(() => request.flush(body, { status: 400, statusText: 'Bad Request' }));
    expect(page.description(product)).toEqual(['Sold out']);
  });
});
