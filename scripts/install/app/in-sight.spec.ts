import { Component } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { ReactiveFormsModule } from '@angular/forms';
import Joi from 'joi';
import { JoiFormsModule, joiGroup } from 'ngx-joi';

const text = Joi.string().required();

@Component({
  imports: [JoiFormsModule, ReactiveFormsModule],
  template: `
    <form [formGroup]="form" joiForm>
      <div [hidden]="!hasSummary"><joi-error-summary /></div>
      <div hidden><input formControlName="a" /></div>
      <div style="display: none"><input formControlName="b" /></div>
      <div style="visibility: hidden"><input formControlName="c" /></div>
      <details>
        <summary>More</summary>
        <div style="overflow: hidden"><input id="d" formControlName="d" /></div>
      </details>
      <input id="e" formControlName="e" />
      <button>Save</button>
    </form>
  `,
})
class Page {
  hasSummary = false;
  form = joiGroup(Joi.object({ a: text, b: text, c: text, d: text, e: text }));
}

/**
 * Focuses a field and clicks Save. Returns the texts of the error links that appear outside any
 * summary.
 */
async function save(hasSummary: boolean) {
  const fixture = TestBed.createComponent(Page);
  fixture.componentInstance.hasSummary = hasSummary;
  fixture.autoDetectChanges();
  await fixture.whenStable();
  const page: HTMLElement = fixture.nativeElement;
  const button = page.querySelector('button')!;
  page.querySelector<HTMLElement>('#e')!.focus();
  button.dispatchEvent(new MouseEvent('mousedown'));
  button.focus();
  button.dispatchEvent(new MouseEvent('mouseup'));
  button.click();
  await fixture.whenStable();
  return Array.from(page.querySelectorAll('.joi-error a'), (link) => link.textContent);
}

it('a failed submit lists the errors of hidden fields, and focuses the first visible invalid field', async () => {
  expect(await save(false)).toEqual(['A is required', 'B is required', 'C is required']);
  expect(document.activeElement?.id).toBe('d');
});

it('with an error summary, a failed submit focuses the summary and lists no errors elsewhere', async () => {
  expect(await save(true)).toEqual([]);
  expect(document.activeElement?.localName).toBe('joi-error-summary');
});
