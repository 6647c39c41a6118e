import { expect, it } from 'vitest';
import { area, forEachVertex, length, splitFeatures, splitParts } from '../../index.ts';
import { accepted, SQUARE, shown, shownLike, wkt } from '../../testing/wkt.ts';

const split = (geometry, blade) => {
  const pieces = splitFeatures(wkt(geometry), wkt(blade));
  return pieces.code ?? pieces.map(shown);
};

it('keeps Z and M on both halves of a line', () => {
  expect(split('LINESTRING ZM (100 100 10 20, 110 110 11 21, 120 120 12 22)', 'POINT (110 110)')).toEqual([
    'LINESTRING ZM (100 100 10 20, 110 110 11 21)',
    'LINESTRING ZM (110 110 11 21, 120 120 12 22)',
  ]);
});

it('interpolates M on the outline and along the blade, and puts the larger piece first', () => {
  const lot = wkt('POLYGON M ((0 0 0, 10 0 10, 10 10 30, 0 10 20, 0 0 0))');
  const [larger] = accepted(splitFeatures(lot, wkt('LINESTRING (3 -1, 3 5, 3 11)')));
  const expected = 'POLYGON M ((3 0 3, 10 0 10, 10 10 30, 3 10 23, 3 5 13, 3 0 3))';
  expect(shownLike(larger, expected)).toBe(expected);
});

it('keeps every untouched part', () => {
  const lines = wkt('MULTILINESTRING ((0 0, 10 0), (0 5, 10 5), (0 7, 10 7))');
  expect(shown(splitParts(lines, wkt('LINESTRING (3 -1, 3 1)')))).toBe(
    'MULTILINESTRING ((0 0, 3 0), (3 0, 10 0), (0 5, 10 5), (0 7, 10 7))',
  );
});

it('splits the parts of an earlier split again', () => {
  const halves = accepted(splitParts(SQUARE, wkt('LINESTRING (4 -1, 4 11)')));
  expect(accepted(splitParts(halves, wkt('LINESTRING (-1 5, 11 5)'))).parts).toHaveLength(4);
});

it('cuts an arc into arcs', () => {
  const pieces = accepted(splitFeatures(wkt('CIRCULARSTRING (-5 0, 0 5, 5 0)'), wkt('LINESTRING (3 0, 3 9)')));
  expect(shown(pieces[0])).toBe('CIRCULARSTRING (-5 0, 0 5, 3 4)');
  expect(pieces[1].type).toBe('CIRCULARSTRING');
  expect(length(pieces[0]) + length(pieces[1])).toBeCloseTo(5 * Math.PI, 12);
});

it('cuts a disc into two halves with arcs', () => {
  const disc = wkt('CURVEPOLYGON (CIRCULARSTRING (-5 0, 5 0, -5 0))');
  const halves = accepted(splitFeatures(disc, wkt('LINESTRING (0 -9, 0 9)')));
  expect(halves.map(area)).toEqual([expect.closeTo(12.5 * Math.PI, 10), expect.closeTo(12.5 * Math.PI, 10)]);
});

it('gives neighbours the same bits where it cuts their shared edge', () => {
  const edge = ['500000.1 5400000.3', '500031.7 5400097.9'];
  const west = wkt(`POLYGON ((${edge[0]}, ${edge[1]}, 499900 5400050, ${edge[0]}))`);
  const east = wkt(`POLYGON ((${edge[1]}, ${edge[0]}, 500100 5400050, ${edge[1]}))`);
  const blade = wkt('LINESTRING (499800.3 5400021.1, 500200.9 5400043.7)');
  const cuts = [];
  for (const piece of [west, east].flatMap((lot) => accepted(splitFeatures(lot, blade)))) {
    forEachVertex(piece, (p) => Math.abs(p[0] - 500010) < 5 && cuts.push(`${p}`));
  }
  expect(cuts.length).toBeGreaterThanOrEqual(4);
  expect(new Set(cuts).size).toBe(1);
});

it('cuts through from a point snapped to a slanted edge', () => {
  expect(
    split('POLYGON ((0 0, 10 0, 10 4, 0 3, 0 0))', `LINESTRING (${10 / 3} ${3 + 1 / 3}, ${10 / 3} 0)`),
  ).toHaveLength(2);
});

it.each([
  ['LINESTRING (0 0, 10 0)', 'LINESTRING (2 0, 6 0)', 'nothing_cut'],
  ['LINESTRING (0 0, 10 0)', 'POINT (4 0)', 'nothing_cut'],
  ['POINT (1 1)', 'LINESTRING (0 0, 2 2)', 'nothing_cut'],
  ['POLYGON EMPTY', 'LINESTRING (0 0, 2 2)', 'nothing_cut'],
  ['POLYGON ((0 0, 10 10, 10 0, 0 10, 0 0))', 'LINESTRING (2 -1, 2 11)', 'invalid_geometry'],
  ['LINESTRING (0 0, 10 0)', 'LINESTRING EMPTY', 'wrong_geometry_kind'],
])('declines to split %s with %s', (geometry, blade, code) => {
  expect(split(geometry, blade)).toBe(code);
});

it('keeps a vertical step, which repeats a place with another Z', () => {
  expect(split('LINESTRING Z (0 0 9, 4 0 9, 4 0 5, 10 0 5)', 'POINT (4 0)')).toEqual([
    'LINESTRING Z (4 0 9, 4 0 5, 10 0 5)',
    'LINESTRING Z (0 0 9, 4 0 9)',
  ]);
});
