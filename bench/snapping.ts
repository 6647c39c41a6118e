import Feature from 'ol/Feature.js';
import Polygon from 'ol/geom/Polygon.js';
import Snap from 'ol/interaction/Snap.js';
import type OlMap from 'ol/Map.js';
import VectorSource from 'ol/source/Vector.js';
import View from 'ol/View.js';
import { type Geometry, parseWkt, SnapIndex } from '../packages/geometry/src/index.ts';
import { ORIGIN, PARCEL_METRES, parcelWkts } from './parcel-data.ts';
import { type Benchmark, percentile } from './stage.ts';

const COUNT = 50_000;
const TOLERANCE_PIXELS = 12;
const METRES_PER_PIXEL = 0.5;

type Query = (cursor: [number, number]) => unknown;

/** Every query goes to a new place, so an index that puts work off pays for it here. */
function measure(build: () => Query): [buildMs: number, p99Ms: number] {
  const side = (Math.floor(Math.sqrt(COUNT)) - 1) * PARCEL_METRES;
  const start = performance.now();
  const query = build();
  query([...ORIGIN]);
  const buildMs = performance.now() - start;
  const samples = Array.from({ length: 20_000 }, (_, at) => {
    const cursor: [number, number] = [
      ORIGIN[0] + ((at * 0.754877666) % 1) * side,
      ORIGIN[1] + ((at * 0.569840291) % 1) * side,
    ];
    const before = performance.now();
    query(cursor);
    return performance.now() - before;
  });
  return [buildMs, percentile(samples, 0.99)];
}

function measureOpenLayers(shapes: readonly Geometry[]): [number, number] {
  const features = shapes.map(
    ({ parts }) => new Feature(new Polygon([parts[0].paths[0].points.map(([x, y]) => [x, y])])),
  );
  const source = new VectorSource({ features });
  const view = new View({ center: [...ORIGIN], resolution: METRES_PER_PIXEL });
  const toPixel = (coordinate: number[]): number[] => coordinate.map((value) => value / METRES_PER_PIXEL);
  const map = { getView: () => view, getPixelFromCoordinate: toPixel } as unknown as OlMap;
  return measure(() => {
    const snap = new Snap({ source, pixelTolerance: TOLERANCE_PIXELS });
    snap.setMap(map);
    return (cursor) => snap.snapTo(toPixel(cursor), cursor, map);
  });
}

function measureMetes(shapes: readonly Geometry[]): [number, number] {
  const options = { tolerance: TOLERANCE_PIXELS * METRES_PER_PIXEL, kinds: ['vertex', 'segment'] } as const;
  return measure(() => {
    const index = new SnapIndex(shapes.entries());
    return (cursor) => index.snap(cursor, options);
  });
}

export const snappingBenchmark: Benchmark = async () => {
  const shapes = parcelWkts(COUNT).map((wkt) => parseWkt(wkt) as Geometry);
  const rounds = Array.from({ length: 3 }, () => [...measureMetes(shapes), ...measureOpenLayers(shapes)]);
  const [build, query, theirBuild, theirQuery] = rounds[0].map((_, at) =>
    percentile(
      rounds.map((round) => round[at]),
      0.5,
    ),
  );
  return [
    { work: 'Snapping over 50,000 parcels: index build', unit: 'ms', metes: build, baseline: theirBuild, target: 0.1 },
    { work: 'Snapping over 50,000 parcels: p99 query', unit: 'ms', metes: query, baseline: theirQuery, target: 1 },
  ];
};
