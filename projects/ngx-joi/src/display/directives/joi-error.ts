import { Directive, input } from '@angular/core';
import { FirstMessage } from './first-message';
import type { JoiTarget } from './target';

/**
 * Writes a control's first error message into the host element, as text. The element is empty while
 * there is no error to show. It becomes a polite live region, and the field's `aria-describedby`
 * points to it. `joiForm` inserts no message for a control that has this directive.
 *
 * @example
 * ```ts
 * import { Component } from '@angular/core';
 * import { FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
 * import Joi from 'joi';
 * import { JoiError, joiValidator } from 'ngx-joi';
 *
 * const schema = Joi.object({ title: Joi.string().required() });
 *
 * @Component({
 *   selector: 'app-example',
 *   imports: [ReactiveFormsModule, JoiError],
 *   template: `
 *     <form [formGroup]="form">
 *       <label>Title <input formControlName="title" /></label>
 *       <p joiError="title"></p>
 *     </form>
 *   `,
 * })
 * export class Example {
 *   form = new FormGroup({ title: new FormControl('') }, joiValidator(schema));
 * }
 * ```
 */
@Directive({ selector: '[joiError]' })
export class JoiError extends FirstMessage {
  /**
   * The control whose error to show: a name, path, index or control. Leave it empty for the
   * enclosing group or array.
   */
  readonly joiError = input<JoiTarget>();

  constructor() {
    super();
    this.show('joiError', 'error', this.joiError);
  }
}
