import { isRefusal } from '@metes/refusals';
import fc from 'fast-check';
import { feature } from 'topojson-client';
import atlas from 'us-atlas/counties-10m.json' with { type: 'json' };
import {
  bounds,
  fromGeoJson,
  fromParts,
  type Geometry,
  isValid,
  lineString,
  makeValid,
  mapPositions,
  type Position,
  pointOnSegment,
  polygon,
  segmentsOf,
} from '../index.ts';

export const SEEDED = { seed: 20_261_221, numRuns: 120 };

const topology = atlas as unknown as Parameters<typeof feature>[0];

/** US Census counties as published, a few of them invalid. Neighbours share their vertices. */
export const COUNTIES: readonly { id: string; geometry: Geometry }[] = (
  feature(topology, topology.objects.counties) as unknown as { features: { id: string; geometry: unknown }[] }
).features.flatMap(({ id, geometry: given }) => {
  const geometry = fromGeoJson(given);
  return isRefusal(geometry) || geometry.parts.length === 0 ? [] : [{ id, geometry }];
});

type Placement = (x: number, y: number) => Position;

/**
 * Ways to lay out whole numbers. On a small grid, vertices coincide and edges run along each other. Turned and moved
 * to UTM size, they do so only to within rounding, which is harder still.
 */
const PLACEMENTS: readonly (readonly [size: number, place: Placement])[] = [
  [6, (x, y) => [x, y]],
  [6, (x, y) => [x * 0.1 + y * 0.03, y * 0.1 - x * 0.03]],
  [6, (x, y) => [512_345.678 + x * 8.1 - y * 3.7, 5_412_345.678 + x * 3.7 + y * 8.1]],
  [1_000_000, (x, y) => [x / 9973, y / 9973]],
  [1_000_000, (x, y) => [512_345.678 + x / 997, 5_412_345.678 + y / 997]],
];

/** Shapes that lie over each other. The polygons may be invalid. */
export interface Scene {
  readonly first: Geometry;
  readonly second: Geometry;
  readonly line: Geometry;
  readonly stroke: Geometry;
  /** The width of it all. */
  readonly size: number;
}

function sceneOf(position: fc.Arbitrary<Position>, size: number, given?: Geometry): fc.Arbitrary<Scene> {
  const run = (minLength: number, maxLength: number): fc.Arbitrary<Position[]> =>
    fc.array(position, { minLength, maxLength });
  const area = fc
    .array(run(3, 7), { minLength: 1, maxLength: 2 })
    .map((rings) => polygon(rings.map((ring) => [...ring, ring[0]])));
  const line = run(2, 5)
    .map((points) => lineString(points))
    .filter(isValid);
  return fc.record({
    first: given ? fc.constant(given) : area,
    second: area,
    line,
    stroke: line,
    size: fc.constant(size),
  });
}

const drawnScenes = PLACEMENTS.map(([size, place]) => {
  const ordinate = fc.noBias(fc.nat(size));
  return sceneOf(
    fc.tuple(ordinate, ordinate).map(([x, y]) => place(x, y)),
    place(size, 0)[0] - place(0, 0)[0],
  );
});

/** Positions fall around the county, or are snapped to its vertices and segments. */
const countyScene = fc.noBias(fc.nat(COUNTIES.length - 1)).chain((i) => {
  const { geometry } = COUNTIES[i];
  const [west, south, east, north] = bounds(geometry) ?? [0, 0, 0, 0];
  const segments = segmentsOf(geometry);
  const share = fc.noBias(fc.integer({ min: -300, max: 1300 })).map((n) => n / 1000);
  const free = fc
    .tuple(share, share)
    .map(([x, y]): Position => [west + x * (east - west), south + y * (north - south)]);
  const snapped = fc.tuple(fc.nat(segments.length - 1), share).map(([k, t]) => pointOnSegment(segments[k], t));
  return sceneOf(fc.oneof(free, free, snapped), east - west, geometry);
});

export const scenes: fc.Arbitrary<Scene> = fc.oneof(...drawnScenes, countyScene);

function repaired(geometry: Geometry): Geometry {
  const result = makeValid(geometry);
  if (isRefusal(result)) throw new Error(result.reason);
  return result ?? { ...geometry, parts: [] };
}

export const validScenes: fc.Arbitrary<Scene> = scenes
  .map((scene) => ({ ...scene, first: repaired(scene.first), second: repaired(scene.second) }))
  .filter(({ first, second }) => first.parts.length > 0 && second.parts.length > 0);

/** With a Z and an M that depend on the place alone. */
export function measured(geometry: Geometry): Geometry {
  return { ...mapPositions(geometry, ([x, y]) => [x, y, x + y, x - y]), layout: 'XYZM' };
}

/** With an arc through the first three vertices of each path that has them. */
export function curved({ parts, layout }: Geometry): Geometry {
  const bent = parts.map(({ kind, paths }) => ({
    kind,
    paths: paths.map(({ points }) => (points.length > 2 ? { points, arcs: [1] } : { points })),
  }));
  return fromParts(bent, layout);
}
