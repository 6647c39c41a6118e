import {
  fromParts,
  type Geometry,
  intersection,
  makeValid,
  type Part,
  type Position,
  polygon,
  toMulti,
  translate,
} from '@metes/geometry';
import { isRefusal } from '@metes/refusals';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';

/** Web Mercator ends here. */
const LAST_LATITUDE = 85;

interface Region {
  readonly code: string;
  readonly name: string;
  readonly geometry: Geometry;
}

/** The atlases are drawn on a sphere, where a ring may step from 180° to -180°. This lets it run on instead. */
function unwrap(ring: number[][]): Position[] {
  let shift = 0;
  const points = ring.map(([x, y], at): Position => {
    shift -= 360 * Math.round((x - (ring[at - 1]?.[0] ?? x)) / 360);
    // Neighbours share their source vertices, so rounding keeps them together.
    return [Number((x + shift).toFixed(6)), Number(y.toFixed(6))];
  });
  // Only Antarctica goes all the way round.
  return shift === 0 ? points : [...points, [points[points.length - 1][0], -90], [points[0][0], -90]];
}

function partsOf(geometry: ReturnType<typeof makeValid>): readonly Part[] {
  if (isRefusal(geometry)) throw new Error(`The demo data is broken: ${geometry.reason}`);
  return geometry?.parts.filter(({ kind }) => kind === 'polygon') ?? [];
}

function flatten(rings: number[][][]): readonly Part[] {
  const shape = polygon(rings.map(unwrap));
  const isOnMap = shape.parts[0].paths.every(({ points }) =>
    points.every(([x, y]) => Math.abs(x) <= 180 && y >= -LAST_LATITUDE),
  );
  if (isOnMap) return shape.parts;
  const map = polygon([
    [
      [-180, -LAST_LATITUDE],
      [180, -LAST_LATITUDE],
      [180, 90],
      [-180, 90],
    ],
  ]);
  const onMap = rings.map(unwrap).filter((ring) => ring.some(([, y]) => y > -LAST_LATITUDE));
  return [-360, 0, 360].flatMap((shift) => partsOf(intersection(translate(polygon(onMap), shift, 0), [map])));
}

/** The regions of a TopoJSON atlas as valid multipolygons, less those that its simplification left no area. */
export function readRegions(atlas: unknown, object: string): Region[] {
  const topology = atlas as Topology;
  const { features } = feature(topology, topology.objects[object] as GeometryCollection<{ name: string }>);
  return features.flatMap(({ id, properties, geometry }) => {
    const polygons =
      geometry.type === 'Polygon'
        ? [geometry.coordinates]
        : geometry.type === 'MultiPolygon'
          ? geometry.coordinates
          : [];
    const parts = partsOf(makeValid(fromParts(polygons.flatMap(flatten), 'XY')));
    return parts.length === 0
      ? []
      : { code: String(id ?? ''), name: properties.name, geometry: toMulti(fromParts(parts, 'XY')) };
  });
}
