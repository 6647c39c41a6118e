import { expect, it } from 'vitest';
import * as kernel from './index.ts';
import { accepted, shown, wkt } from './testing/wkt.ts';

const UNKNOWN = 'LINESTRING ZM (0 0 404 0, 10 0 NaN NaN, 20 0 403 20)';
const DROP = 'LINESTRING Z (0 0 12, 20 0 11.5, 20 0 9, 30 0 8.8)';
const LOT = 'POLYGON Z ((0 0 1, 10 0 NaN, 10 10 3, 0 10 4, 0 0 1))';

it.each([
  ['WKB', (line) => kernel.parseWkb(kernel.formatWkb(line)), UNKNOWN],
  ['a move', (line) => kernel.moveVertex(line, 0, [0, 1]), 'LINESTRING ZM (0 1 404 0, 10 0 NaN NaN, 20 0 403 20)'],
  [
    'a new vertex',
    (line) => kernel.insertVertex(line, 1, [5, 0]),
    'LINESTRING ZM (0 0 404 0, 5 0 NaN NaN, 10 0 NaN NaN, 20 0 403 20)',
  ],
  [
    'a merge',
    (line) => kernel.merge([line, wkt('LINESTRING ZM (20 0 403 20, 30 0 402 30)')]),
    'LINESTRING ZM (0 0 404 0, 10 0 NaN NaN, 20 0 403 20, 30 0 402 30)',
  ],
  [
    'a reshape',
    (line) => kernel.reshape(line, wkt('LINESTRING (10 0, 15 5, 20 0)')),
    'LINESTRING ZM (0 0 404 0, 10 0 NaN NaN, 15 5 NaN NaN, 20 0 403 20)',
  ],
  [
    'GeoJSON',
    (line) => kernel.fromGeoJson(JSON.parse(JSON.stringify(kernel.toGeoJson(line)))),
    'LINESTRING Z (0 0 404, 10 0 NaN, 20 0 403)',
  ],
  [
    'standard GeoJSON',
    (line) => kernel.fromGeoJson(kernel.toGeoJson(line, { standard: true }), { lenient: true }),
    'LINESTRING Z (0 0 404, 10 0 NaN, 20 0 403)',
  ],
])('an unknown Z or M stays unknown through %s', (_, change, expected) => {
  expect(shown(change(wkt(UNKNOWN)))).toBe(expected);
});

it.each([
  ['a split', (lot) => accepted(kernel.splitFeatures(lot, wkt('LINESTRING (-1 8, 5 8, 5 11)')))[0]],
  ['a merge', (lot) => kernel.merge([lot, wkt('POLYGON ((0 10, 10 10, 10 20, 0 10))')])],
  ['a clip', (lot) => kernel.avoidIntersections(lot, [wkt('POLYGON ((-1 8, 5 8, 5 11, -1 11, -1 8))')])],
])('%s of a polygon keeps its unknown corner, and knows all others', (_, change) => {
  const { points } = accepted(change(wkt(LOT))).parts[0].paths[0];
  expect([...new Set(points.filter(([, , z]) => !Number.isFinite(z)).map(String))]).toEqual(['10,0,NaN']);
});

it.each([
  ['a grid', (line) => kernel.snapToGrid(kernel.translate(line, 0.1, 0.1), 1), DROP],
  ['simplifying', (line) => kernel.simplify(line, 'distance', 5), DROP],
  [
    'a merge',
    (line) => kernel.merge([line, wkt('LINESTRING Z (40 0 8, 30 0 8.8)')]),
    'LINESTRING Z (0 0 12, 20 0 11.5, 20 0 9, 30 0 8.8, 40 0 8)',
  ],
  [
    'a split there and a merge',
    (line) => kernel.merge(accepted(kernel.splitFeatures(line, wkt('LINESTRING (20 -1, 20 1)')))),
    DROP,
  ],
])('a vertical drop survives %s', (_, change, expected) => {
  expect(shown(change(wkt(DROP)))).toBe(expected);
});

it.each([
  [['LINESTRING Z (0 0 12, 20 0 11.5)', 'LINESTRING Z (20 0 9, 30 0 8.8)'], DROP],
  [['LINESTRING Z (0 0 1, 5 0 NaN)', 'LINESTRING Z (5 0 2, 9 0 3)'], 'LINESTRING Z (0 0 1, 5 0 2, 9 0 3)'],
  [
    ['LINESTRING Z (0 0 0, 10 0 0, 10 5 3)', 'LINESTRING Z (10 5 3, 5 5 6, 5 -5 6)'],
    'LINESTRING Z (0 0 0, 10 0 0, 10 5 3, 5 5 6, 5 -5 6)',
  ],
  [
    ['LINESTRING Z (0 0 0, 10 0 0)', 'LINESTRING Z (5 -5 6, 5 5 6)'],
    'MULTILINESTRING Z ((0 0 0, 10 0 0), (5 -5 6, 5 5 6))',
  ],
  [['POINT Z (1 1 5)', 'POINT Z (1 1 8)'], 'MULTIPOINT Z ((1 1 5), (1 1 8))'],
])('merging %j changes no height', (geometries, expected) => {
  expect(shown(kernel.merge(geometries.map(wkt)))).toBe(expected);
});

it('keeps the step in the outline of a polygon that is merged', () => {
  const walled = wkt('POLYGON Z ((0 0 1, 10 0 1, 10 10 1, 0 10 1, 0 10 3, 0 0 1))');
  const larger = wkt('POLYGON Z ((10 0 1, 20 0 1, 25 3 1, 25 6 1, 22 8 1, 20 10 1, 10 10 1, 10 0 1))');
  expect(shown(kernel.merge([walled, larger]))).toContain('0 10 1, 0 10 3');
});
