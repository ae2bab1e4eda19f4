// Generated from docs/edit-forms.md. Do not edit: run `npm run update:docs`.
// edit-contact.ts
import { HttpClient } from '@angular/common/http';
import { Component, inject } from '@angular/core';
import { ReactiveFormsModule } from '@angular/forms';
import type { CanDeactivateFn } from '@angular/router';
import Joi from 'joi';
import { JoiFormsModule, joiGroup } from 'ngx-joi';

interface Contact {
  name: string;
  note?: string;
  born?: Date;
}

const schema = Joi.object<Contact>({
  name: Joi.string().required(),
  note: Joi.string(),
  born: Joi.date().max('now'),
});

@Component({
  selector: 'app-edit-contact',
  imports: [ReactiveFormsModule, JoiFormsModule],
  template: `
    <form [formGroup]="form" joiForm (ngSubmit)="save()">
      <label>Name <input formControlName="name" /></label>
      <label>Note <input formControlName="note" /></label>
      <label>Born <input formControlName="born" type="date" joiDate /></label>
      <button [disabled]="!form.changes()">Save</button>
      <button type="button" (click)="form.reset()">Undo</button>
    </form>
  `,
})
export class EditContact {
  private http = inject(HttpClient);
  form = joiGroup(schema);

  constructor() {
    // Disabled until the record arrives, because `load` replaces whatever has been typed.
    this.form.disable();
    this.http.get<Contact>('/api/contacts/7').subscribe((contact) => {
      this.form.enable();
      this.form.load(contact);
    });
  }

  save() {
    return this.form.save(({ changes }) => this.http.patch('/api/contacts/7', changes));
  }
}

/** For the route's `canDeactivate`. */
export const keepsChanges: CanDeactivateFn<EditContact> = ({ form }) => {
  // A half-typed date may be missing from `changes()`, but it makes the form dirty and invalid.
  const hasEdits = form.changes() || (form.dirty && form.invalid);
  return !hasEdits || confirm('Leave without saving?');
};
