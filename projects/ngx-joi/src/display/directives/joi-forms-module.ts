import { NgModule } from '@angular/core';
import { FormSwap } from './form-swap';
import { JoiDate } from './joi-date';
import { JoiEachError } from './joi-each-error';
import { JoiError } from './joi-error';
import { JoiErrorSummary } from './joi-error-summary';
import { JoiForm } from './joi-form';
import { JoiWarning } from './joi-warning';

/** All the directives, for one import. */
@NgModule({
  imports: [FormSwap, JoiDate, JoiEachError, JoiError, JoiErrorSummary, JoiForm, JoiWarning],
  exports: [FormSwap, JoiDate, JoiEachError, JoiError, JoiErrorSummary, JoiForm, JoiWarning],
})
export class JoiFormsModule {}
