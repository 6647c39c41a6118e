import {
  bounds,
  type Geometry,
  interpolate,
  isMultiType,
  kindOf,
  mapPositions,
  type Part,
  type Position,
  parseTypeName,
  segmentize,
  withParts,
  withXY,
} from '@metes/geometry';
import { isRefusal } from '@metes/refusals';
import { metresPerUnit } from '../crs-units.ts';
import { wrapLongitude } from './areas.ts';
import { type Route, routeOf, type Transform } from './conversion.ts';
import { bringHome, circlesPole, closeOverPole, cutPart, dissolve, turnsOf } from './cut-at-seam.ts';
import type { CrsDefinition } from './definition.ts';

/*
 * A map of the world is slit along one meridian, its seam. An island across 180° is a square in Fiji's grid, but its
 * corners in degrees, 179.9 and -179.9, make a band round the globe. So such a shape is followed edge by edge, and cut
 * where it leaves the map. The other way round, its two halves are joined again.
 */

/**
 * What becomes of a shape that crosses the seam. `cut` makes parts of it. `whole` lets its longitudes run past 180, and
 * cuts only where the CRS has no such numbers. `short` leaves it to a reader who takes each edge the short way round.
 */
export type Crossing = 'cut' | 'whole' | 'short';

export function crossingOf({
  geometryType,
  geography,
}: {
  geometryType: string | null;
  geography?: boolean;
}): Crossing {
  const name = parseTypeName(geometryType ?? 'GEOMETRY');
  if (geography) return 'short';
  return isRefusal(name) || isMultiType(name.type) || !kindOf(name.type) ? 'cut' : 'whole';
}

/** In metres. A shape that is smaller than this before and after has met neither a seam nor a pole. */
const SMALL = 2_000_000;
/** Five times round the earth. */
const UNEARTHLY = 200_000_000;
/** In degrees of longitude. An edge is followed in steps of this size. */
const STEP = 0.5;
/** An edge that turns further than this about a pole is far from straight in degrees. */
const SHARP = 30;
const MOST_HALVINGS = 24;
/** For one path. Past it, edges are taken as they are. */
const MOST_ADDED = 50_000;
/** In degrees. It keeps a vertex on the seam on its own side of the map. */
const NUDGE = 2e-9;

/** In metres, roughly. */
function sizeOf(geometry: Geometry, crs: CrsDefinition): number {
  const box = bounds(geometry);
  return box ? Math.max(box[2] - box[0], box[3] - box[1]) * metresPerUnit(crs) : 0;
}

/** A path in degrees from the middle of the target's map, without jumps. With `step`, long edges get more vertices. */
function follow(points: readonly Position[], route: Route, step?: number): Position[] {
  const middle = route.target.middle ?? 0;
  const reach = (SMALL * (step ? 1 : 4)) / metresPerUnit(route.from);
  const followed: Position[] = [];
  const placeOf = (point: Position, near: number): Position => {
    const [longitude, latitude] = route.toDegrees(point);
    // A pole has no longitude of its own.
    const isLost = route.source.middle === undefined && Math.abs(latitude) > 90 - NUDGE;
    const own = wrapLongitude(longitude - middle);
    return withXY(point, isLost ? near : own + 360 * Math.round((near - own) / 360), latitude);
  };
  const walk = (from: Position, to: Position, halvings: number): void => {
    const last = followed[followed.length - 1];
    const next = placeOf(to, last[0]);
    const isFar = Math.abs(next[0] - last[0]) > (step ?? 90) || Math.abs(to[0] - from[0]) > reach;
    if (Math.abs(last[1]) > 90 - NUDGE && route.source.middle === undefined) {
      followed.push(withXY(last, next[0], last[1]), next);
    } else if (isFar && halvings < MOST_HALVINGS && followed.length < points.length + MOST_ADDED) {
      const between = interpolate(from, to, 0.5);
      walk(from, between, halvings + 1);
      walk(between, to, halvings + 1);
    } else followed.push(next);
  };
  followed.push(placeOf(points[0], 0));
  for (let at = 1; at < points.length; at++) walk(points[at - 1], points[at], 0);
  return followed;
}

function followPart({ kind, paths }: Part, route: Route, step?: number): Part {
  return { kind, paths: paths.map(({ points }) => ({ points: follow(points, route, step) })) };
}

function closed({ kind, paths }: Part): Part {
  return { kind, paths: kind === 'polygon' ? paths.map(({ points }) => ({ points: closeOverPole(points) })) : paths };
}

function meetsSeam(geometry: Geometry, route: Route): boolean {
  if (route.target.middle === undefined) return false;
  return geometry.parts.some(({ kind, paths: [{ points }] }) => {
    if (kind === 'point') return false;
    const followed = follow(points, route);
    if (turnsOf(followed).length > 1 || (kind === 'polygon' && circlesPole(followed))) return true;
    if (route.source.middle !== undefined) return false;
    // A vertex on the seam may have come out on the other side of it.
    return followed.some(
      ([x], at) => Math.abs(x - followed[at ? at - 1 : 0][0]) > SHARP || Math.abs(Math.abs(x) - 180) < NUDGE,
    );
  });
}

