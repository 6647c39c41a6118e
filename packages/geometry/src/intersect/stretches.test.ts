import { expect, test } from 'vitest';
import { length } from '../index.ts';
import { wkt } from '../testing/wkt.ts';
import { stretchesBeyond } from './stretches.ts';

const ROAD = 'LINESTRING (0 0, 10 0)';

test.each([
  ['nothing near', ROAD, ['LINESTRING (0 5, 10 5)'], 10],
  ['the same line, with other vertices', ROAD, ['LINESTRING (10 0, 3 0.05, 0 0)'], 0],
  ['two lines that leave a part', ROAD, ['LINESTRING (0 0, 4 0)', 'LINESTRING (7 0, 12 0)'], 2.8],
  ['a crossing', ROAD, ['LINESTRING (5 -5, 5 5)'], 9.8],
  ['a ring on a ring', 'POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))', ['POLYGON ((0 0, 8 0, 8 4, 0 4, 0 0))'], 3.8],
  ['an arc by another middle', 'CIRCULARSTRING (-5 0, 0 5, 5 0)', ['CIRCULARSTRING (-5 0, 3 4, 5 0)'], 0],
  ['an arc and its chord', 'LINESTRING (-5 0, 5 0)', ['CIRCULARSTRING (-5 0, 0 5, 5 0)'], 9.8],
])('what is farther than 0.1 from others: %s', (_, own, others, expected) => {
  const beyond = stretchesBeyond(wkt(own), others.map(wkt), 0.1);
  expect(beyond ? length(beyond) : 0).toBeCloseTo(expected, 1);
});
