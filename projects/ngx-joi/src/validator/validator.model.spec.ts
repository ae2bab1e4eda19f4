import { StatusChangeEvent, ValueChangeEvent } from '@angular/forms';
import fc from 'fast-check';
import { joiErrors, joiInput, joiRequired, joiValidator, joiValue, joiWarnings } from 'ngx-joi';
import { pathOf, subtreeOf } from '../controls/traversal';
import { newWorld, planArbitrary, schemaFor } from '../testing/random-schemas';
import {
  controlsOf,
  copyOf,
  fillArbitrary,
  stepsArbitrary,
  takeStep,
} from '../testing/random-steps';

// Makes random changes to random forms, and checks three things after each change:
//
// 1. Every control has the same errors as in a newly built form with the same values.
// 2. If the form is valid, plain Joi accepts its `joiInput`.
// 3. If every control is filled in, the form agrees with plain Joi on its raw value.
//
// For a long run: SEED=7 STEPS=1000000 npm run test:model

const [givenSeed, givenSteps] = (globalThis as any).__karma__.config.args;
const SEED = Number(givenSeed ?? 20261220);
const STEPS_IN_A_ROUND = 4000;
const ROUNDS = Math.ceil(Number(givenSteps ?? 0) / STEPS_IN_A_ROUND / 2) || 1;

const optionsArbitrary = fc.record({
  blanks: fc.constantFrom('absent', 'absent', 'null'),
  abortEarly: fc.constantFrom(false, false, true),
  /** Every nth control gets subscribers. */
  subscribed: fc.constantFrom(0, 1, 1, 2, 3),
});

const matchers = new (jasmine as any).MatchersUtil({ pp: (jasmine as any).makePrettyPrinter() });
const brief = ({ type, path, message }) => `${type} at ${path.join('.')}: ${message}`;

function stateOf(control) {
  return JSON.stringify({
    at: pathOf(control).join('.'),
    status: control.status,
    errors: Object.entries(control.errors ?? {})
      .map(([key, issue]) => [key, [issue].flat().map(brief)])
      .sort(),
    issues: joiErrors(control).map(brief),
    warnings: joiWarnings(control).map(brief),
    required: control.enabled && joiRequired(control),
  });
}

/**
 * Asserts that a control has the same errors as in a newly built form. A new form has no old errors
 * and no cached results, so it shows any mistake in handling those.
 */
function assertSame(control, fresh, when) {
  const path = pathOf(control);
  const [actual, wanted] = [control, path.length ? fresh.get(path) : fresh].map(stateOf);
  if (actual !== wanted) throw new Error(`${when}:\n${actual}\nshould be\n${wanted}`);
}

function assertEqual(what, actual, wanted) {
  if (!matchers.equals(actual, wanted))
    throw new Error(`${what} is ${matchers.pp(actual)}, not ${matchers.pp(wanted)}`);
}

const isBlank = (value) => value === null || (typeof value === 'string' && !value.trim());
const isEmpty = (value) => isBlank(value) || value === false || value?.length === 0;

function hasEmptyPart(value, seen = new Set()) {
  if (typeof value !== 'object' || !value || seen.has(value)) return false;
  seen.add(value);
  return Object.values(value).some((part) => isEmpty(part) || hasEmptyPart(part, seen));
}

class Trial {
  readonly world = newWorld();
  readonly schema;
  form;
  private readonly subscribed = new Set();
  private readonly heard = new Map();
  private failure: unknown;

  constructor(
    plan,
    fill,
    private readonly options,
  ) {
    this.schema = schemaFor(plan, this.world);
    this.form = this.validated(controlsOf(plan, fill));
  }

  private readonly validator = () =>
    joiValidator(this.schema, {
      context: () => ({ limit: this.world.limit }),
      blanks: this.options.blanks,
      prefs: { abortEarly: this.options.abortEarly },
    });

  private validated(form) {
    form.setValidators(this.validator());
    form.updateValueAndValidity();
    return form;
  }

  fresh() {
    return this.validated(copyOf(this.form));
  }

  /**
   * Applies one change, and checks the events that the controls emit. Pass `subscribersCompare` to
   * also check the errors inside each subscriber, which works only without async rules.
   */
  take(step, subscribersCompare) {
    this.subscribe(subscribersCompare);
    const told = (control) =>
      [control.status, ...joiErrors(control).map((issue) => issue.type + issue.message)].join();
    const before = new Map(subtreeOf(this.form).map((control) => [control, told(control)]));
    this.heard.clear();
    this.form = takeStep(this.form, step, this.world, this.validator);
    if (this.failure) throw this.failure;
    if (step.kind === 'moveToNewForm') return;
    for (const control of subtreeOf(this.form).filter((each) => this.subscribed.has(each))) {
      const isDue = step.options.emitEvent && told(control) !== before.get(control);
      const last = this.heard.get(control);
      if ((isDue || last) && last !== (step.options.emitEvent ? control.status : undefined))
        throw new Error(`${pathOf(control)} is ${told(control)}, and last emitted ${last}`);
    }
  }

