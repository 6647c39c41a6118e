import { formatWkt, lineString, parseWkt } from '@metes/geometry';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { applyGeometryPatch, diffGeometry } from './geometry-patch.ts';
import { mergeGeometries } from './merge-geometry.ts';

const merge = (...wkts) => {
  const merged = mergeGeometries(...wkts.map(parseWkt));
  return merged && formatWkt(merged);
};
const SQUARE = 'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0))';

describe('mergeGeometries', () => {
  it('keeps moves of different vertices, even if one person moved vertices on both sides of the other', () => {
    const line = (moved) => lineString(Array.from({ length: 100 }, (_, i) => [i, moved.includes(i) ? 5 : 0]));
    expect(mergeGeometries(line([]), line([2, 98]), line([50]))).toEqual(line([2, 50, 98]));
  });

  it('keeps an insertion, a deletion and a move of the closing vertex', () => {
    expect(
      merge(
        'POLYGON ((0 0, 10 0, 10 10, 5 10, 0 10, 0 0))',
        'POLYGON ((0 0, 10 0, 12 5, 10 10, 0 10, 0 0))',
        'POLYGON ((-1 -1, 10 0, 10 10, 5 10, 0 10, -1 -1))',
      ),
    ).toBe('POLYGON ((-1 -1, 10 0, 12 5, 10 10, 0 10, -1 -1))');
  });

  it('follows the parts that stay when one is deleted', () => {
    const a = '(0 0, 9 0)';
    const b = '(0 1, 9 1)';
    const c = '(0 2, 9 2)';
    const bent = '(0 1, 5 5, 9 1)';
    const lines = (...parts) => `MULTILINESTRING (${parts.join(', ')})`;
    expect(merge(lines(a, b, c), lines(b, c), lines(a, b))).toBe(lines(b));
    expect(merge(lines(a, b, c), lines(b, c), lines(a, bent, c))).toBe(lines(bent, c));
    expect(merge(lines(a, b, c), lines(a, c), lines(a, bent, c))).toBeUndefined();
    expect(merge(lines(a, b), lines(b, a), lines(a, bent))).toBeUndefined();
  });

  it('leaves no new vertex behind when the other person moves the line', () => {
    expect(merge('LINESTRING (0 0, 9 0)', 'LINESTRING (0 50, 9 50)', 'LINESTRING (0 0, 5 1, 9 0)')).toBeUndefined();
  });

  it('keeps a new hole and a moved shell', () => {
    expect(
      merge(
        SQUARE,
        'POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (1 1, 1 2, 2 2, 1 1))',
        'POLYGON ((0 0, 11 0, 10 10, 0 10, 0 0))',
      ),
    ).toBe('POLYGON ((0 0, 11 0, 10 10, 0 10, 0 0), (1 1, 1 2, 2 2, 1 1))');
  });

  it('keeps arcs, Z and M', () => {
    expect(
      merge(
        'CIRCULARSTRING ZM (0 0 1 2, 5 5 1 2, 10 0 1 2)',
        'CIRCULARSTRING ZM (0 0 9 2, 5 5 1 2, 10 0 1 2)',
        'CIRCULARSTRING ZM (0 0 1 2, 5 4 1 2, 10 0 1 2)',
      ),
    ).toBe('CIRCULARSTRING ZM (0 0 9 2, 5 4 1 2, 10 0 1 2)');
  });

  it.each([
    ['one vertex moved two ways', 'POLYGON ((0 0, 11 0, 10 10, 0 10, 0 0))', 'POLYGON ((0 0, 12 0, 10 10, 0 10, 0 0))'],
    ['a moved vertex deleted', 'POLYGON ((0 0, 11 0, 10 10, 0 10, 0 0))', 'POLYGON ((0 0, 10 10, 0 10, 0 0))'],
    [
      'two vertices put into one segment',
      'POLYGON ((0 0, 3 -1, 10 0, 10 10, 0 10, 0 0))',
      'POLYGON ((0 0, 6 -1, 10 0, 10 10, 0 10, 0 0))',
    ],
    [
      'a result that crosses itself',
      'POLYGON ((0 0, 10 8, 10 10, 0 10, 0 0))',
      'POLYGON ((0 0, 10 0, 10 2, 0 10, 0 0))',
    ],
    [
      'sides pushed past each other',
      'POLYGON ((0 0, 3 0, 3 10, 0 10, 0 0))',
      'POLYGON ((7 0, 10 0, 10 10, 7 10, 7 0))',
    ],
  ])('gives up on %s', (_, theirs, mine) => {
    expect(merge(SQUARE, theirs, mine)).toBeUndefined();
  });
});

describe('geometry patches', () => {
  it('turn any line into any other', () => {
    const line = fc.array(fc.tuple(fc.nat(3), fc.nat(3)), { minLength: 2, maxLength: 30 }).map((p) => lineString(p));
    fc.assert(
      fc.property(line, line, (before, after) => {
        expect(applyGeometryPatch(before, diffGeometry(before, after))).toEqual(after);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it('are refused if they would open a ring or reach past its end', () => {
    const patch = (at) => [{ part: 0, path: 0, splices: [{ at, remove: 1, insert: [[1, 1]] }] }];
    expect(applyGeometryPatch(parseWkt(SQUARE), patch(0))).toBeNull();
    expect(applyGeometryPatch(parseWkt(SQUARE), patch(5))).toBeNull();
  });
});
