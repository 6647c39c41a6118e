import { isRefusal } from '@metes/refusals';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as kernel from './index.ts';
import { area, forEachVertex, formatWkt, isValid, length, placeKey } from './index.ts';
import { curved, measured, SEEDED, scenes, validScenes } from './testing/shapes.ts';
import { accepted } from './testing/wkt.ts';

function check(arbitrary, holds) {
  const described = (scene) =>
    Object.values(scene)
      .map((value) => (value.parts ? formatWkt(value) : value))
      .join('\n');
  const printable = arbitrary.map((scene) =>
    Object.defineProperty({ ...scene }, fc.toStringMethod, { value: () => described(scene) }),
  );
  fc.assert(fc.property(printable, holds), SEEDED);
}

const sum = (geometries, measure) => geometries.reduce((total, geometry) => total + measure(geometry), 0);
const areaOf = (result) => (result === null ? 0 : area(accepted(result)));

function expectClose(actual, expected, scale) {
  expect(Math.abs(actual - expected)).toBeLessThanOrEqual(scale * 1e-8);
}

function placesOf(...geometries) {
  const places = new Set();
  for (const geometry of geometries) forEachVertex(geometry, (p) => places.add(placeKey(p)));
  return places;
}

describe('laws', () => {
  it('a split keeps the area, and a merge undoes it', () => {
    check(validScenes, ({ first, stroke, size }) => {
      const pieces = kernel.splitFeatures(first, stroke);
      if (pieces.code === 'nothing_cut') return;
      expect(accepted(pieces).every(isValid)).toBe(true);
      expectClose(sum(pieces, area), area(first), size ** 2);
      const merged = accepted(kernel.merge(pieces));
      expectClose(area(merged), area(first), size ** 2);
      expectClose(areaOf(kernel.difference(first, [merged])), 0, size ** 2);
      // A seam would lengthen the outline. It may shorten, as a spike no wider than rounding collapses.
      expect(length(merged)).toBeLessThanOrEqual(length(first) + size * 1e-8);
    });
  });

  it('a split keeps the length of a line, its arcs and the bits of its vertices', () => {
    check(scenes, ({ line, stroke, size }) => {
      for (const whole of [line, curved(line)]) {
        const pieces = kernel.splitFeatures(whole, stroke);
        if (pieces.code === 'nothing_cut') continue;
        expectClose(sum(accepted(pieces), length), length(whole), size + length(whole));
        if (whole === line) expect([...placesOf(...pieces)]).toEqual(expect.arrayContaining([...placesOf(line)]));
      }
    });
  });

  it('an avoided overlap is empty, also against an invalid neighbour', () => {
    check(scenes, ({ first, second, size }) => {
      const clipped = kernel.avoidIntersections(first, [second]);
      if (clipped.code === 'fully_covered') return;
      expectClose(areaOf(kernel.intersection(accepted(clipped), [second])), 0, size ** 2);
    });
  });

  it('difference, intersection and union add up', () => {
    check(validScenes, ({ first, second, size }) => {
      const shared = areaOf(kernel.intersection(first, [second]));
      expectClose(areaOf(kernel.difference(first, [second])) + shared, area(first), size ** 2);
      expectClose(areaOf(kernel.merge([first, second])) + shared, area(first) + area(second), size ** 2);
    });
  });

  it('a repair is valid', () => {
    check(scenes, ({ first }) => {
      const repaired = kernel.makeValid(first);
      expect(repaired === null || isValid(accepted(repaired))).toBe(true);
    });
  });

  it('a buffer holds what is within its distance, and nothing else', () => {
    check(validScenes, ({ first, line, stroke, second, size }) => {
      const width = size / 9;
      for (const shape of [first, line]) {
        const grown = accepted(kernel.buffer(shape, width));
        for (const p of [stroke, second].flatMap(({ parts }) => parts[0].paths[0].points)) {
          const share = kernel.distanceTo(shape, p) / width;
          if (Math.abs(share - 1) > 0.01) expect(kernel.containsPoint(grown, p)).toBe(share < 1);
        }
      }
    });
  });

  it('simplifying removes vertices, moves none, and never has to decline', () => {
    check(validScenes, ({ first, size }) => {
      for (const method of ['distance', 'visvalingam', 'snapToGrid']) {
        const simpler = accepted(kernel.simplify(first, method, size / 5));
        expect(isValid(simpler)).toBe(true);
        expect(placesOf(first, simpler).size).toBe(placesOf(first).size);
      }
    });
  });

  it('an interior point is inside', () => {
    check(validScenes, ({ first, size }) => {
      expectClose(kernel.distanceTo(first, kernel.interiorPoint(first)), 0, size);
    });
  });
});

