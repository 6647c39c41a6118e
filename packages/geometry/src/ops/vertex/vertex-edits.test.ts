import { expect, it } from 'vitest';
import {
  addTopologicalPoints,
  deleteVertex,
  deleteVertices,
  extendLine,
  insertVertex,
  length,
  moveVertices,
} from '../../index.ts';
import { accepted, SQUARE, shown, wkt } from '../../testing/wkt.ts';

const CURVE = wkt('COMPOUNDCURVE ((-6 0, 0 0), CIRCULARSTRING (0 0, 5 5, 10 0), (10 0, 14 0))');

it('interpolates Z and M for a vertex given in two dimensions', () => {
  expect(shown(insertVertex(wkt('LINESTRING ZM (0 0 10 1, 10 0 20 3)'), 1, [5, 2]))).toBe(
    'LINESTRING ZM (0 0 10 1, 5 2 15 2, 10 0 20 3)',
  );
});

it.each([2, 3])('keeps an arc on its circle when a vertex goes in before vertex %i', (before) => {
  const result = accepted(insertVertex(CURVE, before, [before === 2 ? 2 : 8, 4]));
  expect(result.parts[0].paths[0].arcs).toEqual([2, 4]);
  expect(length(result)).toBeCloseTo(length(CURVE), 10);
});

it.each([
  [1, 'COMPOUNDCURVE ((-6 0, 5 5, 10 0, 14 0))'],
  [2, 'COMPOUNDCURVE ((-6 0, 0 0, 10 0, 14 0))'],
  [4, 'COMPOUNDCURVE ((-6 0, 0 0), CIRCULARSTRING (0 0, 5 5, 10 0))'],
])('leaves no gap in a compound curve that loses vertex %i', (vertex, expected) => {
  expect(shown(deleteVertex(CURVE, vertex))).toBe(expected);
});

it('never turns a hole into the shell', () => {
  expect(deleteVertex(wkt('POLYGON ((0 0, 20 0, 0 20, 0 0), (1 1, 5 1, 5 5, 1 5, 1 1))'), 1)).toBeNull();
});

it('moves and deletes several vertices by their old indices', () => {
  const moves = [
    { vertex: 4, to: [-1, -1] },
    { vertex: 2, to: [11, 11] },
  ];
  expect(shown(moveVertices(SQUARE, moves))).toBe('POLYGON ((-1 -1, 10 0, 11 11, 0 10, -1 -1))');
  expect(shown(deleteVertices(wkt('LINESTRING (0 0, 1 1, 2 0, 3 1, 4 0)'), [1, 3]))).toBe('LINESTRING (0 0, 2 0, 4 0)');
});

it('extends any part of a line from an end only', () => {
  const lines = wkt('MULTILINESTRING ((0 0, 1 0, 2 0), (0 5, 1 5))');
  expect(shown(extendLine(lines, 2, [3, 1]))).toBe('MULTILINESTRING ((0 0, 1 0, 2 0, 3 1), (0 5, 1 5))');
  expect(shown(extendLine(lines, 1, [3, 1]))).toBe('not_a_line_end');
});

it('gives a topological point the Z of its segment', () => {
  expect(shown(addTopologicalPoints(wkt('LINESTRING Z (10 0 0, 10 10 10)'), [[10, 5, 99]]))).toBe(
    'LINESTRING Z (10 0 0, 10 5 5, 10 10 10)',
  );
});
