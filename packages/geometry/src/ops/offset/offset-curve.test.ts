import { expect, it, test } from 'vitest';
import { area, buffer, distanceTo, lineString, offsetCurve, polygon, segmentize, vertexCount } from '../../index.ts';
import { accepted, SQUARE, shown, shownLike, wkt } from '../../testing/wkt.ts';

it.each([
  ['LINESTRING ZM (0 0 1 4, 10 0 2 5, 10 8 3 6)', -2, 'LINESTRING ZM (0 -2 1 4, 12 -2 2 5, 12 8 3 6)'],
  ['LINESTRING (0 0, 10 0, 10 10, 0 10, 0 0)', -1, 'LINESTRING (-1 -1, 11 -1, 11 11, -1 11, -1 -1)'],
  ['LINESTRING (0 0, 10 0, 10 10, 0 10, 0 0)', 1, 'LINESTRING (1 1, 9 1, 9 9, 1 9, 1 1)'],
  ['CIRCULARSTRING (-5 0, 0 5, 5 0)', 1, 'CIRCULARSTRING (-6 0, 0 6, 6 0)'],
  ['POLYGON ((0 0, 0 10, 10 10, 10 0, 0 0))', 1, 'POLYGON ((-1 -1, -1 11, 11 11, 11 -1, -1 -1))'],
  ['POLYGON ((0 0, 0 10, 10 10, 10 0, 0 0))', -6, 'nothing_left'],
  ['POINT (1 1)', 1, 'wrong_geometry_kind'],
])('offsets %s by %d', (geometry, distance, expected) => {
  expect(shown(offsetCurve(wkt(geometry), distance, { join: 'mitre' }))).toBe(expected);
});

it('rounds a corner with the chosen number of chords', () => {
  expect(vertexCount(accepted(offsetCurve(wkt('LINESTRING (0 0, 10 0, 10 8)'), -2, { quadrantSegments: 3 })))).toBe(6);
});

it.each([
  ['POINT Z (0 0 7)', { cap: 'square' }, 'POLYGON Z ((-1 -1 7, 1 -1 7, 1 1 7, -1 1 7, -1 -1 7))'],
  ['POINT (0 0)', { quadrantSegments: 1 }, 'POLYGON ((1 0, 0 1, -1 0, 0 -1, 1 0))'],
  ['LINESTRING (0 0, 9 0)', { cap: 'flat' }, 'POLYGON ((0 -1, 9 -1, 9 1, 0 1, 0 -1))'],
  ['LINESTRING (0 0, 9 0)', { cap: 'square' }, 'POLYGON ((-1 -1, 10 -1, 10 1, -1 1, -1 -1))'],
  [
    'LINESTRING (0 0, 9 0, 9 9, 0 9, 0 0)',
    { join: 'mitre' },
    'POLYGON ((-1 -1, 10 -1, 10 10, -1 10, -1 -1), (1 1, 8 1, 8 8, 1 8, 1 1))',
  ],
])('buffers %s with %j', (geometry, options, expected) => {
  expect(shownLike(buffer(wkt(geometry), 1, options), expected)).toBe(expected);
});

it('grows and shrinks a polygon, and leaves nothing of a shrunk line', () => {
  expect(area(accepted(buffer(SQUARE, 1, { quadrantSegments: 200 })))).toBeCloseTo(140 + Math.PI, 3);
  expect(area(accepted(buffer(SQUARE, -2)))).toBe(36);
  expect(buffer(SQUARE, -5)).toBeNull();
  expect(buffer(wkt('LINESTRING (0 0, 9 0)'), -1)).toBeNull();
});

it.each([30, -30])('buffers a dense, rough outline by %d to within a hundredth', (width) => {
  const ring = Array.from({ length: 3000 }, (_, i) => {
    const angle = (2 * Math.PI * i) / 3000;
    const radius = 150 + 25 * Math.sin(9 * angle) + 0.4 * Math.sin(i * i);
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  const { parts } = accepted(buffer(polygon([ring]), width));
  const outline = lineString([...ring, ring[0]]);
  expect(parts.map(({ paths }) => paths.length)).toEqual([1]);
  for (const p of parts[0].paths[0].points) expect(Math.abs(distanceTo(outline, p) - 30)).toBeLessThan(0.3);
});

it('closes a round hole, and leaves nothing of a shrunk disc', () => {
  const washer = segmentize(wkt('CURVEPOLYGON (CIRCULARSTRING (-9 0, 9 0, -9 0), CIRCULARSTRING (-2 0, 2 0, -2 0))'));
  expect(accepted(buffer(washer, 3)).parts.map(({ paths }) => paths.length)).toEqual([1]);
  expect(buffer(washer, -10)).toBeNull();
});

it('passes a bay whose mouth is too narrow, without a loop inside it', () => {
  const shore = wkt('LINESTRING (0 0, 10 0, 10 -5, 5 -5, 5 -15, 16 -15, 16 -5, 11 -5, 11 0, 20 0)');
  const expected = 'LINESTRING (0 2, 20 2)';
  expect(shownLike(offsetCurve(shore, 2, { join: 'mitre' }), expected)).toBe(expected);
});

test.each([3, -3])('a kink from rounding to the millimetre gives one vertex at an offset of %i', (distance) => {
  const kinked = ['LINESTRING (0 0, 7 1.488, 13 2.763)', 'CIRCULARSTRING (0 10, 6 8, 10 0, 8.001 -6, 0 -10)'].map(
    (text) => wkt(text),
  );
  for (const line of kinked) expect(vertexCount(offsetCurve(line, distance))).toBe(vertexCount(line));
});
