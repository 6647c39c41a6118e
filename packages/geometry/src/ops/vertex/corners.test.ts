import { expect, it } from 'vitest';
import { area, chamfer, fillet, length, trimExtend } from '../../index.ts';
import { accepted, SQUARE, shown, wkt } from '../../testing/wkt.ts';

const BEND = wkt('LINESTRING Z (0 0 0, 10 0 10, 10 10 30)');

it('chamfers with two distances, up to whole segments', () => {
  expect(shown(chamfer(BEND, 1, 2, 3))).toBe('LINESTRING Z (0 0 0, 8 0 8, 10 3 16, 10 10 30)');
  expect(shown(chamfer(BEND, 1, 10))).toBe('LINESTRING Z (0 0 0, 10 10 30)');
});

it.each([0, 4])('chamfers the start of a ring as vertex %i', (vertex) => {
  expect(shown(chamfer(SQUARE, vertex, 1))).toBe('POLYGON ((1 0, 10 0, 10 10, 0 10, 0 1, 1 0))');
});

it('fillets with a true arc', () => {
  const rounded = accepted(fillet(SQUARE, 2, 2));
  expect(rounded.type).toBe('CURVEPOLYGON');
  expect(area(rounded)).toBeCloseTo(96 + Math.PI, 10);
});

it.each([
  [0, 1, 'not_a_corner'],
  [2, 1, 'not_a_corner'],
  [1, 11, 'corner_too_small'],
  [1, 0, 'bad_argument'],
  [3, 1, 'no_such_vertex'],
])('declines to fillet vertex %i with radius %d', (vertex, radius, code) => {
  expect(shown(fillet(BEND, vertex, radius))).toBe(code);
});

it('interpolates Z at a trimmed end, and keeps it at an extended one', () => {
  expect(
    shown(
      trimExtend(
        BEND,
        [10, 9],
        [
          [0, 5],
          [1, 5],
        ],
      ),
    ),
  ).toBe('LINESTRING Z (0 0 0, 10 0 10, 10 5 20)');
  expect(
    shown(
      trimExtend(
        BEND,
        [10, 9],
        [
          [0, 15],
          [1, 15],
        ],
      ),
    ),
  ).toBe('LINESTRING Z (0 0 0, 10 0 10, 10 15 30)');
});

it('trims and extends an arc along its circle', () => {
  const arc = wkt('CIRCULARSTRING (-5 0, 0 5, 5 0)');
  expect(
    shown(
      trimExtend(
        arc,
        [5, 1],
        [
          [0, -3],
          [1, -3],
        ],
      ),
    ),
  ).toBe('CIRCULARSTRING (-5 0, 0 5, 4 -3)');
  expect(
    length(
      accepted(
        trimExtend(
          arc,
          [5, 1],
          [
            [-3, 0],
            [-3, 1],
          ],
        ),
      ),
    ),
  ).toBeCloseTo(5 * Math.acos(0.6), 10);
});
