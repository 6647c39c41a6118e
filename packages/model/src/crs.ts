import { type Box, type Geometry, mapPositions, type Position } from '@metes/geometry';
import { acrossSeam, type Crossing } from './coordinates/across-seam.ts';
import { wrapLongitude } from './coordinates/areas.ts';
import { createConversion, identity, routeOf, type Transform } from './coordinates/conversion.ts';
import type { CrsDefinition } from './coordinates/definition.ts';
import { metresPerUnit } from './crs-units.ts';

export type { Transform } from './coordinates/conversion.ts';
export { type CrsDefinition, WGS84 } from './coordinates/definition.ts';

/** Within one CRS this returns the very position that it was given, so no bit changes. */
export function createTransform(from: CrsDefinition, to: CrsDefinition): Transform {
  return createConversion(from, to).transform;
}

export function isFinitePosition(position: Position): boolean {
  return Number.isFinite(position[0]) && Number.isFinite(position[1]);
}

/** Vertex for vertex. Null if some vertex lies outside the target CRS. */
export function transformGeometry(geometry: Geometry, transform: Transform): Geometry | null {
  if (transform === identity) return geometry;
  let finite = true;
  const result = mapPositions(geometry, (position) => {
    const moved = transform(position);
    finite &&= isFinitePosition(moved);
    return moved;
  });
  return finite ? result : null;
}

/** Like `transformGeometry`, but a shape across 180° or over a pole keeps its ground, for which it gets other vertices. */
export function transformShape(geometry: Geometry, transform: Transform, crossing: Crossing = 'cut'): Geometry | null {
  const plain = transformGeometry(geometry, transform);
  if (!plain || plain === geometry) return plain;
  const carried = acrossSeam(geometry, plain, transform, crossing);
  return carried === undefined ? plain : carried;
}

const BOX_STEPS = 8;
const WIDE_METRES = 2_000_000;

/** A box across the target's seam reaches both ends of its map, and one round a pole reaches that too. */
function endsReached(box: Box, places: readonly Position[], transform: Transform): Position[] {
  const route = routeOf(transform);
  const middle = route?.target.middle;
  if (!route || middle === undefined) return [];
  const degrees = places.map(route.toDegrees);
  const longitudes = degrees.map(([longitude]) => wrapLongitude(longitude - middle));
  const poles = [-90, 90].filter((pole) => {
    const [x, y] = route.source.fromDegrees([0, pole]);
    return route.source.middle === undefined && x >= box[0] && x <= box[2] && y >= box[1] && y <= box[3];
  });
  const jumpsTo = (at: number, other: number): boolean => Math.abs(longitudes[at] - longitudes[other]) > 180;
  const isAcross = places.some(
    (_, at) => jumpsTo(at, at + BOX_STEPS + 1) || ((at + 1) % (BOX_STEPS + 1) > 0 && jumpsTo(at, at + 1)),
  );
  if (!isAcross && poles.length === 0) return [];
  const end = route.to.geographic ? 180 : 180 - 1e-8;
  return [...degrees.map(([, latitude]) => latitude), ...poles].flatMap((latitude) =>
    [-end, end].map((side): Position => [...route.target.fromDegrees([middle + side, latitude])]),
  );
}

/** Samples a grid, since straight edges bend and a pole may lie inside. Null if all of it is outside the target. */
export function transformBox(box: Box, transform: Transform): Box | null {
  if (transform === identity) return box;
  const along = (low: number, high: number, step: number): number => low + ((high - low) * step) / BOX_STEPS;
  const places: Position[] = [];
  for (let i = 0; i <= BOX_STEPS; i++) {
    for (let j = 0; j <= BOX_STEPS; j++) places.push([along(box[0], box[2], i), along(box[1], box[3], j)]);
  }
  const samples = places.map(transform).filter(isFinitePosition);
  const width = Math.max(...samples.map(([x]) => x)) - Math.min(...samples.map(([x]) => x));
  const to = routeOf(transform)?.to;
  const isWide = to && width * metresPerUnit(to) > WIDE_METRES;
  const finite = isWide ? [...samples, ...endsReached(box, places, transform).filter(isFinitePosition)] : samples;
  if (finite.length === 0) return null;
  const xs = finite.map(([x]) => x);
  const ys = finite.map(([, y]) => y);
  return [Math.min(...xs), Math.min(...ys), Math.max(...xs), Math.max(...ys)];
}
