import {
  area,
  type Box,
  bounds,
  buffer,
  chordError,
  containsPoint,
  difference,
  distanceTo,
  fromParts,
  type Geometry,
  growBox,
  interpolate,
  intersection,
  isCurvedType,
  type Kind,
  length,
  type Part,
  singleParts,
  stretchesBeyond,
  withLayout,
} from '@metes/geometry';
import { isRefusal } from '@metes/refusals';
import { checked } from './unchecked.ts';

/* Overlay as rules need it: in two dimensions, on true arcs, and blind to what is thinner than a tolerance. */

export function boxOfShape(geometry: Geometry, margin = 0): Box {
  return growBox(bounds(geometry) as Box, margin);
}

export function shapeOf(parts: readonly Part[]): Geometry | null {
  return parts.length > 0 ? fromParts(parts, 'XY') : null;
}

export function partsOf(geometry: Geometry, kind: Kind): Geometry | null {
  return shapeOf(withLayout(geometry, 'XY').parts.filter((part) => part.kind === kind));
}

/** Its polygons, in a type that makes overlay keep the arcs of others. */
function surface(geometry: Geometry): Geometry {
  return { type: 'MULTISURFACE', layout: 'XY', parts: partsOf(geometry, 'polygon')?.parts ?? [] };
}

/** A shape that can hold no arcs follows one by chords, and is allowed the room between the two. */
export function toleranceAmong(geometries: readonly Geometry[], tolerance: number): number {
  const hasChords = geometries.some(({ type, parts }) => !isCurvedType(type) && parts[0]?.kind !== 'point');
  return tolerance + (hasChords ? geometries.reduce((most, each) => Math.max(most, chordError(each)), 0) : 0);
}

/** Whether a disc of this width fits into a polygon. */
export function isWiderThan(polygon: Geometry, width: number): boolean {
  const size = area(polygon);
  if (size <= (Math.PI * width * width) / 4) return false;
  const [shell, ...holes] = polygon.parts[0].paths;
  const perimeter = length(polygon);
  if (size > (perimeter * width) / 2 + holes.length * width * width) return true;
  // No corner of a triangle, or of a hairline that rounding has left, is far from the rest of it.
  if (shell.points.length <= 4 && !shell.arcs) return 4 * size > perimeter * width;
  const core = buffer(polygon, -width / 2, { join: 'bevel' });
  return isRefusal(core) ? 2 * size > perimeter * width : core !== null;
}

export function wideParts(geometry: Geometry | null, width: number): Geometry | null {
  const wide = (geometry ? singleParts(geometry) : []).filter((part) => isWiderThan(part, width));
  return shapeOf(wide.flatMap(({ parts }) => parts));
}

/** The area of `geometry` that one of `others` has too. */
export function sharedArea(geometry: Geometry, others: readonly Geometry[], tolerance: number): Geometry | null {
  const own = surface(geometry);
  if (others.length === 0 || own.parts.length === 0) return null;
  return wideParts(checked(intersection(own, others)), toleranceAmong([geometry, ...others], tolerance));
}

export function areaOutside(geometry: Geometry, others: readonly Geometry[], tolerance: number): Geometry | null {
  const own = surface(geometry);
  if (own.parts.length === 0) return null;
  return wideParts(checked(difference(own, others)), toleranceAmong([geometry, ...others], tolerance));
}

/** What `geometry` has outside all of `others`, in whatever kinds it holds. */
export function outside(geometry: Geometry, others: readonly Geometry[], tolerance: number): Geometry | null {
  const reach = toleranceAmong([geometry, ...others], tolerance);
  const lines = partsOf(geometry, 'line');
  const isUncovered = ({ paths: [{ points }] }: Part): boolean =>
    !others.some((other) => containsPoint(other, interpolate(points[0], points[1], 0.5)));
  const isAway = ({ paths: [{ points }] }: Part): boolean =>
    others.every((other) => distanceTo(other, points[0]) > reach);
  return shapeOf([
    ...(areaOutside(geometry, others, tolerance)?.parts ?? []),
    ...((lines && stretchesBeyond(lines, others, reach))?.parts.filter(isUncovered) ?? []),
    ...(partsOf(geometry, 'point')?.parts.filter(isAway) ?? []),
  ]);
}

/** The area of its polygons, or failing that the length of its lines, or the number of its points. */
export function extentOf(shape: Geometry): number {
  return area(shape) || length(shape) || shape.parts.length;
}