const start = ({ parts }) => parts[0].paths[0].points[0];
const end = ({ parts }) => parts[0].paths[0].points.at(-1);

const OPERATIONS = {
  reshape: (g, s) => kernel.reshape(g, s.stroke),
  splitFeatures: (g, s) => kernel.splitFeatures(g, s.stroke),
  splitAlongArc: (g, s) => kernel.splitFeatures(g, curved(s.stroke)),
  addRing: (g, s) => kernel.addRing(g, s.second),
  addPart: (g, s) => kernel.addPart(g, s.second),
  deleteRing: (g, s) => kernel.deleteRing(g, start(s.stroke)),
  deleteHoles: (g) => kernel.deleteHoles(g),
  merge: (g, s) => kernel.merge([g, g.parts[0].kind === 'line' ? s.stroke : s.second]),
  avoidIntersections: (g, s) => kernel.avoidIntersections(g, [s.second]),
  simplify: (g, s) => kernel.simplify(g, 'distance', s.size / 4),
  smooth: (g) => kernel.smooth(g, 2, 0.25),
  offsetLeft: (g, s) => kernel.offsetCurve(g, s.size / 12, { join: 'mitre' }),
  offsetRight: (g, s) => kernel.offsetCurve(g, -s.size / 12, { join: 'bevel' }),
  buffer: (g, s) => kernel.buffer(g, s.size / 6, { cap: 'flat' }),
  snapToGrid: (g, s) => kernel.snapToGrid(g, s.size / 7),
  snapToGeometries: (g, s) => kernel.snapToGeometries(g, [s.second], s.size / 10),
  trimExtend: (g, s) => kernel.trimExtend(g, start(g), [start(s.stroke), end(s.stroke)]),
  orthogonalize: (g) => kernel.orthogonalize(g),
  removeDuplicates: (g, s) => kernel.removeDuplicateVertices(g, s.size / 5),
  fillet: (g, s) => kernel.fillet(g, 1, s.size / 30),
  chamfer: (g, s) => kernel.chamfer(g, 0, s.size / 30),
  topologicalPoints: (g, s) => kernel.addTopologicalPoints(g, s.stroke.parts[0].paths[0].points),
  convexHull: (g) => kernel.convexHull(g),
  densify: (g) => kernel.densify(g, { count: 2 }),
  trace: (g, s) => new kernel.Tracer(new kernel.SnapIndex([g, s.stroke].entries())).trace(start(g), end(s.stroke)),
};

it.each(Object.entries(OPERATIONS))('%s gives a valid shape with Z and M, or a sentence', (name, operate) => {
  check(validScenes, (scene) => {
    const shapes = [scene.first, scene.line, curved(scene.first), curved(scene.line)];
    const result = (shape) => [operate(measured(shape), scene) ?? []].flat();
    for (const item of shapes.filter(isValid).flatMap(result)) {
      if (isRefusal(item)) {
        expect(item.code).not.toBe('too_tangled');
        expect(item.reason).toMatch(/^[A-Z].*\.$/);
        continue;
      }
      expect(kernel.validityProblem(item)).toBeNull();
      if (name !== 'trace') expect(item.layout).toBe('XYZM');
      expect(kernel.equalGeometries(accepted(kernel.parseWkt(formatWkt(item))), item)).toBe(true);
    }
  });
});
