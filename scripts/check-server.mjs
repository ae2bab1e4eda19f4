// Renders forms on a server with the built library. Checks that the HTML is right, and that one
// request does not trigger change detection in another.
import '@angular/compiler';
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';
import { Component, enableProdMode, provideZonelessChangeDetection } from '@angular/core';
import { FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
import { bootstrapApplication } from '@angular/platform-browser';
import { INITIAL_CONFIG, platformServer, renderApplication } from '@angular/platform-server';
import Joi from 'joi';
import { JoiFormsModule, joiValidator } from 'ngx-joi';

enableProdMode();

const schema = Joi.object({ name: Joi.string().required(), note: Joi.string().required() });
const document = '<app-page></app-page>';

const Page = Component({
  selector: 'app-page',
  imports: [ReactiveFormsModule, JoiFormsModule],
  template: `
    <form [formGroup]="form" joiForm joiShowWhen="always">
      <joi-error-summary />
      <input formControlName="name" />
      <input formControlName="note" />
      <p joiError="note"></p>
    </form>
  `,
})(
  class {
    form = new FormGroup(
      { name: new FormControl(''), note: new FormControl('') },
      joiValidator(schema),
    );
  },
);

const start = (context) =>
  bootstrapApplication(Page, { providers: [provideZonelessChangeDetection()] }, context);

const platformRef = platformServer([{ provide: INITIAL_CONFIG, useValue: { document } }]);
const idle = await start({ platformRef });
await idle.whenStable();
await sleep(20);
let wakes = 0;
idle.isStable.subscribe((isStable) => (wakes += isStable ? 0 : 1));

for (let request = 0; request < 20; request++) {
  const html = await renderApplication(start, { document });
  assert.match(html, /class="joi-error"[^>]*>Name is required</);
  assert.match(html, /<p [^>]*>Note is required</);
  assert.equal(html.match(/aria-invalid="true"/g).length, 2);
}
await sleep(20);
assert.equal(wakes, 0, 'Other requests woke an idle one.');

idle.components[0].instance.form.patchValue({ name: 'Ann' });
assert.equal(wakes, 1, "The count must see a change to the request's own form.");
platformRef.destroy();
console.log('20 requests were rendered, and none woke an idle one.');