  private subscribe(compares) {
    const { subscribed: nth } = this.options;
    subtreeOf(this.form).forEach((control, i) => {
      if (!nth || i % nth || this.subscribed.has(control)) return;
      this.subscribed.add(control);
      const look = () => {
        try {
          if (compares && subtreeOf(this.form).includes(control))
            assertSame(control, this.fresh(), 'In a subscriber');
        } catch (error) {
          this.failure ??= error;
        }
      };
      const hear = (status) => this.heard.set(control, status);
      if (this.subscribed.size % 2) {
        control.valueChanges.subscribe(look);
        control.statusChanges.subscribe(hear);
      } else {
        control.events.subscribe((event) => {
          if (event instanceof StatusChangeEvent) hear(event.status);
          if (event instanceof ValueChangeEvent) look();
        });
      }
    });
  }

  async answer(n) {
    const { questions } = this.world;
    questions.splice(n % questions.length, 1)[0]?.();
    for (let i = 0; i < 8; i++) await Promise.resolve();
  }

  /**
   * Lets all async rules finish, and checks the form. Returns whether Joi accepts the form's data,
   * or `undefined` if Joi could not be asked.
   */
  async assertAtRest(n) {
    const { form, world } = this;
    const fresh = this.fresh();
    do await this.answer((n += 3));
    while (world.questions.length);
    for (const control of subtreeOf(form)) assertSame(control, fresh, 'At rest');
    if (form.pending) throw new Error('Still pending');
    if (subtreeOf(form).some(({ disabled }) => disabled)) return undefined;

    const { output, error, hasCrashed } = await this.askJoi(joiInput(form));
    if (hasCrashed) return undefined;
    // The form may be invalid although Joi accepts its data, but only because of a blank row or a
    // blank confirmation field.
    if (form.valid ? error : !error && !subtreeOf(form).some(({ value }) => isBlank(value)))
      throw new Error(`The form is ${form.status}, and Joi says ${error}`);
    if (form.valid) assertEqual('joiValue', joiValue(form), output);
    return !error;
  }

  /**
   * Checks that a completely filled-in form agrees with plain Joi. Returns whether Joi accepts the
   * raw value, or `undefined` if the check does not apply.
   */
  async assertIsJoi() {
    const { form, world } = this;
    if (subtreeOf(form).some(({ disabled, value }) => disabled || isEmpty(value))) return undefined;
    const raw = form.getRawValue();
    const { output, error, hasCrashed, given } = await this.askJoi(raw);
    // Skip a control that holds an object with a blank property. ngx-joi leaves that property out,
    // so it may rightly differ from plain Joi.
    if (hasCrashed || (error && hasEmptyPart(raw))) return undefined;
    if (form.valid === !!error)
      throw new Error(`The form is ${form.status}, and of its raw value Joi says ${error}`);
    assertEqual('joiInput', joiInput(form), raw);
    if (error) return false;
    assertEqual('joiValue', joiValue(form), output);

    world.given = [];
    const fresh = this.fresh();
    while (fresh.pending) await this.answer(0);
    assertEqual('What async rules were given', world.given.sort(), given);
    return true;
  }

  private async askJoi(value) {
    const { world, options } = this;
    const prefs = { context: { limit: world.limit }, abortEarly: options.abortEarly };
    Object.assign(world, { isAnswering: true, given: [] });
    const verdict = await this.schema.validateAsync(structuredClone(value), prefs).then(
      (output) => ({ output }),
      (error) => ({ error }),
    );
    world.isAnswering = false;
    // Joi throws a `TypeError` if `custom()` has removed a row that has an async rule.
    return {
      ...verdict,
      hasCrashed: verdict.error instanceof TypeError,
      given: world.given.sort(),
    };
  }
}

/**
 * Runs random forms until they have taken `STEPS_IN_A_ROUND` steps. Returns how often Joi accepted
 * and refused them.
 */
async function round(seed, withExternals) {
  const counts = { steps: 0, true: 0, false: 0, rawtrue: 0, rawfalse: 0 };
  const property = fc.asyncProperty(
    planArbitrary({ withExternals }),
    fillArbitrary,
    optionsArbitrary,
    stepsArbitrary(),
    async (plan, fill, options, steps) => {
      const trial = new Trial(plan, fill, options);
      for (const step of steps) {
        trial.take(step, !withExternals);
        counts.steps++;
        if (withExternals && step.m > 2) await trial.answer(step.n);
        else {
          counts[`${await trial.assertAtRest(step.n)}`]++;
          counts[`raw${await trial.assertIsJoi()}`]++;
        }
      }
    },
  );
  for (let part = 0; counts.steps < STEPS_IN_A_ROUND; part++) {
    await fc.assert(property, { seed: seed * 100 + part, numRuns: 40, includeErrorInReport: true });
    await new Promise((resolve) => setTimeout(resolve));
  }
  return counts;
}

describe('a form under random edits', () => {
  beforeEach(() => spyOn(console, 'warn').and.callFake(() => undefined));

  for (let i = 0; i < ROUNDS; i++) {
    const seed = (SEED + i * 7919) % 20_000_000;
    for (const [withExternals, when] of [
      [false, 'after every step and inside every subscriber'],
      [true, 'once async rules have answered, in any order'],
    ]) {
      it(`has the same results as a newly built form and as plain Joi ${when}, round ${i + 1}`, async () => {
        const counts = await round(seed, withExternals);
        expect(Math.min(counts.true, counts.false)).toBeGreaterThan(50);
        expect(Math.min(counts.rawtrue, counts.rawfalse)).toBeGreaterThan(25);
      }, 300_000);
    }
  }
});
