import fc from 'fast-check';
import { joiErrors, joiRequired, joiValidator, joiValue, joiWarnings } from '..';
import { pathOf, subtreeOf } from '../controls/tree';
import {
  controlsOf,
  copyOf,
  fillArbitrary,
  newWorld,
  planArbitrary,
  schemaFor,
  stepsArbitrary,
  takeStep,
} from '../testing/random-forms';

const seed = 20261220;

function validated(form, schema, world) {
  form.setValidators(joiValidator(schema, { context: () => ({ limit: world.limit }) }));
  form.updateValueAndValidity();
  return form;
}

function stateOf(form) {
  const brief = ({ type, path, message }) => `${type} at ${path.join('.')}: ${message}`;
  return subtreeOf(form).map((control) => ({
    at: pathOf(control).join('.'),
    status: control.status,
    errors: Object.entries(control.errors ?? {})
      .map(([key, issue]) => [key, [issue].flat().map(brief)])
      .sort(),
    issues: joiErrors(control).map(brief),
    warnings: joiWarnings(control).map(brief),
    required: joiRequired(control),
  }));
}

/** A new form has nothing to clear and nothing to skip, which makes it the model for both. */
function assertSame(form, fresh) {
  const [actual, wanted] = [form, fresh].map((each) =>
    stateOf(each).map((state) => JSON.stringify(state)),
  );
  const index = actual.findIndex((state, i) => state !== wanted[i]);
  if (index >= 0) throw new Error(`\n${actual[index]}\nshould be\n${wanted[index]}`);
}

function isPlainInput(form) {
  return subtreeOf(form).every(
    ({ disabled, value }) => !disabled && value !== null && String(value).trim() !== '',
  );
}

function check(property, numRuns) {
  return fc.assert(property, { seed, numRuns, includeErrorInReport: true });
}

describe('the law', () => {
  it('holds after every step, and agrees with plain Joi', () => {
    const verdicts = { true: 0, false: 0 };
    check(
      fc.property(planArbitrary(), fillArbitrary, stepsArbitrary(), (plan, fill, steps) => {
        const world = newWorld();
        const schema = schemaFor(plan, world);
        const form = validated(controlsOf(plan, fill), schema, world);
        for (const step of steps) {
          takeStep(form, step, world);
          assertSame(form, validated(copyOf(form), schema, world));
          if (!isPlainInput(form)) continue;
          const { error } = schema.validate(form.getRawValue(), {
            context: { limit: world.limit },
          });
          if (form.valid === !!error)
            throw new Error(`Joi says ${error} to ${JSON.stringify(form.value)}`);
          verdicts[form.valid]++;
        }
      }),
      400,
    );
    expect(Math.min(verdicts.true, verdicts.false)).toBeGreaterThan(100);
  });

  it('holds once async rules have answered, in any order', async () => {
    let answered = 0;
    const answer = async (world, n) => {
      world.questions.splice(n % world.questions.length, 1)[0]?.();
      for (let i = 0; i < 8; i++) await Promise.resolve();
    };
    await check(
      fc.asyncProperty(
        planArbitrary({ withExternals: true }),
        fillArbitrary,
        stepsArbitrary(),
        async (plan, fill, steps) => {
          const world = newWorld();
          const schema = schemaFor(plan, world);
          const form = validated(controlsOf(plan, fill), schema, world);
          for (const step of steps) {
            takeStep(form, step, world);
            await answer(world, step.n);
            if (step.m > 1) continue;
            const fresh = validated(copyOf(form), schema, world);
            for (let n = step.n; world.questions.length; n += 3, answered++) await answer(world, n);
            assertSame(form, fresh);
            if (form.pending) throw new Error('Still pending');
          }
        },
      ),
      250,
    );
    expect(answered).toBeGreaterThan(500);
  }, 60_000);

  it('gives a joiValue that plain Joi accepts whenever the form is valid', () => {
    let valid = 0;
    check(
      fc.property(
        planArbitrary(),
        fillArbitrary,
        stepsArbitrary({ mayDisable: false }),
        (plan, fill, steps) => {
          // A default is not validated, so its output need not be valid input: a key may be forbidden.
          fc.pre(!JSON.stringify(plan).includes('defaulted'));
          const world = newWorld();
          const schema = schemaFor(plan, world);
          const form = validated(controlsOf(plan, fill), schema, world);
          for (const step of steps) {
            takeStep(form, step, world);
            if (!form.valid) continue;
            const value = joiValue(form);
            const { error } = schema.validate(value, { context: { limit: world.limit } });
            if (error || !value) throw new Error(`Joi says ${error} to ${JSON.stringify(value)}`);
            valid++;
          }
        },
      ),
      400,
    );
    expect(valid).toBeGreaterThan(300);
  });
});
