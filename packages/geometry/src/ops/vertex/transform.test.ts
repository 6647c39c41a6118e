import { expect, it } from 'vitest';
import { isValid, reverse, rotate, scale, setM, setZ, vertexCount } from '../../index.ts';
import { SQUARE, shown, wkt } from '../../testing/wkt.ts';

it('scales about the centroid, or stretches about a point', () => {
  expect(shown(scale(SQUARE, 2))).toBe('POLYGON ((-5 -5, 15 -5, 15 15, -5 15, -5 -5))');
  expect(shown(scale(wkt('POINT Z (2 3 4)'), [2, -1], [1, 1]))).toBe('POINT Z (3 -1 4)');
});

it('keeps arcs unless a stretch makes them elliptical', () => {
  const arc = wkt('CIRCULARSTRING (-5 0, 0 5, 5 0)');
  expect([scale(arc, 2).type, scale(arc, [1, 2]).type]).toEqual(['CIRCULARSTRING', 'LINESTRING']);
});

it('reverses a curve', () => {
  expect(shown(reverse(wkt('COMPOUNDCURVE M (CIRCULARSTRING M (0 0 1, 5 5 2, 10 0 3), (10 0 3, 14 0 4))')))).toBe(
    'COMPOUNDCURVE M ((14 0 4, 10 0 3), CIRCULARSTRING M (10 0 3, 5 5 2, 0 0 1))',
  );
});

it('keeps a hole that touches its shell valid at every angle', () => {
  const lot = wkt('POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (0 3, 5 2, 5 8, 0 3))');
  const turned = Array.from({ length: 90 }, (_, angle) => rotate(lot, angle));
  expect(turned.every(isValid)).toBe(true);
  expect(new Set(turned.map(vertexCount))).toEqual(new Set([9, 10]));
});

it('sets Z and M, adding the dimension if need be', () => {
  expect(shown(setZ(wkt('POINT M (1 2 3)'), 9))).toBe('POINT ZM (1 2 9 3)');
  expect(shown(setM(wkt('POINT ZM (1 2 3 4)'), 9))).toBe('POINT ZM (1 2 3 9)');
  expect(shown(setM(wkt('POINT (1 2)'), 9))).toBe('POINT M (1 2 9)');
});
