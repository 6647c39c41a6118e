import { expect, it } from 'vitest';
import { addPart, coerce, singleParts } from '../../index.ts';
import { SQUARE, shown, wkt } from '../../testing/wkt.ts';

it.each([
  ['POLYGON ((8 2, 15 2, 15 8, 8 2))', 'parts_overlap'],
  ['POLYGON ((2 2, 5 2, 5 5, 2 2))', 'parts_overlap'],
  ['POLYGON ((10 2, 15 2, 10 8, 10 2))', 'invalid_result'],
  ['POLYGON ((12 0, 15 3, 15 0, 12 3, 12 0))', 'invalid_part'],
  ['POINT (20 20)', 'wrong_geometry_kind'],
])('declines to add %s to a square', (part, code) => {
  expect(shown(addPart(SQUARE, wkt(part)))).toBe(code);
});

it('gives a new part the dimensions of the feature', () => {
  expect(shown(addPart(wkt('POINT ZM (1 2 3 4)'), wkt('POINT M (5 6 7)')))).toBe(
    'MULTIPOINT ZM ((1 2 3 4), (5 6 0 7))',
  );
});

it('takes a multi geometry apart', () => {
  expect(singleParts(wkt('MULTICURVE ((0 0, 1 1), CIRCULARSTRING (0 0, 1 1, 2 0))')).map(shown)).toEqual([
    'COMPOUNDCURVE ((0 0, 1 1))',
    'COMPOUNDCURVE (CIRCULARSTRING (0 0, 1 1, 2 0))',
  ]);
});

it.each([
  [
    'CIRCULARSTRING (0 0, 5 5, 10 0)',
    'CURVEPOLYGON',
    ['CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 0, 5 5, 10 0), (10 0, 0 0)))'],
  ],
  [
    'MULTILINESTRING ((5 1, 6 1, 6 2), (0 0, 9 0, 9 9))',
    'MULTIPOLYGON',
    ['MULTIPOLYGON (((0 0, 9 0, 9 9, 0 0), (5 1, 6 1, 6 2, 5 1)))'],
  ],
  ['GEOMETRYCOLLECTION (POINT (1 2), LINESTRING (1 2, 3 4))', 'MULTIPOINT', ['MULTIPOINT ((1 2), (3 4))']],
  ['LINESTRING (0 0, 1 1)', 'POLYGON', 'invalid_result'],
  ['POINT (1 2)', 'LINESTRING', 'wrong_geometry_kind'],
  ['POINT (1 2)', 'BLOB', 'unknown_geometry_type'],
])('pastes %s into a %s layer', (geometry, type, expected) => {
  const result = coerce(wkt(geometry), type);
  expect(result.code ?? result.map(shown)).toEqual(expected);
});
