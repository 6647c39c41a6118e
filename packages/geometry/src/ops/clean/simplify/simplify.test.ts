import fc from 'fast-check';
import { expect, it } from 'vitest';
import { distanceToEdge } from '../../../core/segment.ts';
import { lineString, side, simplify } from '../../../index.ts';
import { SEEDED } from '../../../testing/shapes.ts';
import { SQUARE, shown, wkt } from '../../../testing/wkt.ts';
import { farthestFinder } from './farthest.ts';

it.each(['distance', 'visvalingam', 'snapToGrid'])('%s keeps Z and M', (method) => {
  const line = wkt('LINESTRING ZM (0 0 1 2, 9 9 3 4, 9.1 9.01 5 6, 20 0 7 8, 30 9 9 10)');
  expect(shown(simplify(line, method, 1))).toMatch(
    /^LINESTRING ZM \(0 0 1 2, (9 9 3 4|9.1 9.01 5 6), 20 0 7 8, 30 9 9 10\)$/,
  );
});

it('keeps arcs', () => {
  const curve = wkt('COMPOUNDCURVE (CIRCULARSTRING (-4 0, -2 0.1, 0 0), (0 0, 4 0.1, 8 0))');
  expect(shown(simplify(curve, 'distance', 1))).toBe('COMPOUNDCURVE (CIRCULARSTRING (-4 0, -2 0.1, 0 0), (0 0, 8 0))');
});

it('does not collapse a ring', () => {
  expect(simplify(SQUARE, 'distance', 100)).toBe(SQUARE);
  expect(shown(simplify(SQUARE, 'visvalingam', 100))).toMatch(/^POLYGON \(\(0 0, \d+ \d+, \d+ \d+, 0 0\)\)$/);
});

it('keeps the bulge that holds a hole, and drops the other', () => {
  const hole = '(49 101, 51 101, 50 102, 49 101)';
  const lot = wkt(`POLYGON ((0 0, 50 -4, 100 0, 100 100, 50 104, 0 100, 0 0), ${hole})`);
  expect(shown(simplify(lot, 'distance', 5))).toBe(`POLYGON ((0 0, 100 0, 100 100, 50 104, 0 100, 0 0), ${hole})`);
});

it('finds the same farthest vertex with its tree as a scan does', () => {
  const ordinate = fc.noBias(fc.integer({ min: -20, max: 20 }));
  const steps = fc.array(fc.tuple(ordinate, ordinate), { minLength: 900, maxLength: 900 });
  const property = fc.property(steps, (moves) => {
    let at = [0, 0];
    const points = moves.map(([x, y]) => {
      at = [at[0] + x, at[1] + y];
      return at;
    });
    const farthest = farthestFinder(points);
    for (let first = 0; first < 100; first++) {
      const last = 899 - 5 * first;
      const distances = points.slice(first + 1, last).map((p) => distanceToEdge(points[first], points[last], p));
      expect(farthest(first, last, 99).distance).toBeCloseTo(Math.max(...distances), 8);
    }
  });
  fc.assert(property, { ...SEEDED, numRuns: 10 });
});

it('removes the smallest triangle first, as the plain rule does', () => {
  const ordinate = fc.noBias(fc.nat(1_000_000));
  const property = fc.property(fc.array(fc.tuple(ordinate, ordinate), { minLength: 40, maxLength: 40 }), (points) => {
    const left = [...points];
    for (;;) {
      const areas = left.slice(1, -1).map((p, i) => Math.abs(side(left[i], p, left[i + 2])) / 2);
      if (Math.min(...areas) > 300_000 ** 2) break;
      left.splice(areas.indexOf(Math.min(...areas)) + 1, 1);
    }
    expect(simplify(lineString(points), 'visvalingam', 300_000)).toEqual(lineString(left));
  });
  fc.assert(property, SEEDED);
});
