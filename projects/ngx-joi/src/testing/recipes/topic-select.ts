// Generated from docs/recipes.md. Do not edit: run `npm run update:docs`.
// topic-select.ts
import { Component } from '@angular/core';
import { FormControl, ReactiveFormsModule } from '@angular/forms';
import Joi from 'joi';
import { JoiForm, joiGroup } from 'ngx-joi';

const schema = Joi.object<{ topics: string[] }>({
  topics: Joi.array().items(Joi.valid('news', 'sport')).min(1).required(),
});

@Component({
  selector: 'app-topic-select',
  imports: [ReactiveFormsModule, JoiForm],
  template: `
    <form [formGroup]="form" joiForm>
      <label for="topics">Topics</label>
      <select id="topics" multiple formControlName="topics">
        <option value="news">News</option>
        <option value="sport">Sport</option>
      </select>
    </form>
  `,
})
export class TopicSelect {
  form = joiGroup(schema, {
    controls: { topics: new FormControl<string[]>([], { nonNullable: true }) },
  });
}
