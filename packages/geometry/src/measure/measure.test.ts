import { expect, it } from 'vitest';
import { bounds, distanceAlong, interiorPoint, intersects, positionsAlong, validityProblem } from '../index.ts';
import { SQUARE, wkt } from '../testing/wkt.ts';

it('finds places along a line, in the order asked', () => {
  const line = wkt('LINESTRING M (0 0 0, 10 0 10, 10 -10 30)');
  expect(positionsAlong(line, [15, -1, 10, 99])).toEqual([
    { position: [10, -5, 20], angle: -90 },
    { position: [0, 0, 0], angle: 0 },
    { position: [10, 0, 10], angle: -90 },
    { position: [10, -10, 30], angle: -90 },
  ]);
  expect(distanceAlong(line, [12, -5])).toBe(15);
  expect(positionsAlong(wkt('POINT (1 2)'), [0])).toEqual([]);
});

it('follows the tangent of an arc', () => {
  const places = positionsAlong(wkt('CIRCULARSTRING (-5 0, 0 5, 5 0)'), [0, 2.5 * Math.PI, 5 * Math.PI]);
  expect(places.map(({ angle }) => angle)).toEqual([90, 0, -90].map((angle) => expect.closeTo(angle, 9)));
});

it('includes the bulge of an arc in the bounds', () => {
  expect(bounds(wkt('CIRCULARSTRING (-5 0, 3 4, 5 0)'))).toEqual([-5, 0, 5, 5]);
});

it.each([
  ['POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (1 1, 7 1, 7 9, 1 9, 1 1))', [8.5, 5]],
  ['MULTILINESTRING ((0 0, 1 0), (0 2, 4 2, 4 4))', [3, 2]],
  ['MULTIPOINT ((0 0), (4 0), (9 0))', [4, 0]],
  ['POLYGON EMPTY', null],
])('finds a point on %s', (geometry, expected) => {
  expect(interiorPoint(wkt(geometry))).toEqual(expected);
});

it.each([
  ['POINT (5 5)', true],
  ['LINESTRING (-1 5, 11 5)', true],
  ['LINESTRING (8 12, 12 8)', true],
  ['LINESTRING (9 12, 12 9)', false],
  ['POLYGON ((-9 -9, 90 -9, -9 90, -9 -9))', true],
  ['POLYGON ((-9 -9, 90 -9, -9 90, -9 -9), (-1 -1, 30 -1, -1 30, -1 -1))', false],
])('tells whether %s meets a square', (geometry, expected) => {
  expect(intersects(wkt(geometry), SQUARE)).toBe(expected);
});

it('says why and where a polygon is invalid', () => {
  expect(validityProblem(wkt('POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))'))).toEqual({
    reason: 'The boundary crosses itself.',
    position: [5, 5],
  });
});