/** Whether it was cut for the source's map, at a seam that the target does not have there. */
function wasCut(geometry: Geometry, { source, target }: Route): boolean {
  const { middle } = source;
  if (middle === undefined || middle === target.middle) return false;
  const places = geometry.parts
    .flatMap(({ kind, paths }) => (kind === 'polygon' ? paths[0].points : []))
    .map(([x, y]) => source.toDegrees(x, y));
  const onSeam = places.filter(([longitude]) => Math.abs(wrapLongitude(longitude - middle)) > 180 - 1e-7);
  return onSeam.length >= 4 || places.some(([, latitude]) => Math.abs(latitude) === 90);
}

function project(geometry: Geometry, { to, target }: Route): Geometry {
  const middle = target.middle ?? 0;
  return mapPositions(geometry, (place) => {
    if (to.geographic) return withXY(place, place[0] / (to.grads ? 0.9 : 1), place[1] / (to.grads ? 0.9 : 1));
    // Without a seam, both sides of a cut have to come out as the very same numbers.
    const longitude =
      target.middle === undefined
        ? Number((place[0] - 360 * Math.floor((place[0] + 180 + NUDGE) / 360)).toFixed(11))
        : Math.min(Math.max(place[0], NUDGE - 180), 180 - NUDGE);
    const [x, y] = target.fromDegrees([
      Math.abs(place[1]) === 90 && target.middle === undefined ? 0 : longitude + middle,
      place[1],
    ]);
    return withXY(place, x, y);
  });
}

function joined(geometry: Geometry): Geometry {
  const polygons = geometry.parts.filter(({ kind }) => kind === 'polygon');
  const whole = dissolve(polygons, geometry.layout);
  const others = geometry.parts.filter(({ kind }) => kind !== 'polygon');
  return whole ? withParts(geometry, [...others, ...whole.parts]) : geometry;
}

function isOnMap({ parts }: Geometry): boolean {
  return parts.every(({ paths }) => paths.every(({ points }) => points.every(([x, y]) => Number.isFinite(x + y))));
}

/**
 * The geometry in the other CRS, if it meets a seam or a pole, and else undefined: `plain`, which is the geometry
 * converted vertex by vertex, is then right. Null if the other CRS cannot hold it.
 */
export function acrossSeam(
  geometry: Geometry,
  plain: Geometry,
  transform: Transform,
  crossing: Crossing,
): Geometry | null | undefined {
  const route = routeOf(transform);
  if (!route || crossing === 'short' || geometry.type === 'POINT') return undefined;
  const size = sizeOf(geometry, route.from);
  if (size > UNEARTHLY || (size < SMALL && sizeOf(plain, route.to) < SMALL)) return undefined;
  const straight = segmentize(geometry);
  const isRejoined = wasCut(straight, route);
  if (!isRejoined && !meetsSeam(straight, route)) return undefined;
  const hasSeam = route.target.middle !== undefined;
  const followed = straight.parts.map((part) => followPart(part, route, STEP));
  if (!isOnMap(withParts(straight, followed))) return null;
  const pieces = followed.map((part) => {
    if (!hasSeam) return [part];
    const isWhole =
      crossing === 'whole' && route.to.geographic && !part.paths.some(({ points }) => circlesPole(points));
    return isWhole ? [bringHome(closed(part))] : cutPart(closed(part), geometry.layout);
  });
  if (pieces.includes(null)) return null;
  const moved = project(
    withParts(
      straight,
      pieces.flatMap((each) => each ?? []),
    ),
    route,
  );
  if (!isOnMap(moved)) return null;
  return isRejoined ? joined(moved) : moved;
}

function withoutJumps(points: readonly Position[]): Position[] {
  let last = points[0][0];
  return points.map((point) => {
    const turns = Math.round((last - point[0]) / 360);
    last = point[0] + 360 * turns;
    return turns === 0 ? point : withXY(point, last, point[1]);
  });
}

/** A value of a `geography` column, whose edges take the short way round, as the plain shape that covers the same ground. */
export function fromGeography(geometry: Geometry): Geometry {
  const jumps = (points: readonly Position[]): boolean =>
    points.some(([x], at) => at > 0 && Math.abs(x - points[at - 1][0]) > 180 && Math.abs(x - points[at - 1][0]) < 360);
  if (!geometry.parts.some(({ paths }) => paths.some(({ points }) => jumps(points)))) return geometry;
  const parts = geometry.parts.flatMap((part) => {
    const paths = part.paths.map(({ points }) => ({ points: withoutJumps(points) }));
    return cutPart(closed({ kind: part.kind, paths }), geometry.layout) ?? part;
  });
  return withParts(geometry, parts);
}
