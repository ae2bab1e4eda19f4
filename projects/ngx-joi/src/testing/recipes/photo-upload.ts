// Generated from docs/recipes.md. Do not edit: run `npm run update:docs`.
// photo-upload.ts
import { Component } from '@angular/core';
import { FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
import Joi from 'joi';
import { JoiFormsModule, joiValidator } from 'ngx-joi';

const schema = Joi.object({
  photo: Joi.object()
    .instance(File)
    .required()
    .custom((file: File, helpers) =>
      file.size > 1e6 ? helpers.message({ custom: 'Choose a file of at most 1 MB' }) : file,
    ),
});

@Component({
  selector: 'app-photo-upload',
  imports: [ReactiveFormsModule, JoiFormsModule],
  template: `
    <form [formGroup]="form" joiForm>
      <label for="photo">Photo</label>
      <input id="photo" type="file" aria-describedby="photo-error" #field (change)="pick(field)" />
      <p id="photo-error" joiError="photo"></p>
    </form>
  `,
})
export class PhotoUpload {
  form = new FormGroup({ photo: new FormControl<File | null>(null) }, joiValidator(schema));

  pick(field: HTMLInputElement) {
    this.form.controls.photo.setValue(field.files?.[0] ?? null);
    this.form.controls.photo.markAsTouched();
  }
}
