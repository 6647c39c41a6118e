import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  area,
  boxPolygon,
  cleanCoverage,
  coverageGaps,
  densify,
  distance,
  distanceTo,
  formatWkt,
  hasArcs,
  intersection,
  isValid,
  merge,
  placeKey,
  polygon,
  segmentsOf,
} from '../../index.ts';
import { accepted, wkt } from '../../testing/wkt.ts';

const clean = (tolerance, ...texts) => accepted(cleanCoverage(texts.map(wkt), tolerance)).map(formatWkt);
const cornersOf = (shape) => segmentsOf(shape).map(({ start }) => start);
const WEST = 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))';

function faultsOf(shapes) {
  const faults = accepted(coverageGaps(shapes)).map((gap) => `gap ${formatWkt(gap)}`);
  for (const [at, shape] of shapes.entries()) {
    const own = new Set(cornersOf(shape).map(placeKey));
    const isLoose = (p) => !own.has(placeKey(p)) && distanceTo(shape, p) < 1e-7;
    if (!isValid(shape) || shape.parts.length > 1) faults.push(`${at} is broken`);
    if (intersection(shape, shapes.slice(0, at))) faults.push(`${at} overlaps`);
    if (shapes.flatMap(cornersOf).some(isLoose)) faults.push(`${at} lacks a junction`);
  }
  return faults;
}

test('corners that nearly meet become the first of them', () => {
  expect(clean(0.5, WEST, 'POLYGON ((10.2 0.1, 20 0, 20 10, 9.8 10.1, 10.2 0.1))')).toEqual([
    WEST,
    'POLYGON ((10 0, 20 0, 20 10, 10 10, 10 0))',
  ]);
});

test('a side bends to a T-junction, with a height of its own', () => {
  expect(
    clean(
      0.5,
      'POLYGON Z ((0 0 1, 10 0 1, 10 10 3, 0 10 3, 0 0 1))',
      'POLYGON Z ((10 0 7, 20 0 7, 20 5 7, 10.2 5 7, 10 0 7))',
      'POLYGON Z ((10.1 5.1 9, 20 5 9, 20 10 9, 10 10 9, 10.1 5.1 9))',
    ),
  ).toEqual([
    'POLYGON Z ((0 0 1, 10 0 1, 10.2 5 2, 10 10 3, 0 10 3, 0 0 1))',
    'POLYGON Z ((10 0 7, 20 0 7, 20 5 7, 10.2 5 7, 10 0 7))',
    'POLYGON Z ((10.2 5 9, 20 5 9, 20 10 9, 10 10 9, 10.2 5 9))',
  ]);
});

test.each([
  ['a wider crack', 'POLYGON ((11 0, 20 0, 20 10, 11 10, 11 0))'],
  ['a wider overlap', 'POLYGON ((8 2, 20 2, 20 8, 8 8, 8 2))'],
  ['a narrow hole', 'POLYGON ((10 0, 20 0, 20 10, 10 10, 10 0), (12 2, 12 8, 12.1 8, 12 2))'],
  ['a line', 'LINESTRING (10.1 0, 10.1 10)'],
])('%s stays', (_, other) => {
  expect(clean(0.5, WEST, other)).toEqual([WEST, other]);
});

test('a clean coverage stays, though its vertices are closer than the tolerance', () => {
  const shapes = [boxPolygon([0, 0, 4, 4]), boxPolygon([4, 0, 4.25, 4]), boxPolygon([4.25, 0, 8, 4])];
  const dense = shapes.map((shape) => accepted(densify(shape, { count: 15 })));
  expect(cleanCoverage(dense, 1)).toEqual(dense);
});

test('what is shared with a neighbour that is not being cleaned stays', () => {
  const north = wkt('POLYGON ((10.2 10, 20 10, 20 20, 10.2 20, 10.2 10))');
  const east = wkt('POLYGON ((10.2 0, 20 0, 20 10, 10.2 10, 10.2 0))');
  expect(accepted(cleanCoverage([wkt(WEST), east], 0.5, [north])).map(formatWkt)).toEqual([
    'POLYGON ((0 0, 10 0, 10.2 10, 0 10, 0 0))',
    'POLYGON ((10 0, 20 0, 20 10, 10.2 10, 10 0))',
  ]);
});

test('two arcs that miss each other become one', () => {
  const shapes = accepted(
    cleanCoverage(
      [
        wkt('CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0 -10, 5 0, 0 10), (0 10, -20 10, -20 -10, 0 -10)))'),
        wkt('CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (0.1 10, 5.2 0, 0 -10), (0 -10, 20 -10, 20 10, 0.1 10)))'),
      ],
      0.5,
    ),
  );
  expect(faultsOf(shapes)).toEqual([]);
  expect(shapes.map(hasArcs)).toEqual([true, true]);
  expect(area(shapes[0]) + area(shapes[1])).toBeCloseTo(800, 6);
});

test('a negative tolerance is refused', () => {
  expect(cleanCoverage([wkt(WEST)], -1).code).toBe('bad_argument');
});

/** Rows of lots like bricks, each drawn by itself: every vertex is up to `error` off, with `extra` more along each side. */
function handDrawn(random, error, extra) {
  const off = (x, y) => [567000 + x + (random() - 0.5) * error * 1.4, 5718000 + y + (random() - 0.5) * error * 1.4];
  return [0, 1, 2, 3].flatMap((row) => {
    const cuts = [0, ...[1, 2, 3, 4].map((at) => at * 20 + (random() < 0.4 ? 0 : random() * 8 - 4)), 100];
    return cuts.slice(1).map((east, at) => {
      const ring = segmentsOf(boxPolygon([cuts[at], row * 20, east, row * 20 + 20])).flatMap(({ start, end }) => {
        const count = 1 + Math.floor(random() * (extra + 1));
        return Array.from({ length: count }, (_, i) =>
          off(start[0] + ((end[0] - start[0]) * i) / count, start[1] + ((end[1] - start[1]) * i) / count),
        );
      });
      return polygon([random() < 0.5 ? ring : ring.reverse()]);
    });
  });
}

test('hand-drawn lots become one coverage, close to where they were drawn', () => {
  const holds = fc.property(fc.integer({ min: 1, max: 2 ** 30 }), fc.constantFrom(0, 2, 9), (seed, extra) => {
    let state = seed;
    const random = () => {
      state = (state * 48_271) % 2_147_483_647;
      return state / 2_147_483_647;
    };
    const drawn = handDrawn(random, 0.2, extra);
    const shapes = accepted(cleanCoverage(drawn, 0.5));
    expect(faultsOf(shapes)).toEqual([]);
    expect(accepted(merge(shapes)).parts).toHaveLength(1);
    const outline = segmentsOf(accepted(merge(shapes))).reduce((sum, { start, end }) => sum + distance(start, end), 0);
    expect(outline, 'no crack is open to the outside').toBeLessThan(366);
    const moves = shapes.flatMap((shape, at) => cornersOf(drawn[at]).map((p) => distanceTo(shape, p)));
    // A corner may join another, and then lose a sliver as well.
    expect(Math.max(...moves)).toBeLessThanOrEqual(2 * 0.5);
  });
  fc.assert(holds, { seed: 15, numRuns: Number(process.env.METES_SEEDS ?? 12), endOnFailure: true });
});
