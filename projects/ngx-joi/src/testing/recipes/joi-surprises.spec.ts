import Joi from 'joi';

// Checks what docs/joi-in-the-browser.md says about Joi's own conversions.
describe('in the browser, Joi', () => {
  const errorOf = (schema, value) => schema.validate(value).error?.details[0].type;

  it('reads a day with slashes month first, and digits as a timestamp', () => {
    expect(Joi.attempt('01/02/2026', Joi.date())).toEqual(new Date(2026, 0, 2));
    expect(Joi.attempt('31122026', Joi.date())).toEqual(new Date(31122026));
  });

  it('refuses both under iso()', () => {
    expect(errorOf(Joi.date().iso(), '01/02/2026')).toBe('date.format');
    expect(errorOf(Joi.date().iso(), '31122026')).toBe('date.format');
  });

  it('knows only a decimal point', () => {
    expect(Joi.attempt('1.000', Joi.number())).toBe(1);
    expect(errorOf(Joi.number(), '1,5')).toBe('number.base');
  });

  it('rounds under precision(), unless strict', () => {
    expect(Joi.attempt(1.239, Joi.number().precision(2))).toBe(1.24);
    expect(errorOf(Joi.number().precision(2).strict(), 1.239)).toBe('number.precision');
    expect(errorOf(Joi.number().precision(2).strict(), '1')).toBe('number.base');
  });

  it('counts UTF-16 units, and cannot count bytes', () => {
    expect(errorOf(Joi.string().max(1), '😀')).toBe('string.max');
    expect(() => Joi.string().max(9, 'utf8')).toThrowError(/encoding/);
  });

  it('cannot turn a description into a schema', () => {
    expect(() => (Joi as any).build({ type: 'string' })).toThrowError(/disabled/);
  });
});
