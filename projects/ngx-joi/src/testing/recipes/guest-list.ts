// Generated from docs/recipes.md. Do not edit: run `npm run update:docs`.
// guest-list.ts
import { Component, inject } from '@angular/core';
import { toSignal } from '@angular/core/rxjs-interop';
import { ReactiveFormsModule } from '@angular/forms';
import {
  MAT_DIALOG_DATA,
  MatDialog,
  MatDialogModule,
  MatDialogRef,
} from '@angular/material/dialog';
import Joi from 'joi';
import { JoiForm, joiGroup, joiSubmit } from 'ngx-joi';

interface Guest {
  name: string;
  diet?: string;
}

const guestSchema = Joi.object<Guest>({
  name: Joi.string().required(),
  diet: Joi.string(),
}).unknown();
const schema = Joi.object<{ guests: Guest[] }>({ guests: Joi.array().items(guestSchema) });

@Component({
  selector: 'app-guest-dialog',
  imports: [ReactiveFormsModule, JoiForm, MatDialogModule],
  template: `
    <h2 mat-dialog-title>Guest</h2>
    <form mat-dialog-content [formGroup]="form" joiForm (ngSubmit)="apply()">
      <label>Name <input formControlName="name" /></label>
      <label>Diet <input formControlName="diet" /></label>
      <button type="button" mat-dialog-close>Cancel</button>
      <button>Apply</button>
    </form>
  `,
})
export class GuestDialog {
  private dialog = inject<MatDialogRef<GuestDialog, Guest>>(MatDialogRef);
  form = joiGroup(guestSchema, { value: inject<Guest>(MAT_DIALOG_DATA) });

  apply() {
    return joiSubmit(this.form, () => this.dialog.close(this.form.getRawValue()));
  }
}

@Component({
  selector: 'app-guest-list',
  imports: [ReactiveFormsModule, JoiForm],
  template: `
    <form [formGroup]="form" joiForm>
      @for (guest of value().guests; track $index) {
        <p>
          {{ guest.name }} {{ guest.diet }}
          <button type="button" (click)="edit($index)">Edit</button>
        </p>
      }
    </form>
  `,
})
export class GuestList {
  private dialog = inject(MatDialog);
  form = joiGroup(schema, { value: { guests: [{ name: 'Ada', diet: 'Vegan' }] } });
  // A signal, so that the list is rendered again when the dialog closes.
  value = toSignal(this.form.valueChanges, { initialValue: this.form.value });

  edit(index: number) {
    const row = this.form.controls.guests.at(index);
    this.dialog
      .open<GuestDialog, Guest, Guest>(GuestDialog, { data: row.getRawValue() })
      .afterClosed()
      .subscribe((guest) => {
        if (!guest) return;
        row.markAsDirty();
        row.patchValue(guest);
      });
  }
}
