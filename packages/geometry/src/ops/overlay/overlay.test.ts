import { expect, it, test } from 'vitest';
import { area, avoidIntersections, coverageGaps, intersection, makeValid, merge } from '../../index.ts';
import { COUNTIES } from '../../testing/shapes.ts';
import { accepted, SQUARE, shown, shownLike, wkt } from '../../testing/wkt.ts';
import { difference } from './overlay.ts';

it.each([
  [['LINESTRING M (0 0 1, 5 0 2)', 'LINESTRING M (9 0 3, 5 0 2)'], 'LINESTRING M (0 0 1, 5 0 2, 9 0 3)'],
  [['LINESTRING (0 0, 5 0)', 'LINESTRING Z (5 0 7, 9 0 8)'], 'LINESTRING Z (0 0 7, 5 0 7, 9 0 8)'],
  [
    ['CIRCULARSTRING (0 0, 5 5, 10 0)', 'LINESTRING (10 0, 14 0)'],
    'COMPOUNDCURVE (CIRCULARSTRING (0 0, 5 5, 10 0), (10 0, 14 0))',
  ],
  [['LINESTRING (0 0, 5 0, 5 5)', 'LINESTRING (0 0, 5 5)'], 'LINESTRING (0 0, 5 0, 5 5, 0 0)'],
  [['POINT (0 0)', 'LINESTRING (0 0, 5 5)'], 'wrong_geometry_kind'],
  [[], 'nothing_left'],
])('merges %j', (geometries, expected) => {
  expect(shown(merge(geometries.map(wkt)))).toBe(expected);
});

it('keeps the M of merged polygons', () => {
  const halves = ['POLYGON M ((0 0 1, 4 0 2, 4 4 3, 0 0 1))', 'POLYGON M ((0 0 1, 4 4 3, 0 4 4, 0 0 1))'];
  const expected = 'POLYGON M ((0 0 1, 4 0 2, 4 4 3, 0 4 4, 0 0 1))';
  expect(shownLike(merge(halves.map(wkt)), expected)).toBe(expected);
});

it('clips against a repaired copy of a bow-tie', () => {
  const clipped = avoidIntersections(SQUARE, [wkt('POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))')]);
  expect(area(accepted(clipped))).toBe(50);
});

it('returns the very same polygon when it only touches', () => {
  expect(avoidIntersections(SQUARE, [wkt('POLYGON ((10 2, 15 2, 10 8, 10 2))')])).toBe(SQUARE);
});

it('intersects arcs as arcs', () => {
  const disc = wkt('CURVEPOLYGON (CIRCULARSTRING (-5 0, 5 0, -5 0))');
  expect(area(accepted(intersection(disc, [SQUARE])))).toBeCloseTo(6.25 * Math.PI, 10);
});

it.each([
  ['overlapping parts', 'MULTIPOLYGON (((0 0, 4 0, 4 4, 0 4, 0 0)), ((2 2, 6 2, 6 6, 2 6, 2 2)))', 28],
  ['a ring that was traced twice', 'POLYGON ((0 0, 4 0, 4 4, 0 0, 4 0, 4 4, 0 0))', 8],
])('loses no area in repairing %s', (_, geometry, expected) => {
  expect(area(accepted(makeValid(wkt(geometry))))).toBe(expected);
});

it('finds a county that is missing from its state, and no other gap', () => {
  const iowa = COUNTIES.filter(({ id }) => id.startsWith('19'));
  const polk = iowa.find(({ id }) => id === '19153');
  expect(coverageGaps(iowa.map(({ geometry }) => geometry))).toEqual([]);
  const gaps = accepted(coverageGaps(iowa.filter((county) => county !== polk).map(({ geometry }) => geometry)));
  expect(gaps.map(area)).toEqual([expect.closeTo(area(polk.geometry), 12)]);
});

test('a flat neighbour that has to be repaired brings no Z of 0', () => {
  const lot = wkt('POLYGON Z ((0 0 7, 10 0 7, 10 10 7, 0 10 7, 0 0 7))');
  const bowTie = wkt('POLYGON ((8 2, 14 8, 14 2, 8 8, 8 2))');
  for (const { parts } of [difference(lot, [bowTie]), merge([lot, bowTie])]) {
    expect(new Set(parts.flatMap(({ paths }) => paths[0].points.map((p) => p[2])))).toEqual(new Set([7]));
  }
});
