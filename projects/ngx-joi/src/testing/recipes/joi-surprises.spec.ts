import Joi from 'joi';

// Checks what docs/joi-in-the-browser.md says about Joi's own conversions.
describe('in the browser, Joi', () => {
  const errorOf = (schema, value) => schema.validate(value).error?.details[0].type;

  it('parses a date with slashes month first, and a string of digits as a timestamp', () => {
    expect(Joi.attempt('01/02/2026', Joi.date())).toEqual(new Date(2026, 0, 2));
    expect(Joi.attempt('31122026', Joi.date())).toEqual(new Date(31122026));
  });

  it('rejects a date with slashes and a string of digits under iso()', () => {
    expect(errorOf(Joi.date().iso(), '01/02/2026')).toBe('date.format');
    expect(errorOf(Joi.date().iso(), '31122026')).toBe('date.format');
  });

  it('parses a point as the decimal separator, and rejects a decimal comma', () => {
    expect(Joi.attempt('1.000', Joi.number())).toBe(1);
    expect(errorOf(Joi.number(), '1,5')).toBe('number.base');
  });

  it('rounds a number under precision(), but rejects it if strict() is set too', () => {
    expect(Joi.attempt(1.239, Joi.number().precision(2))).toBe(1.24);
    expect(errorOf(Joi.number().precision(2).strict(), 1.239)).toBe('number.precision');
    expect(errorOf(Joi.number().precision(2).strict(), '1')).toBe('number.base');
  });

  it("measures a string's length in UTF-16 units, and throws if given an encoding", () => {
    expect(errorOf(Joi.string().max(1), '😀')).toBe('string.max');
    expect(() => Joi.string().max(9, 'utf8')).toThrowError(/encoding/);
  });

  it('throws when Joi.build() is called', () => {
    expect(() => (Joi as any).build({ type: 'string' })).toThrowError(/disabled/);
  });
});
