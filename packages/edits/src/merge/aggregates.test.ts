import { expect, test } from 'vitest';
import { aggregate } from './aggregates.ts';

const of = (name, type, values) =>
  aggregate(
    name,
    { name: 'n', type },
    values.map((n, id) => ({ id, version: 0, geometry: null, properties: { n } })),
  );

test.each(
  Object.entries({
    sum: 40,
    mean: 5,
    weighted: 5,
    median: 4.5,
    minimum: 2,
    maximum: 9,
    range: 7,
    deviation: 2,
    sampleDeviation: Math.sqrt(32 / 7),
    firstQuartile: 4,
    thirdQuartile: 6,
    quartileRange: 2,
    majority: 4,
    minority: 9,
    count: 8,
    distinct: 5,
    missing: 1,
  }),
)('the %s passes over empty values', (name, expected) => {
  expect(of(name, 'real', [9, 4, 4, null, 4, 5, 5, 7, 2])).toBe(expected);
});

test('the result has the type of the field', () => {
  expect(of('sum', 'integer', ['9007199254740993', -2, 4])).toBe('9007199254740995');
  expect(of('mean', 'integer', [1, 2])).toBe(2);
  expect(of('count', 'text', ['a', 'b'])).toBe('2');
  expect(of('concatenation', 'text', ['a', null, 'b'])).toBe('a, b');
  expect(of('maximum', 'date', ['2024-02-01', '2023-12-31'])).toBe('2024-02-01');
});

test.each(['sum', 'mean', 'median', 'range', 'minimum', 'majority', 'firstQuartile', 'weighted'])(
  'the %s of nothing is empty',
  (name) => {
    expect(of(name, 'real', [null, null])).toBeNull();
  },
);
