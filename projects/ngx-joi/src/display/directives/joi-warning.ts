import { Directive, input } from '@angular/core';
import { FirstMessage } from './first-message';
import type { JoiTarget } from './target';

/**
 * Writes a control's first warning into the host element, as text. A warning comes from Joi's
 * `warn()` or `warning()`, and does not make the control invalid.
 *
 * @example
 * ```ts
 * import { Component } from '@angular/core';
 * import { FormControl, FormGroup, ReactiveFormsModule } from '@angular/forms';
 * import Joi from 'joi';
 * import { JoiWarning, joiValidator } from 'ngx-joi';
 *
 * const schema = Joi.object({ password: Joi.string().min(12).warn() });
 *
 * @Component({
 *   selector: 'app-example',
 *   imports: [ReactiveFormsModule, JoiWarning],
 *   template: `
 *     <form [formGroup]="form">
 *       <label>Password <input formControlName="password" type="password" /></label>
 *       <p joiWarning="password"></p>
 *     </form>
 *   `,
 * })
 * export class Example {
 *   form = new FormGroup({ password: new FormControl('') }, joiValidator(schema));
 * }
 * ```
 */
@Directive({ selector: '[joiWarning]' })
export class JoiWarning extends FirstMessage {
  /**
   * The control whose warning to show: a name, path, index or control. Leave it empty for the
   * enclosing group or array.
   */
  readonly joiWarning = input<JoiTarget>();

  constructor() {
    super();
    this.show('joiWarning', 'warning', this.joiWarning);
  }
}
