import { expect, it } from 'vitest';
import { conforms } from './conforms.ts';

const EXPECTED = 'LINESTRING Z (0 0 0, 4 0 4, 4 4 8)';

it.each([
  [EXPECTED, ['exact', 'shape', 'approx']],
  ['MULTILINESTRING Z ((4 4 8, 4 0 4, 2 0 2, 0 0 0))', ['shape', 'approx']],
  ['LINESTRING Z (0 0 0, 4 0 5, 4 4 8)', ['approx']],
  ['LINESTRING Z (0 0 0, 4 0 4, 4 4 8, 0 0 0)', []],
  ['LINESTRING Z (0 0 0, 4 0 4, 4 3.99 8)', []],
  ['MULTILINESTRING Z ((0 0 0, 4 0 4), (4 0 4, 4 4 8))', []],
  ['LINESTRING M (0 0 0, 4 0 4, 4 4 8)', []],
  [null, []],
])('passes %s under %j', (geometry, rules) => {
  const passes = (rule) => conforms({ geometry }, { geometry: EXPECTED }, rule, 1e-6);
  expect(['exact', 'shape', 'approx'].filter(passes)).toEqual(rules);
});
