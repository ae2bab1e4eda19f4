import { FormControl, FormGroup, FormResetEvent } from '@angular/forms';
import Joi from 'joi';
import { deferredRule, nextTask, record } from '../testing/forms';
import { rebuiltRules } from './rebuilt-rules';
import { emitResetEvent } from './reset-event';
import { isExtension } from './stock-types';
import { correctStatus, hasSubscribers, subscribeFirst } from './subscribers';
import { emitStatus, restartAsyncValidators, setErrorsAlone } from './update-alone';

describe('the validator relies on this:', () => {
  it('setErrors does not update the parent while the control is detached, and the control can emit its status separately', () => {
    const control = new FormControl('');
    const form = new FormGroup({ control });
    const heard = [control, form].map(({ statusChanges }) => record(statusChanges));
    setErrorsAlone(control, { bad: true });
    emitStatus(control);
    expect([heard, form.status, control.parent]).toEqual([[['INVALID'], []], 'VALID', form]);
  });

  it('async validators can be restarted so that only their result emits, because updateValueAndValidity reads emitEvent for them first', async () => {
    const check = deferredRule();
    const control = new FormControl('', null, check as any);
    const heard = [control.valueChanges, control.statusChanges].map(record);
    restartAsyncValidators(control);
    check.calls.at(-1).resolve({ late: true });
    await nextTask();
    expect(heard).toEqual([[], ['INVALID']]);
  });

  it('an event passed to the source of control.events reaches the subscribers', () => {
    const form = new FormGroup({});
    const events = record(form.events);
    emitResetEvent(form);
    expect(events).toEqual([new FormResetEvent(form)]);
  });

  it('the source of control.events is a Subject, whose observers can be counted and reordered', () => {
    const control = new FormControl('');
    const order: string[] = [];
    expect(hasSubscribers(control, 0)).toBeFalse();
    control.events.subscribe(() => order.push('app'));
    subscribeFirst(control, () => order.push('ours'));
    control.markAsTouched();
    expect([order, hasSubscribers(control, 1), hasSubscribers(control, 2)]).toEqual([
      ['ours', 'app'],
      true,
      false,
    ]);
  });

  it('all subscribers to control.events get the same event object, so the first subscriber can change its status', () => {
    const control = new FormControl('');
    const events = record(control.events);
    subscribeFirst(control, (event: any) => correctStatus(event, new FormControl('')));
    control.setErrors({ bad: true });
    expect(events).toEqual([jasmine.objectContaining({ status: 'VALID' })]);
  });

  it("the source text of a type's factory distinguishes Joi's built-in type from an extension of the same name", () => {
    const extended = Joi.extend({ type: 'number', base: Joi.number() });
    const schemas: any[] = [Joi.number(), extended.string(), extended.number()];
    expect(schemas.map(isExtension)).toEqual([false, false, true]);
  });

  it('a built-in type is not mistaken for an extension if it was first seen through Joi.defaults()', () => {
    isExtension(Joi.defaults((schema) => schema.required()).symbol() as any);
    expect(isExtension(Joi.symbol() as any)).toBeFalse();
  });

  it('an external() rule that a schema function recreates at each call can be told from a rule that was replaced', () => {
    const kept = [1, 2].map((n) => () => n);
    let index = 0;
    const build = (): any =>
      Joi.any()
        .external(() => 0)
        .external(kept[index]);
    const before = build();
    index = 1;
    expect([...rebuiltRules(before, build(), build).keys()]).toEqual([
      before.$_terms.externals[0].method,
    ]);
  });
});
