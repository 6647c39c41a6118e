import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { readTypedAngle, readTypedNumber } from './typed-number.ts';
import { isAsShown, readTyped, shownValue, typedText } from './typed-value.ts';

beforeAll(() => vi.stubEnv('TZ', 'Europe/Berlin'));
afterAll(() => vi.unstubAllEnvs());

it.each([
  ['date', '2024-5-7', '2024-05-07'],
  ['date', '05/17/2024', '2024-05-17'],
  ['date', '17/05/2024', '2024-05-17'],
  ['date', '5.6.2024', '2024-06-05'],
  ['date', '  ', null],
  ['datetime', '2024-05-17 14:30', '2024-05-17T12:30:00Z'],
  ['datetime', '5/17/2024 12:30 AM', '2024-05-16T22:30:00Z'],
  ['datetime', '2024-05-17T14:30:00-07:00', '2024-05-17T21:30:00Z'],
  ['real', '1,5', 1.5],
  ['real', '0,250', 0.25],
  ['real', '567000,125', 567000.125],
  ['real', '−3', -3],
  ['boolean', 'Yes', true],
  ['boolean', 'FALSE', false],
  ['text', ' ', ' '],
])('reads the %s %j', (type, text, value) => {
  expect(readTyped({ name: 'f', type }, text)).toEqual({ value });
});

it.each([
  ['date', '04/31/2024', 'no such day'],
  ['date', '05/17/24', 'a date like'],
  ['date', '05/06/2024', '2024-06-05 or 2024-05-06'],
  ['datetime', '2024-05-17', 'a date and a time'],
  ['datetime', '2024-02-30 10:00', 'no such day'],
  ['datetime', '2024-05-17 25:00', 'a date and a time'],
  ['datetime', '2024-03-31 02:30', 'clocks'],
  ['real', '1,250', '1250 or 1.25'],
  ['integer', '250.000', '250000 or 250'],
  ['real', '60 m', 'a number'],
  ['integer', '10,000', '10000 or 10'],
  ['integer', '1,5', 'a whole number'],
  ['boolean', 'maybe', 'true or false'],
])('names the fault of the %s %j', (type, text, fault) => {
  expect(readTyped({ name: 'f', type }, text).reason).toContain(fault);
});

it('takes only spaces for no value in a required text', () => {
  expect(readTyped({ name: 'f', type: 'text', required: true }, '  ').reason).toBe('"f" is required.');
});

it.each([
  ['datetime', '2024-05-17T12:30:00.000123Z', '2024-05-17 14:30:00.000123'],
  ['datetime', '2024-10-27T00:30:00Z', '2024-10-27 02:30:00'],
  ['datetime', '2024-10-27T01:30:00Z', '2024-10-27 02:30:00+01:00'],
  ['datetime', '1800-01-01T00:00:00Z', '1800-01-01 00:53:28'],
  ['datetime', '9999-12-31T23:59:59Z', '9999-12-31T23:59:59Z'],
  ['integer', '9007199254740993', '9007199254740993'],
  ['json', 'a', '"a"'],
])('reads back the text of the %s %j', (type, value, text) => {
  expect(typedText({ name: 'f', type }, value)).toBe(text);
  expect(readTyped({ name: 'f', type }, text)).toEqual({ value });
});

it('shows the value of a dropped field as it is stored', () => {
  expect(shownValue(undefined, 7)).toBe('7');
});

it('keeps the line ends that an input changes', () => {
  const field = { name: 'f', type: 'text' };
  expect(isAsShown(field, 'a\r\nb', 'a\nb')).toBe(true);
  expect(readTyped(field, 'a\nb\nc', 'a\r\nb')).toEqual({ value: 'a\r\nb\r\nc' });
});

it.each(['10,000', '60 m', '0x10', '1e999', '1.2.3', '-'])('refuses %j as a setting', (text) => {
  expect(readTypedNumber('Most', text).reason).toContain('"Most"');
});

it.each([
  ['45d30m', 45.5],
  ['-0°30\'36"', -0.51],
  ['45,5°', 45.5],
  ['', null],
])('reads the angle %j', (text, degrees) => {
  expect(readTypedAngle('Angle', text)).toBe(degrees);
});

it.each(['45d30', '45d60m', 'd'])('refuses the angle %j', (text) => {
  expect(readTypedAngle('Angle', text).reason).toContain('an angle like');
});
