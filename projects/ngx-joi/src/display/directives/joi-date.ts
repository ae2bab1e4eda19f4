import {
  Directive,
  effect,
  ElementRef,
  forwardRef,
  inject,
  Injector,
  PLATFORM_ID,
  untracked,
  type AfterViewChecked,
} from '@angular/core';
import { NG_VALUE_ACCESSOR, NgControl, type ControlValueAccessor } from '@angular/forms';
import { Notifier } from '../../controls/notifier';
import { dateFormatOf, joiLimits, type DateFormat } from '../../queries/joi-limits';
import { hasFocus } from '../failed-submit/focus';
import { ControlLink } from '../fields/control-link';
import { isDayInput, limitText, parseText, timeText } from './joi-date-text';
import { dayNamedBy, isKeptAsString, timeOf, valueFor } from './joi-date-value';

/**
 * Connects a native `date` or `datetime-local` input to a control that holds a date.
 *
 * - It shows a `Date`, an ISO string or a timestamp. A `date` input shows the UTC day, and a
 *   `datetime-local` input shows the user's local time.
 * - An edit gives the control a `Date`, or `null` if the input is empty. Under `Joi.string()` the
 *   control gets an ISO string instead, and under `timestamp()` or `Joi.number()` a number.
 * - It sets the input's `min` and `max` from the schema, unless the template sets them.
 *
 * @example
 * ```ts
 * import { Component } from '@angular/core';
 * import { FormControl, ReactiveFormsModule } from '@angular/forms';
 * import Joi from 'joi';
 * import { JoiDate, joiValidator } from 'ngx-joi';
 *
 * @Component({
 *   selector: 'app-birthday',
 *   imports: [ReactiveFormsModule, JoiDate],
 *   template: `<label>Born <input type="date" joiDate [formControl]="born" /></label>`,
 * })
 * export class Birthday {
 *   born = new FormControl(new Date('1990-03-04'), joiValidator(Joi.date().max('now')));
 * }
 * ```
 */
@Directive({
  selector: 'input[joiDate]',
  providers: [{ provide: NG_VALUE_ACCESSOR, useExisting: forwardRef(() => JoiDate), multi: true }],
  host: { '(keydown)': 'onKeydown()', '(input)': 'onInput()', '(blur)': 'onBlur()' },
})
export class JoiDate implements ControlValueAccessor, AfterViewChecked {
  private readonly input = inject<ElementRef<HTMLInputElement>>(ElementRef).nativeElement;
  private readonly injector = inject(Injector);
  private readonly link = new ControlLink(
    () => this.injector.get(NgControl, null, { self: true })?.control,
  );
  /** The value that the app last set. It may be more precise than the input can show. */
  private written: unknown = null;
  private format: DateFormat = 'date';
  private isEditedSinceWrite = false;
  private hasTypedSinceFocus = false;
  private readonly blurs = new Notifier();
  /**
   * The `min` and `max` attributes that this directive last set. If the input has different values,
   * the app has set them, and we leave them alone.
   */
  private readonly ownLimits = { min: '', max: '' };
  private onChange: (value: unknown) => void = () => undefined;
  private onTouched = (): void => undefined;

  /** Angular calls this constructor. Do not call it yourself. */
  constructor() {
    effect(() => this.followFormat());
    // Do not set `min` and `max` during server-side rendering. After hydration we would mistake
    // those attributes for the app's own, and never update them.
    if (inject(PLATFORM_ID) !== 'server') effect(() => this.setLimits());
  }

  /** Called by Angular. Notices when the input is bound to another control. */
  ngAfterViewChecked(): void {
    this.link.check();
  }

  /** Called by Angular's forms. Shows the control's value, unless the input already shows it. */
  writeValue(value: unknown): void {
    this.written = value;
    this.isEditedSinceWrite = false;
    this.showWritten();
  }

  /** Called by Angular's forms, with the function that sets the control's value. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- The type depends on the schema.
  registerOnChange(onChange: (value: any) => void): void {
    this.onChange = onChange;
  }

  /** Called by Angular's forms, with the function that marks the control as touched. */
  registerOnTouched(onTouched: () => void): void {
    this.onTouched = onTouched;
  }

  /** Called by Angular's forms when the control is disabled or enabled. */
  setDisabledState(isDisabled: boolean): void {
    this.input.disabled = isDisabled;
  }

  protected onKeydown(): void {
    this.hasTypedSinceFocus = true;
  }

  protected onInput(): void {
    this.hasTypedSinceFocus = true;
    this.isEditedSinceWrite = true;
    this.onChange(this.typedValue());
  }

  protected onBlur(): void {
    this.hasTypedSinceFocus = false;
    this.blurs.notify();
    this.onTouched();
  }

  private typedValue(): unknown {
    const { input, written, format } = this;
    if (!input.value) return null;
    if (input.value !== this.writtenText()) {
      return valueFor(parseText(input.value), format, isDayInput(input));
    }

    // The user has edited the input back to the date that the app set. Use the app's value instead
    // of parsing the text, to keep details that the input cannot show, such as the seconds.
    if (isKeptAsString(written, format)) return written;
    return valueFor(timeOf(written, format), format, isDayInput(input));
  }

  private writtenText(): string {
    const namedDay = isDayInput(this.input) ? dayNamedBy(this.written) : undefined;
    return namedDay ?? timeText(this.input, timeOf(this.written, this.format));
  }

  /**
   * Shows the control's value in the input. Assigns `input.value` only when necessary, because
   * assigning it interrupts a user who is typing a date.
   */
  private showWritten(): void {
    const { input } = this;
    const text = this.writtenText();
    // Detect a half-typed date that the user has left behind, so that a form reset clears it.
    // Comparing `input.value` would miss that text, because the browser reports a half-typed date
    // as ''.
    const isLeftHalfTyped = input.validity?.badInput && !this.isUserTyping();
    // Leave the input's text alone if it already stands for the control's time. For example, 02:30
    // and 03:30 are the same instant on the day when daylight saving time starts, and a typed 02:30
    // should not jump to 03:30.
    const isSameTime =
      !isDayInput(input) && parseText(input.value) === timeOf(this.written, this.format);
    if (isLeftHalfTyped || (text !== input.value && !isSameTime)) input.value = text;
  }

  /**
   * Finds out from the schema how the control stores its date, and shows the date again if that has
   * changed. For example, a number may mean seconds or milliseconds, and the schema is not yet
   * known when Angular first calls `writeValue`.
   */
  private followFormat(): void {
    const control = this.link.read();
    const format = control ? dateFormatOf(control) : 'date';
    if (format === this.format) return;
    this.format = format;
    if (!this.isEditedSinceWrite) untracked(() => this.showWritten());
  }

  private setLimits(): void {
    const control = this.link.read();
    const limits = control ? joiLimits(control) : {};
    // Changing `min` or `max` interrupts a user who is typing a date. So do nothing now, and rerun
    // this effect when the input loses focus.
    if (this.isUserTyping()) return this.blurs.track();

    for (const side of ['min', 'max'] as const) {
      const current = this.input[side];
      const isSetByApp = current && current !== this.ownLimits[side];
      if (isSetByApp) continue;

      const limit = limits[side];
      const text = limit instanceof Date ? limitText(this.input, side, limit.getTime()) : '';
      this.ownLimits[side] = text;
      if (text === current) continue;
      if (text) this.input.setAttribute(side, text);
      else this.input.removeAttribute(side);
    }
  }

  private isUserTyping(): boolean {
    return this.hasTypedSinceFocus && hasFocus(this.input);
  }
}
