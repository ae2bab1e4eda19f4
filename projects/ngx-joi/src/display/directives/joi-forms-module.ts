import { NgModule } from '@angular/core';
import { FormSwap } from './form-swap';
import { JoiDate } from './joi-date';
import { JoiEachError } from './joi-each-error';
import { JoiError } from './joi-error';
import { JoiErrorSummary } from './joi-error-summary';
import { JoiForm } from './joi-form';
import { JoiWarning } from './joi-warning';

/**
 * Exports all the directives of ngx-joi, so that one import is enough. Each is also standalone.
 *
 * @example
 * ```ts
 * import { Component } from '@angular/core';
 * import { FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
 * import Joi from 'joi';
 * import { JoiFormsModule, joiValidator } from 'ngx-joi';
 *
 * const schema = Joi.object({ title: Joi.string().required() });
 *
 * @Component({
 *   selector: 'app-example',
 *   imports: [ReactiveFormsModule, JoiFormsModule],
 *   template: `
 *     <form [formGroup]="form" joiForm>
 *       <joi-error-summary />
 *       <label>Title <input formControlName="title" /></label>
 *       <button>Save</button>
 *     </form>
 *   `,
 * })
 * export class Example {
 *   form = new FormGroup({ title: new FormControl('') }, joiValidator(schema));
 * }
 * ```
 */
@NgModule({
  imports: [FormSwap, JoiDate, JoiEachError, JoiError, JoiErrorSummary, JoiForm, JoiWarning],
  exports: [FormSwap, JoiDate, JoiEachError, JoiError, JoiErrorSummary, JoiForm, JoiWarning],
})
export class JoiFormsModule {}
