import { expect, it } from 'vitest';
import { reshape } from '../../index.ts';
import { SQUARE, shown, shownLike, wkt } from '../../testing/wkt.ts';

it.each([
  [
    'keeps M, and interpolates it along the stroke',
    'LINESTRING M (0 0 0, 10 0 10)',
    'LINESTRING (2 -1, 2 0, 5 4, 8 0)',
    'LINESTRING M (0 0 0, 2 0 2, 5 4 5, 8 0 8, 10 0 10)',
  ],
  [
    'follows a stroke that crosses several times',
    'LINESTRING (0 0, 4 0, 9 0, 9 7)',
    'LINESTRING (0 0, 11 5, 4 2, 9 7)',
    'LINESTRING (0 0, 11 5, 4 2, 9 7)',
  ],
  [
    'keeps the arcs that it does not cut',
    'COMPOUNDCURVE (CIRCULARSTRING (-10 0, -5 5, 0 0), (0 0, 10 0))',
    'LINESTRING (2 0, 5 4, 8 0)',
    'COMPOUNDCURVE (CIRCULARSTRING (-10 0, -5 5, 0 0), (0 0, 2 0, 5 4, 8 0, 10 0))',
  ],
  [
    'extends with a stroke drawn towards the end',
    'LINESTRING Z (0 0 1, 10 0 2)',
    'LINESTRING (15 5, 10 0)',
    'LINESTRING Z (0 0 1, 10 0 2, 15 5 2)',
  ],
  [
    'keeps the start and direction of a ring',
    'POLYGON ((0 0, 0 10, 10 10, 10 0, 0 0))',
    'LINESTRING (7 -1, 7 11)',
    'POLYGON ((0 0, 0 10, 7 10, 7 0, 0 0))',
  ],
  ['declines a stroke along the outline', 'LINESTRING (0 0, 10 0)', 'LINESTRING (2 0, 8 0)', 'too_few_crossings'],
])('%s', (_, geometry, line, expected) => {
  expect(shown(reshape(wkt(geometry), wkt(line)))).toBe(expected);
});

it('leaves no spike where the stroke starts along the outline', () => {
  const expected = 'POLYGON ((0 0, 10 0, 10 2, 14 4, 10 6, 10 10, 0 10, 0 0))';
  expect(shownLike(reshape(SQUARE, wkt('LINESTRING (10 4, 10 6, 14 4, 10 2)')), expected)).toBe(expected);
});

//  +--+  +--+
// -|--|--|--|-
//  |  +--+  |
//  +--------+
it('keeps the shorter side when the stroke cuts through the longer', () => {
  const u = wkt('POLYGON ((0 0, 12 0, 12 10, 8 10, 8 4, 4 4, 4 10, 0 10, 0 0))');
  expect(shown(reshape(u, wkt('LINESTRING (-1 7, 13 7)')))).toBe('POLYGON ((0 0, 12 0, 12 7, 0 7, 0 0))');
});

it('lets a hole swallow another', () => {
  const lot = wkt('POLYGON ((0 0, 20 0, 20 20, 0 20, 0 0), (2 2, 8 2, 8 8, 2 8, 2 2), (10 4, 11 4, 11 5, 10 4))');
  expect(reshape(lot, wkt('LINESTRING (7 3, 13 3, 13 7, 7 7)')).parts[0].paths).toHaveLength(2);
});

it('declines a stroke that crosses itself', () => {
  expect(shown(reshape(SQUARE, wkt('LINESTRING (9 2, 14 8, 14 2, 9 8)')))).toBe('invalid_result');
});
