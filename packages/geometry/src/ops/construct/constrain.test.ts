import { expect, it } from 'vitest';
import { arcByRadius, circle, constrain } from '../../index.ts';
import { shown } from '../../testing/wkt.ts';

it('meets a relative x lock and a distance lock together', () => {
  expect(constrain({ point: [6, 7], previous: [[2, 1]], dx: 3, distance: 5 })).toEqual({ point: [5, 5] });
});

it('lets a common angle give way to a lock that it cannot meet', () => {
  expect(constrain({ point: [2.1, 9], previous: [[2, 1]], x: 3, commonAngle: 90 })).toEqual({ point: [3, 9] });
});

it('declines a distance without a point to measure from', () => {
  expect(constrain({ point: [6, 7], distance: 5 }).code).toBe('no_previous_point');
});

it('finds the circle through an axis-aligned right triangle', () => {
  expect(
    circle({
      method: '3points',
      points: [
        [0, 0],
        [6, 0],
        [6, 8],
      ],
    }),
  ).toEqual({ center: [3, 4], radius: 5 });
});

it('takes the circle nearest the cursor between two parallel tangents', () => {
  const tangents = [
    [
      [0, 0],
      [9, 0],
    ],
    [
      [0, 4],
      [9, 4],
    ],
    [
      [0, 0],
      [0, 9],
    ],
  ];
  expect(circle({ method: '3tangents', tangents, near: [-1, 1] })).toEqual({ center: [-2, 2], radius: 2 });
});

it('interpolates Z for the middle of an arc', () => {
  expect(shown(arcByRadius([0, 0, 2], [10, 0, 4], 5, [5, 1]))).toBe('CIRCULARSTRING Z (0 0 2, 5 5 3, 10 0 4)');
});
