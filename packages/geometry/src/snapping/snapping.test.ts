import { describe, expect, it } from 'vitest';
import { SnapIndex, snapToGeometries, Tracer } from '../index.ts';
import { SQUARE, shown, wkt } from '../testing/wkt.ts';

const indexOf = (...texts) => new SnapIndex(texts.map(wkt).entries());

describe('SnapIndex', () => {
  const index = indexOf(
    'LINESTRING Z (0 0 1, 8 0 3, 8 6 9)',
    'POLYGON ((20 0, 30 0, 30 10, 20 10, 20 0))',
    'CIRCULARSTRING (-15 0, -10 5, -5 0)',
    'LINESTRING (-13 0, -13 9)',
  );

  it.each([
    ['vertex', [7, 1], [8, 0, 3]],
    ['lineEnd', [8, 2.9], [8, 6, 9]],
    ['midpoint', [3, 1], [4, 0, 2]],
    ['segment', [2, 1], [2, 0, 1.5]],
    ['segment', [-6.4, 4.8], [-7, 4]],
    ['intersection', [-12, 4], [-13, 4]],
    ['centroid', [24, 4], [25, 5]],
    ['area', [24, 4], [24, 4]],
  ])('snaps to a %s near %j', (kind, cursor, position) => {
    const match = index.snap(cursor, { tolerance: 4, kinds: [kind] });
    expect(match).toMatchObject({ kind, position: position.map((value) => expect.closeTo(value, 12)) });
  });

  it('returns the stored vertex itself', () => {
    expect(index.snap([7, 1], { tolerance: 4, kinds: ['vertex'] }).position).toBe(
      index.get(0).parts[0].paths[0].points[1],
    );
  });

  it('lands on the segment however far out the map is zoomed', () => {
    const [x, y] = indexOf('LINESTRING (0 0, 10 3)').snap([-2995, 10_001], {
      tolerance: 1e5,
      kinds: ['segment'],
    }).position;
    expect(y).toBeCloseTo(0.3 * x, 14);
  });

  it('follows changes, and skips what the caller turns down', () => {
    const changing = indexOf('POINT (0 0)', 'POINT (1 0)');
    const keyAt = (more) => changing.snap([0, 0], { tolerance: 2, kinds: ['vertex'], ...more })?.key;
    expect([keyAt(), keyAt({ filter: (key) => key > 0 }), keyAt({ accept: () => false })]).toEqual([0, 1, undefined]);
    changing.set(0, wkt('POINT (9 9)'));
    expect(keyAt()).toBe(1);
    changing.delete(1);
    expect(keyAt()).toBeUndefined();
  });
});

describe('Tracer', () => {
  it('keeps the arcs and Z that it follows', () => {
    const index = indexOf('CIRCULARSTRING Z (-5 0 1, 0 5 2, 5 0 3)', 'LINESTRING (5 0, 9 0)');
    expect(shown(new Tracer(index).trace([7, 0], [-5, 0]))).toBe(
      'COMPOUNDCURVE Z ((7 0 3, 5 0 3), CIRCULARSTRING Z (5 0 3, 0 5 2, -5 0 1))',
    );
  });

  it('takes a line that was added since the last trace', () => {
    const index = indexOf('LINESTRING (0 0, 9 0)', 'LINESTRING (0 4, 9 4)');
    const tracer = new Tracer(index);
    expect(shown(tracer.trace([0, 0], [0, 4]))).toBe('no_path');
    index.set(2, wkt('LINESTRING (3 -1, 3 5)'));
    expect(shown(tracer.trace([0, 0], [0, 4]))).toBe('LINESTRING (0 0, 3 0, 3 4, 0 4)');
  });
});

it.each([
  [{}, 'LINESTRING Z (-3 0 0, 0 0 1, 10 0 2, 10 5 3)'],
  [{ prefer: 'closest', addsVertices: false }, 'LINESTRING Z (-3 0 0, 0.3 0 1, 10 0.2 2, 10 5 3)'],
  [{ endsOnly: true }, 'LINESTRING Z (-3 0 0, 0.3 -0.1 1, 10.1 0.2 2, 10 5 3)'],
])('snaps a line to a square with %j', (options, expected) => {
  const line = wkt('LINESTRING Z (-3 0 0, 0.3 -0.1 1, 10.1 0.2 2, 10.2 5 3)');
  expect(shown(snapToGeometries(line, [SQUARE], 0.5, options))).toBe(expected);
});

it('bends a line to the vertices that it passes', () => {
  expect(shown(snapToGeometries(wkt('LINESTRING (-5 -0.2, 15 -0.2)'), [SQUARE], 0.5))).toBe(
    'LINESTRING (-5 -0.2, 0 0, 10 0, 15 -0.2)',
  );
});
