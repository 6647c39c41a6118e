import { describe, expect, it, test } from 'vitest';
import * as kernel from '../../index.ts';
import { accepted, SQUARE, shown, wkt } from '../../testing/wkt.ts';
import { snapToGrid } from './snap-to-grid.ts';

const cornerDegrees = (geometry) => {
  const headings = kernel
    .segmentsOf(geometry)
    .map(({ start, end }) => Math.atan2(end[1] - start[1], end[0] - start[0]));
  return headings.map(
    (heading, i) => Number(((((heading - headings.at(i - 1)) * 180) / Math.PI + 720) % 360).toFixed(6)) % 360,
  );
};

describe('orthogonalize', () => {
  it('makes nearly square and nearly straight corners exactly so', () => {
    const house = wkt('POLYGON ((0 0.2, 5 0.1, 10 -0.2, 10.3 5, 6 5.2, 5.8 9, -0.1 9.3, 0 0.2))');
    const squared = accepted(kernel.orthogonalize(kernel.rotate(house, 25)));
    expect(cornerDegrees(squared)).toEqual([90, 0, 90, 90, 270, 90, 90]);
    expect(kernel.area(squared)).toBeCloseTo(kernel.area(house), 0);
  });

  it('keeps a corner that was cut off', () => {
    const squared = kernel.orthogonalize(wkt('POLYGON ((0 0, 10 0.2, 10.1 7, 7 10, 0.2 9.9, 0 0))'));
    expect(cornerDegrees(squared).map((degrees) => degrees === 90)).toEqual([true, true, false, false, true]);
  });

  it('leaves alone what is square or round', () => {
    const round = kernel.segmentize(wkt('CURVEPOLYGON (CIRCULARSTRING (-5 0, 5 0, -5 0))'), 10);
    for (const shape of [SQUARE, kernel.rotate(SQUARE, 17), round]) expect(kernel.orthogonalize(shape)).toBe(shape);
  });
});

it.each([
  ['LINESTRING (0 0, 0 0, 5 0, 9.95 0, 10 0)', 0.1, false, 'LINESTRING (0 0, 5 0, 10 0)'],
  ['LINESTRING Z (0 0 1, 0 0 2, 5 0 2)', 0, true, 'LINESTRING Z (0 0 1, 0 0 2, 5 0 2)'],
  ['LINESTRING Z (0 0 1, 0 0 2, 5 0 2)', 0, false, 'LINESTRING Z (0 0 1, 5 0 2)'],
  ['POLYGON ((0 0, 1 0, 1 1, 0 0))', 5, false, 'POLYGON ((0 0, 1 0, 1 1, 0 0))'],
])('removes the duplicate vertices of %s', (geometry, tolerance, comparesZ, expected) => {
  expect(shown(kernel.removeDuplicateVertices(wkt(geometry), tolerance, comparesZ))).toBe(expected);
});

it.each([
  [{ count: 1 }, 'LINESTRING M (0 0 0, 3 0 6, 6 0 12)'],
  [{ interval: 2.5 }, 'LINESTRING M (0 0 0, 2 0 4, 4 0 8, 6 0 12)'],
  [{ interval: 1e-9 }, 'too_many_vertices'],
  [{ interval: 0 }, 'bad_argument'],
])('densifies with %j', (density, expected) => {
  expect(shown(kernel.densify(wkt('LINESTRING M (0 0 0, 6 0 12)'), density))).toBe(expected);
});

it.each([
  ['MULTIPOINT Z ((0 0 1), (4 0 2), (2 1 3), (2 0 4), (2 5 5))', 'POLYGON Z ((0 0 1, 4 0 2, 2 5 5, 0 0 1))'],
  ['MULTIPOINT ((0 0), (2 2), (1 1))', 'LINESTRING (0 0, 2 2)'],
  ['MULTIPOINT ((1 1), (1 1))', 'POINT (1 1)'],
  ['POINT EMPTY', null],
])('finds the convex hull of %s', (geometry, expected) => {
  expect(shown(kernel.convexHull(wkt(geometry)))).toBe(expected);
});

it('smooths between arcs, and declines to make millions of vertices', () => {
  const curve = wkt('COMPOUNDCURVE (CIRCULARSTRING (-4 0, -2 2, 0 0), (0 0, 8 0, 8 8))');
  expect(shown(kernel.smooth(curve, 1, 0.25))).toBe(
    'COMPOUNDCURVE (CIRCULARSTRING (-4 0, -2 2, 0 0), (0 0, 6 0, 8 2, 8 8))',
  );
  expect(shown(kernel.smooth(SQUARE, 40, 0.25))).toBe('too_many_vertices');
});

it('snaps to a decimal grid without stray digits', () => {
  expect(kernel.formatWkt(kernel.snapToGrid(wkt('POINT (0.31 -0.01)'), 0.1))).toBe('POINT (0.3 0)');
});

it('declines chords that would cut through a hole, or number millions', () => {
  const disc = wkt('CURVEPOLYGON (CIRCULARSTRING (-9 0, 9 0, -9 0), (5 5, 6 5, 6 6, 5 5))');
  expect(shown(kernel.segmentizeWithinLimit(disc, 90))).toBe('invalid_result');
  expect(shown(kernel.segmentizeWithinLimit(disc, 1e-4))).toBe('too_many_vertices');
});

test('a ring that loses its last vertex to the grid still closes in Z', () => {
  const ring = wkt('POLYGON Z ((0 0 1, 9 0 2, 9 9 3, 0.1 0.2 4, 0 0 1))');
  expect(shown(snapToGrid(ring, 1))).toBe('POLYGON Z ((0 0 1, 9 0 2, 9 9 3, 0 0 1))');
});
