import {
  Directive,
  effect,
  ElementRef,
  forwardRef,
  inject,
  Injector,
  PLATFORM_ID,
  type AfterViewChecked,
} from '@angular/core';
import { NG_VALUE_ACCESSOR, NgControl, type ControlValueAccessor } from '@angular/forms';
import { joiLimits } from '../../queries/joi-limits';
import { ControlLink } from '../fields/control-link';

const [SECOND, MINUTE, DAY] = [1000, 60_000, 86_400_000];

/**
 * Shows a `Date`, an ISO text or a timestamp in a native date input, and gives the control a `Date`
 * or `null`. A `date` input is the UTC day, and a `datetime-local` is in the person's zone.
 */
@Directive({
  selector: 'input[joiDate]',
  providers: [{ provide: NG_VALUE_ACCESSOR, useExisting: forwardRef(() => JoiDate), multi: true }],
  host: { '(input)': 'onInput()', '(blur)': 'onTouched()' },
})
export class JoiDate implements ControlValueAccessor, AfterViewChecked {
  private readonly input = inject<ElementRef<HTMLInputElement>>(ElementRef).nativeElement;
  private readonly injector = inject(Injector);
  private readonly link = new ControlLink(
    () => this.injector.get(NgControl, null, { self: true })?.control,
  );
  /** The time that the app last set, which may be finer than the input shows. */
  private time = NaN;
  private readonly ownLimits = { min: '', max: '' };
  private onChange: (value: Date | null) => void = () => undefined;
  protected onTouched = (): void => undefined;

  constructor() {
    // What a server wrote would pass for the app's own in the browser.
    if (inject(PLATFORM_ID) !== 'server') effect(() => this.setLimits());
  }

  ngAfterViewChecked(): void {
    this.link.check();
  }

  writeValue(value: unknown): void {
    const isTimestamp = typeof value === 'string' && /^-?\d+$/.test(value);
    this.time = +new Date(isTimestamp ? +value : ((value ?? NaN) as Date));
    this.input.value = this.textOf(this.time);
  }

  registerOnChange(onChange: (value: Date | null) => void): void {
    this.onChange = onChange;
  }

  registerOnTouched(onTouched: () => void): void {
    this.onTouched = onTouched;
  }

  setDisabledState(isDisabled: boolean): void {
    this.input.disabled = isDisabled;
  }

  protected onInput(): void {
    const text = this.input.value;
    this.onChange(text ? new Date(text === this.textOf(this.time) ? this.time : text) : null);
  }

  private setLimits(): void {
    const control = this.link.read();
    const limits = control ? joiLimits(control) : {};
    for (const side of ['min', 'max'] as const) {
      if (this.input[side] && this.input[side] !== this.ownLimits[side]) continue;
      const time = limits[side] instanceof Date ? +limits[side] : NaN;
      const text = this.textOf(time, side === 'min' ? Math.ceil : Math.floor);
      this.ownLimits[side] = text;
      if (text === this.input[side]) continue;
      if (text) this.input.setAttribute(side, text);
      else this.input.removeAttribute(side);
    }
  }

  /** A time as the input writes it, rounded to what it can show. */
  private textOf(time: number, round = Math.floor): string {
    const isDay = this.input.type !== 'datetime-local';
    const unit = isDay ? DAY : parseFloat(this.input.step) < 60 ? SECOND : MINUTE;
    const date = new Date(round(time / unit) * unit);
    const shown = new Date(+date - (isDay ? 0 : date.getTimezoneOffset() * MINUTE));
    return isNaN(+shown) ? '' : shown.toISOString().replace(isDay ? /T.*/ : /(:00)?\.000Z/, '');
  }
}
