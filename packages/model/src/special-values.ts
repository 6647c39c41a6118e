import type { Field, FieldType } from './field.ts';

/*
 * PostgreSQL holds some values that nobody can type into a field. They are read as it spells them, can be searched for,
 * and pass from one row to another, but are refused as new input, where they are nearly always a mistake.
 */
const FAR_YEAR = /\d{5,7}-\d\d-\d\d/.source;
const ANY_YEAR = /\d{4}-\d\d-\d\d/.source;
const TIME = / \d\d:\d\d:\d\d(\.\d{1,6})?(\+00)?/.source;

const SPELLINGS: Partial<Record<FieldType, RegExp>> = {
  real: /^(NaN|-?Infinity)$/,
  date: new RegExp(`^(-?infinity|${FAR_YEAR}|${ANY_YEAR} BC)$`),
  datetime: new RegExp(`^(-?infinity|${FAR_YEAR}${TIME}|${ANY_YEAR}${TIME} BC)$`),
};

/** Not a number, infinity, or a date outside the years 1 to 9999. */
export function isSpecialValue({ type }: Field, value: unknown): value is string {
  return typeof value === 'string' && (SPELLINGS[type]?.test(value) ?? false);
}
