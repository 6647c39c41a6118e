import {
  forEachVertex,
  type Geometry,
  mapPositions,
  type Position,
  placeKey,
  segmentize,
  withXY,
} from '@metes/geometry';
import type { Transform } from '@metes/model';
import { isRefusal, type Refusal } from '@metes/refusals';

/** Where lengths and angles mean what they say: a layer's own CRS or, for one in degrees, metres around a place. */
export interface Plane {
  /** It differs from the layer's CRS. */
  readonly local: boolean;
  readonly to: Transform;
  readonly from: Transform;
}

const EQUATOR_METRES = 6_378_137;
const ECCENTRICITY_SQUARED = 0.00669437999014;
const same: Transform = (position) => position;

/** It only stretches the axes, so straight edges stay straight and what touched still does. */
export function planeAt(geographic: boolean, center: Position | null): Plane {
  if (!geographic || !center) return { local: false, to: same, from: same };
  const [lon, lat] = center;
  const radians = (Math.min(89.9, Math.abs(lat)) * Math.PI) / 180;
  const flattening = 1 - ECCENTRICITY_SQUARED * Math.sin(radians) ** 2;
  const degree = (EQUATOR_METRES * Math.PI) / 180 / Math.sqrt(flattening);
  const east = degree * Math.cos(radians);
  const north = (degree * (1 - ECCENTRICITY_SQUARED)) / flattening;
  return {
    local: true,
    to: (p) => withXY(p, (p[0] - lon) * east, (p[1] - lat) * north),
    from: (p) => withXY(p, lon + p[0] / east, lat + p[1] / north),
  };
}

/** An arc in degrees is not round on the ground, so it becomes chords. */
export function onPlane({ local, to }: Plane, geometry: Geometry): Geometry {
  return local ? mapPositions(segmentize(geometry), to) : geometry;
}

/** Runs `change` in the plane. A vertex that it leaves alone comes back with its own bits. */
export function throughPlane<Result extends Geometry | Refusal | null>(
  plane: Plane,
  geometry: Geometry,
  change: (flat: Geometry) => Result,
): Geometry | Result {
  const flat = onPlane(plane, geometry);
  const result = change(flat);
  if (!plane.local || !result || isRefusal(result)) return result;
  if (Object.is(result, flat)) return geometry;
  return wayBack(plane, [geometry])(result);
}

/** Takes a geometry out of the plane. A vertex of one of `originals` gets its own bits again. */
export function wayBack(plane: Plane, originals: readonly Geometry[]): (flat: Geometry) => Geometry {
  if (!plane.local) return (flat) => flat;
  const stored = new Map<string, Position>();
  for (const geometry of originals) forEachVertex(segmentize(geometry), (p) => stored.set(placeKey(plane.to(p)), p));
  return (flat) =>
    mapPositions(segmentize(flat), (p) => {
      const [x, y] = stored.get(placeKey(p)) ?? plane.from(p);
      return withXY(p, x, y);
    });
}
