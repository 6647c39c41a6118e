import { expect, it } from 'vitest';
import { addRing, deleteHoles, deleteRing, fillRing, isValid } from '../../index.ts';
import { accepted, SQUARE, shown, wkt } from '../../testing/wkt.ts';

const SHELL = '(0 0, 20 0, 20 20, 0 20, 0 0)';
const HOLE = '(4 4, 16 4, 16 16, 4 16, 4 4)';

it.each([
  ['crosses itself', '(1 1, 3 3, 3 1, 1 3, 1 1)', 'invalid_ring'],
  ['shares an edge with the shell', '(0 1, 2 1, 2 3, 0 3, 0 1)', 'ring_outside'],
  ['touches the shell twice', '(0 2, 2 0, 2 2, 0 2)', 'ring_outside'],
  ['touches a hole', '(2 2, 4 4, 2 3, 2 2)', 'ring_meets_hole'],
  ['surrounds a hole', '(2 2, 18 2, 18 18, 2 18, 2 2)', 'ring_meets_hole'],
  ['is open', '(1 1, 3 1, 3 3)', 'ring_not_closed'],
])('declines a ring that %s', (_, ring, code) => {
  expect(shown(addRing(wkt(`POLYGON (${SHELL}, ${HOLE})`), wkt(`LINESTRING ${ring}`)))).toBe(code);
});

it('takes a ring that was snapped to a slanted edge', () => {
  const lot = wkt('POLYGON ((0 0, 10 3, 10 10, 0 10, 0 0))');
  for (const x of [1, 2, 3, 4, 5, 6, 7].map((n) => n + 0.1)) {
    expect(isValid(accepted(addRing(lot, wkt(`LINESTRING (${x} ${x * 0.3}, 6 6, 4 6, ${x} ${x * 0.3})`))))).toBe(true);
  }
});

it('keeps a circle in a curved polygon, and uses its chords in a linear one', () => {
  const circle = wkt('CIRCULARSTRING (3 5, 7 5, 3 5)');
  expect(shown(fillRing(wkt(`CURVEPOLYGON (${SHELL})`), circle)[1])).toBe(
    'CURVEPOLYGON (CIRCULARSTRING (3 5, 7 5, 3 5))',
  );
  expect(addRing(SQUARE, circle).type).toBe('POLYGON');
});

it('deletes an island with its hole', () => {
  const lake = wkt(`MULTIPOLYGON ((${SHELL}, ${HOLE}), ((7 7, 13 7, 13 13, 7 7)), ((30 0, 31 0, 31 1, 30 0)))`);
  expect(shown(deleteRing(lake, [5, 5]))).toBe(`MULTIPOLYGON ((${SHELL}), ((30 0, 31 0, 31 1, 30 0)))`);
});

it('deletes the innermost hole', () => {
  const island = '(6 6, 14 6, 14 14, 6 14, 6 6)';
  const lake = wkt(`MULTIPOLYGON ((${SHELL}, ${HOLE}), (${island}, (8 8, 12 8, 12 12, 8 8)))`);
  expect(shown(deleteRing(lake, [11, 9]))).toBe(`MULTIPOLYGON ((${SHELL}, ${HOLE}), (${island}))`);
});

it('deletes all holes, or the small ones', () => {
  const lot = wkt(`POLYGON (${SHELL}, ${HOLE}, (1 1, 2 1, 2 2, 1 1))`);
  expect(shown(deleteHoles(lot))).toBe(`POLYGON (${SHELL})`);
  expect(shown(deleteHoles(lot, 1))).toBe(`POLYGON (${SHELL}, ${HOLE})`);
  expect(deleteHoles(lot, 0.5)).toBe(lot);
});

const SLOPE = '(0 0 0, 20 0 20, 20 10 20, 12 12 12, 10 20 10, 0 20 0, 0 0 0)';

it.each([
  ['inside', '(5 5, 8 5, 8 8, 5 5)', '(5 5 5, 8 5 8, 8 8 8, 5 5 5)'],
  ['on a side', '(5 0, 8 5, 6 8, 5 0)', '(5 0 5, 8 5 8, 6 8 6, 5 0 5)'],
  ['with one of its own', 'Z (5 5 9, 8 5 NaN, 8 8 NaN, 5 5 9)', '(5 5 9, 8 5 8, 8 8 8, 5 5 9)'],
])('gives a ring the heights of the slope: %s', (_, ring, expected) => {
  const [, filling] = accepted(
    fillRing(wkt(`POLYGON Z (${SLOPE}, (1 1 1, 2 1 2, 1 2 1, 1 1 1))`), wkt(`LINESTRING ${ring}`)),
  );
  expect(shown(filling)).toBe(`POLYGON Z (${expected})`);
});
