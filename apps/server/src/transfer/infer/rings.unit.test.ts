import { signedArea } from '@metes/geometry';
import { expect, test } from 'vitest';
import { groupRings } from './rings.ts';

const shell = (x, y, size) => ({
  points: [
    [x, y],
    [x, y + size],
    [x + size, y + size],
    [x + size, y],
    [x, y],
  ],
});
const hole = (...place) => ({ points: shell(...place).points.toReversed() });
const grouped = (rings) =>
  groupRings(rings, (ring) => signedArea(ring) > 0).map(({ paths }) => paths.map((path) => rings.indexOf(path)));

test('a hole goes to the smallest shell around it, and one that is wound the wrong way is a shell', () => {
  expect(grouped([hole(4, 4, 1), shell(0, 0, 10), hole(1, 1, 8), shell(3, 3, 4), hole(20, 0, 1)])).toEqual([
    [1, 2],
    [3, 0],
    [4],
  ]);
  expect(grouped([hole(0, 0, 10), hole(1, 1, 8), hole(3, 3, 4)])).toEqual([[0, 1], [2]]);
});

test('many holes find their shell', () => {
  const holes = Array.from({ length: 200 }, (_, at) => hole(1 + 2 * at, 1, 1));
  expect(grouped([shell(-5, -5, 1), shell(0, 0, 500), ...holes]).map(({ length }) => length)).toEqual([1, 201]);
});
