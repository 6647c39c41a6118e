import { isRefusal } from '@metes/refusals';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  formatWkb,
  formatWkt,
  fromGeoJson,
  mapPositions,
  parseWkb,
  parseWkt,
  toGeoJson,
  withLayout,
} from '../index.ts';
import { COUNTIES, SEEDED } from '../testing/shapes.ts';
import { shown, wkt } from '../testing/wkt.ts';

const SAMPLES = [
  'POINT (1 2)',
  'POINT EMPTY',
  'MULTIPOINT ((1 2), (3 4))',
  'MULTILINESTRING ((0 0, 1 1), (2 2, 3 3))',
  'MULTIPOLYGON (((0 0, 9 0, 9 9, 0 0), (5 1, 6 1, 6 2, 5 1)))',
  'COMPOUNDCURVE ((0 0, 1 1), (1 1, 2 0), CIRCULARSTRING (2 0, 3 1, 4 0))',
  'MULTICURVE ((0 0, 1 1), CIRCULARSTRING (2 0, 3 1, 4 0), COMPOUNDCURVE ((5 5, 6 6)))',
  'MULTISURFACE (CURVEPOLYGON (CIRCULARSTRING (0 0, 4 0, 0 0)), CURVEPOLYGON ((5 5, 6 5, 6 6, 5 5)))',
  'GEOMETRYCOLLECTION (POINT (1 2), GEOMETRYCOLLECTION (MULTIPOINT ((3 4)), LINESTRING EMPTY))',
];

it.each(SAMPLES)('writes %s as it was read', (text) => {
  expect(formatWkt(wkt(text))).toBe(text);
  expect(formatWkt(parseWkb(formatWkb(wkt(text))))).toBe(text);
});

it('keeps every bit of any double, in every type and layout', () => {
  const doubles = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }), { minLength: 10, maxLength: 10 });
  const layouts = fc.constantFrom('XY', 'XYZ', 'XYM', 'XYZM');
  const property = fc.property(fc.constantFrom(...SAMPLES), layouts, doubles, (text, layout, values) => {
    const geometry = mapPositions(withLayout(wkt(text), layout), (p) => p.map((value) => values[value]));
    expect(parseWkt(formatWkt(geometry))).toEqual(geometry);
    expect(parseWkb(formatWkb(geometry))).toEqual(geometry);
  });
  fc.assert(property, SEEDED);
});

it('round-trips the counties through all three formats', () => {
  const changed = COUNTIES.filter(({ geometry }) => {
    const text = formatWkt(geometry);
    return formatWkt(fromGeoJson(toGeoJson(parseWkb(formatWkb(wkt(text)))))) !== text;
  });
  expect(COUNTIES.length).toBeGreaterThan(3000);
  expect(changed).toEqual([]);
});

it('reads damaged WKT and WKB as a refusal or a finite geometry, and never throws', () => {
  const property = fc.property(fc.constantFrom(...SAMPLES), fc.noBias(fc.nat()), fc.nat(255), (text, at, byte) => {
    const bytes = formatWkb(wkt(text));
    const damaged = text.slice(0, at % text.length) + String.fromCharCode(byte) + text.slice((at % text.length) + 1);
    for (const result of [parseWkt(damaged), parseWkb(bytes.with(at % bytes.length, byte))]) {
      expect(isRefusal(result) ? result.reason : formatWkt(result)).not.toMatch(/NaN|Infinity|undefined/);
    }
    expect(isRefusal(parseWkt(text.slice(0, at % text.length)))).toBe(true);
    expect(isRefusal(parseWkb(bytes.slice(0, at % bytes.length)))).toBe(true);
  });
  fc.assert(property, { ...SEEDED, numRuns: 1000 });
});

it.each([
  ['POLYGON ((0 0, 1 0, 1 1, 0 1))', 'unclosed_ring'],
  ['POINT (NaN 1)', 'non_finite_coordinate'],
  ['POINT (1e999 1)', 'non_finite_coordinate'],
  ['LINESTRING (0 0)', 'too_few_points'],
  ['CIRCULARSTRING (0 0, 1 1)', 'too_few_points'],
  ['LINESTRING (0 0, 1 1 1)', 'malformed_geometry'],
  ['COMPOUNDCURVE ((0 0, 1 1), (2 2, 3 3))', 'malformed_geometry'],
  ['POINT (1 2) POINT (3 4)', 'malformed_geometry'],
  [' pointz(1 2 3) ', 'POINT Z (1 2 3)'],
  ['MULTIPOINT (1 2, 3 4)', 'MULTIPOINT ((1 2), (3 4))'],
])('reads %s as %s', (text, expected) => {
  expect(shown(parseWkt(text))).toBe(expected);
});

it('refuses deep nesting, and a count that the bytes cannot hold', () => {
  expect(shown(parseWkt('GEOMETRYCOLLECTION ('.repeat(10_000)))).toBe('too_deep');
  expect(shown(parseWkb(Uint8Array.of(1, 2, 0, 0, 0, 255, 255, 255, 255)))).toBe('malformed_geometry');
});
