import { expect, test } from 'vitest';
import { area, isValid, length, offsetCurve, rotate, simplify, smooth, snapToGrid, translate } from './index.ts';
import { accepted, SQUARE, shown, wkt } from './testing/wkt.ts';

/* Options at the ends of their ranges, on a square of 10 m that lies where UTM coordinates do. */

const LOT = translate(SQUARE, 567000.123, 5718000.456);

test.each([
  [1e-9, { join: 'mitre' }, 100],
  [-1e-9, {}, 100],
  [1e7, { join: 'mitre', mitreLimit: 1e6 }, (2e7 + 10) ** 2],
  [1e7, { join: 'bevel' }, 100 + 4e8 + 2e14],
  [3, { quadrantSegments: 1 }, 100 + 120 + 18],
  [3, { quadrantSegments: 1000 }, 100 + 120 + 9 * Math.PI],
  [3, { join: 'mitre', mitreLimit: 0.01 }, 100 + 120 + 18],
  [-4.999, {}, 0.002 ** 2],
])('an offset of %d with %o has the area %d', (distance, options, expected) => {
  const result = accepted(offsetCurve(LOT, distance, options));
  expect(isValid(result)).toBe(true);
  expect(area(result) / expected).toBeCloseTo(1, 5);
});

test.each([-5, -1e4])('an offset of %d leaves nothing', (distance) => {
  expect(shown(offsetCurve(LOT, distance))).toBe('nothing_left');
});

test('the parallel of a corner far outside it is a quarter circle', () => {
  const parallel = accepted(offsetCurve(wkt('LINESTRING (0 0, 10 0, 10 10)'), -1e4, { quadrantSegments: 1000 }));
  expect(length(parallel)).toBeCloseTo(20 + 5000 * Math.PI, 1);
});

test.each(['distance', 'visvalingam', 'snapToGrid'])(
  'simplifying by %s without limit leaves a valid polygon',
  (method) => {
    const result = accepted(simplify(LOT, method, 1e50));
    expect(isValid(result)).toBe(true);
    expect(area(result)).toBeGreaterThan(49);
  },
);

test.each([
  ['a turn of 1e15 degrees', () => rotate(LOT, 1e15), 100],
  ['a grid finer than its numbers', () => snapToGrid(LOT, 1e-12), 100],
  ['smoothing by the largest offset', () => smooth(LOT, 1, 0.5), 50],
  ['smoothing by a speck', () => smooth(LOT, 3, 1e-12), 100],
])('%s', (_, change, expected) => {
  expect(area(accepted(change()))).toBeCloseTo(expected, 5);
});
