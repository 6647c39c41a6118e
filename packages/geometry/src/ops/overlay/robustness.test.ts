import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as kernel from '../../index.ts';
import { area, boxPolygon, difference, fromParts, intersection, isValid, merge, polygon } from '../../index.ts';
import { SEEDED } from '../../testing/shapes.ts';
import { accepted, wkt } from '../../testing/wkt.ts';

const areaOf = (result) => (result === null ? 0 : area(accepted(result)));
const arcCount = (geometry) => kernel.segmentsOf(geometry).filter(({ arc }) => arc).length;

describe('corners that all but coincide', () => {
  const fan = [
    'POLYGON ((500003 5500007, 500030 5500007, 500037.99999991 5500037, 500003 5500007))',
    'POLYGON ((500030 5500007, 500070 5500002, 500037.99999999 5500037.00000003, 500030 5500007))',
    'POLYGON ((500037.99999998 5500036.99999994, 500072 5500031, 500068 5500065, 500037.99999998 5500036.99999994))',
  ].map(wkt);

  it('merge', () => {
    expect(areaOf(merge(fan))).toBeCloseTo(1591, 4);
  });

  it('leave the other vertices their bits', () => {
    const far = (geometry) =>
      kernel
        .pathsOf(geometry)
        .flatMap(({ points }) => points.filter((p) => kernel.distance(p, [500038, 5500037]) > 1).map(kernel.placeKey));
    expect(new Set(far(accepted(merge(fan))))).toEqual(new Set(fan.flatMap(far)));
  });

  it('merge where two arcs lie on almost one circle', () => {
    const merged = merge([
      wkt(`CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (500029.9999999347 5500020.000000076,
        500029.99999993225 5500029.999999957, 500020.0000000085 5500010.00000007),
        (500020.0000000085 5500010.00000007, 500029.9999999347 5500020.000000076)))`),
      wkt(`CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (500030.00000005803 5500020.000000072,
        500000.0000000246 5500020.0000000615, 500030.00000005413 5500030.000000019),
        (500030.00000005413 5500030.000000019, 500030.00000005803 5500020.000000072)))`),
    ]);
    expect(areaOf(merged)).toBeCloseTo(250 * Math.PI, 3);
  });

  /** Triangles on a small grid, most of them around one corner: as drawn, and with each vertex a hair off. */
  function fans([x, y], unit, bends) {
    const cell = fc.noBias(fc.nat(4));
    const hair = fc.noBias(fc.integer({ min: -1000, max: 1000 }));
    const vertex = fc.tuple(cell, cell, hair, hair);
    const triangle = fc
      .tuple(fc.oneof(fc.tuple(fc.constant(2), fc.constant(2), hair, hair), vertex), vertex, vertex)
      .filter(([a, b, c]) => kernel.side(a, b, c) !== 0);
    const tolerance = kernel.roundingTolerance([x, y, x + unit, y + unit]);
    const placed = (vertices, i, off) => {
      const points = [...vertices, vertices[0]].map(([u, v, du, dv]) => [
        x + unit * (0.8 * u - 0.6 * v) + (off * du) / 1000,
        y + unit * (0.6 * u + 0.8 * v) + (off * dv) / 1000,
      ]);
      return fromParts([{ kind: 'polygon', paths: [bends && i % 2 === 0 ? { points, arcs: [1] } : { points }] }], 'XY');
    };
    return fc
      .tuple(fc.array(triangle, { minLength: 3, maxLength: 6 }), fc.constantFrom(0.7, 1, 1.5, 3, 20))
      .map(([triangles, share]) => [0, share * tolerance].map((off) => triangles.map((t, i) => placed(t, i, off))));
  }

  it.each([
    ['metres', [512_345.678, 5_412_345.678], 10, false],
    ['degrees', [-122.41, 37.77], 1e-4, false],
    ['metres, with arcs', [512_345.678, 5_412_345.678], 10, true],
    ['degrees, with arcs', [-122.41, 37.77], 1e-4, true],
  ])('overlay as if they coincided, in %s', (_, origin, unit, bends) => {
    const overlays = [merge, ([a, ...rest]) => difference(a, rest), ([a, ...rest]) => intersection(a, rest)];
    for (const [exact, off] of fc.sample(fans(origin, unit, bends), { ...SEEDED, numRuns: bends ? 40 : 120 })) {
      for (const overlay of overlays) {
        const result = overlay(off);
        // Chords, which stand in for arcs that graze, cut off a little.
        expect(Math.abs(areaOf(result) - areaOf(overlay(exact))) / unit ** 2).toBeLessThan(bends ? 0.01 : 1e-5);
        expect(result === null || isValid(result)).toBe(true);
      }
    }
  });
});

describe('a heap of a thousand shapes', () => {
  const centers = Array.from({ length: 1000 }, (_, i) => [5 * Math.cos(i * 2.4), 5 * Math.sin(i * 2.4)]);
  const corners = Array.from({ length: 12 }, (_, i) => kernel.direction(30 * i));
  const discs = centers.map(([x, y]) => polygon([corners.map(([u, v]) => [x + 10 * u, y + 10 * v])]));
  // A twelve-sided disc swept round a circle: its own area, a band along its sides, and the circle's.
  const SWEPT = 300 + 5 * 240 * Math.sin(Math.PI / 12) + 25 * Math.PI;

  it('merges', () => {
    expect(areaOf(merge(discs))).toBeCloseTo(SWEPT, 0);
  });

  it('is cut out of a polygon', () => {
    expect(areaOf(difference(boxPolygon([-20, -20, 20, 20]), discs))).toBeCloseTo(1600 - SWEPT, 0);
  });

  it('comes of buffering points', () => {
    const points = fromParts(
      centers.flatMap((center) => kernel.point(center).parts),
      'XY',
    );
    expect(areaOf(kernel.buffer(points, 10, { quadrantSegments: 3 }))).toBeCloseTo(SWEPT, 0);
  });

  it('takes its heights from the one shape that has them', () => {
    const high = kernel.withLayout(boxPolygon([0, 0, 30, 1]), 'XYZ', { z: 7 });
    const [{ points }] = kernel.pathsOf(accepted(merge([...discs.slice(0, 100), high])));
    expect(new Set(points.map(([, , z]) => z))).toEqual(new Set([7]));
  });
});

it('gives chords only to the arcs that graze each other', () => {
  const disc = wkt('CURVEPOLYGON (CIRCULARSTRING (-10 0, 0 10, 10 0, 0 -10, -10 0))');
  const inner = wkt(`CURVEPOLYGON (COMPOUNDCURVE (CIRCULARSTRING (-5.99999 7.99999, 2.8 9.59999, 7.99999 5.99999),
    (7.99999 5.99999, -5.99999 7.99999)))`);
  const rest = accepted(difference(disc, [inner]));
  expect(isValid(rest)).toBe(true);
  expect(area(rest)).toBeCloseTo(area(disc) - area(inner), 1);
  expect(arcCount(rest)).toBe(1);
});
