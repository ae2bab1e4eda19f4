import { computed } from '@angular/core';
import { FormControl, FormControlDirective, FormGroup } from '@angular/forms';
import { provideNativeDateAdapter } from '@angular/material/core';
import { MatDatepickerModule } from '@angular/material/datepicker';
import { MatFormFieldModule } from '@angular/material/form-field';
import { render } from '../testing/pages';
import { BOUND, bindingOf } from './bound-elements';
import { currentEvent } from './current-event';
import { showRangeAsInvalid } from './material-error-state';
import { trackFlags } from './track-flags';
import { unsubmit } from './unsubmit';

describe('the directives rely on this:', () => {
  it('an element bound to a control has the class ng-touched or ng-untouched, and its DebugNode gives its form directive', async () => {
    const page = await render('<input [formControl]="control"><p></p>', {
      control: new FormControl(),
    });
    expect(page.all(BOUND).map((element) => bindingOf(element)?.directive)).toEqual([
      jasmine.any(FormControlDirective),
    ]);
    expect(bindingOf(page.one('p'))).toBeUndefined();
  });

  it('the getters of NgControlStatus track the flags of a control', () => {
    const control = new FormControl();
    const flags = computed(
      () => (trackFlags(control), [control.touched, control.dirty, control.valid]),
    );
    const seen = [flags()];
    const silent = { emitEvent: false };
    for (const act of [
      () => control.markAsTouched(silent),
      () => control.markAsDirty(silent),
      () => control.setErrors({ bad: 1 }, silent),
    ]) {
      act();
      seen.push(flags());
    }
    expect(seen.map((each) => each.map(Number).join(''))).toEqual(['001', '101', '111', '110']);
  });

  it("a form directive's submitted can be set", async () => {
    const page = await render('<form [formGroup]="form"></form>', { form: new FormGroup({}) });
    const { directive } = bindingOf(page.one('form')) as any;
    await page.submit();
    const before = directive.submitted;
    unsubmit(directive);
    expect([before, directive.submitted]).toEqual([true, false]);
  });

  it('DebugNode leads to the directive of a Material input, which takes an errorStateMatcher', async () => {
    const page = await render(
      '<mat-form-field><mat-date-range-input><input matStartDate [formControl]="from"><input matEndDate [formControl]="to"></mat-date-range-input></mat-form-field>',
      { from: new FormControl(), to: new FormControl() },
      {
        imports: [MatDatepickerModule, MatFormFieldModule],
        providers: [provideNativeDateAdapter()],
      },
    );
    const isRed = () => page.all('.mat-form-field-invalid').length > 0;
    let undo;
    await page.after(() => (undo = showRangeAsInvalid(page.one('mat-date-range-input'))));
    const during = isRed();
    await page.after(undo);
    expect([during, isRed()]).toEqual([true, false]);
  });

  it('window.event is the event that is being handled', () => {
    const [element, event, seen] = [
      document.createElement('form'),
      new Event('submit'),
      [] as unknown[],
    ];
    element.addEventListener('submit', () => seen.push(currentEvent()));
    element.dispatchEvent(event);
    expect(seen).toEqual([event]);
  });
});
