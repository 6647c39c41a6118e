import { expect, it } from 'vitest';
import { checkProperties, checkValue, parseTypedValue } from './field-rules.ts';

it.each([
  ['integer', '007', 7],
  ['integer', '9007199254740993', '9007199254740993'],
  ['integer', '-9223372036854775808', '-9223372036854775808'],
  ['real', '1.50', 1.5],
  ['real', '1e-7', 1e-7],
  ['real', '12345678901234567890.123456789', '12345678901234567890.123456789'],
  ['date', '2024-02-29', '2024-02-29'],
  ['datetime', '2024-01-01T00:30:00+01:00', '2023-12-31T23:30:00Z'],
  ['datetime', '2024-01-01 12:00:00.5+00', '2024-01-01T12:00:00.500Z'],
  ['datetime', '2024-01-01T12:00:00.000123Z', '2024-01-01T12:00:00.000123Z'],
  ['text', '中山區 🗺', '中山區 🗺'],
  ['json', { refused: true }, { refused: true }],
])('spells the %s %j one way', (type, input, value) => {
  expect(checkValue({ name: 'f', type }, input)).toEqual({ value });
});

it.each([
  ['integer', 1.5],
  ['integer', '9223372036854775808'],
  ['integer', ''],
  ['real', Number.NaN],
  ['real', '1,5'],
  ['boolean', 'yes'],
  ['date', '2023-02-29'],
  ['datetime', '2024-01-01T25:00:00Z'],
  ['text', 7],
  ['text', 'a\0b'],
  ['text', '\ud800'],
  ['json', { a: ['\0'] }],
])('refuses the %s %j, naming the field', (type, input) => {
  expect(checkValue({ name: 'Höhe', type }, input)).toMatchObject({ reason: expect.stringContaining('"Höhe" takes') });
});

it('applies ranges, lengths and lists to what is typed', () => {
  expect(parseTypedValue({ name: 'n', type: 'integer', max: 5 }, ' 6 ').reason).toBe('"n" must be at most 5.');
  expect(parseTypedValue({ name: 't', type: 'text', length: 1 }, '🗺')).toEqual({ value: '🗺' });
  expect(parseTypedValue({ name: 't', type: 'text', values: ['a', 'b'] }, 'c').reason).toBe('"t" must be one of a, b.');
  expect(parseTypedValue({ name: 't', type: 'text', required: true }, '').reason).toBe('"t" is required.');
});

it('gives an insert its defaults, and judges an update only on what it names', () => {
  const fields = [
    { name: 'constructor', type: 'text', required: true },
    { name: 'use', type: 'text', default: 'farm' },
  ];
  expect(checkProperties(fields, {}, 'insert')).toEqual({
    properties: { use: 'farm' },
    problems: [{ field: 'constructor', detail: '"constructor" is required.' }],
  });
  expect(checkProperties(fields, { use: null, other: 1 }, 'update')).toEqual({
    properties: { use: null },
    problems: [{ field: 'other', detail: 'The layer has no field "other".' }],
  });
});
