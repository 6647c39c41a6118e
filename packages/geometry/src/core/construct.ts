import type { Box, Geometry, GeometryType, Kind, Layout, Part, Path, Position } from './geometry.ts';
import { isCurvedType, isMultiType, kindOf } from './type-name.ts';

function impliedLayout(position: Position | undefined): Layout {
  if (position?.length === 4) return 'XYZM';
  return position?.length === 3 ? 'XYZ' : 'XY';
}

/** Without a layout, a third ordinate is Z and a fourth M. The same holds for the other constructors. */
export function point(position: Position, layout: Layout = impliedLayout(position)): Geometry {
  return { type: 'POINT', layout, parts: [{ kind: 'point', paths: [{ points: [position] }] }] };
}

export function lineString(points: readonly Position[], layout: Layout = impliedLayout(points[0])): Geometry {
  return { type: 'LINESTRING', layout, parts: points.length ? [{ kind: 'line', paths: [{ points }] }] : [] };
}

/** `rings` are the shell, then the holes. An open ring is closed. */
export function polygon(
  rings: readonly (readonly Position[])[],
  layout: Layout = impliedLayout(rings[0]?.[0]),
): Geometry {
  const paths = rings.filter((ring) => ring.length).map((points) => closePath({ points }));
  return { type: 'POLYGON', layout, parts: paths.length ? [{ kind: 'polygon', paths }] : [] };
}

export function boxPolygon([left, bottom, right, top]: Box): Geometry {
  return polygon([
    [
      [left, bottom],
      [right, bottom],
      [right, top],
      [left, top],
    ],
  ]);
}

export function closePath(path: Path): Path {
  const [first] = path.points;
  const last = path.points[path.points.length - 1];
  return first[0] === last[0] && first[1] === last[1] ? path : { ...path, points: [...path.points, first] };
}

export function isAllArcs(path: Path): boolean {
  return path.arcs?.length === (path.points.length - 1) / 2;
}

function multiType(kind: Kind, curved: boolean): GeometryType {
  if (kind === 'point') return 'MULTIPOINT';
  if (kind === 'line') return curved ? 'MULTICURVE' : 'MULTILINESTRING';
  return curved ? 'MULTISURFACE' : 'MULTIPOLYGON';
}

/** The type nearest to `like` that can hold `parts`. */
export function typeFor(parts: readonly Part[], like?: GeometryType): GeometryType {
  if (parts.length === 0 || like === 'GEOMETRYCOLLECTION') return like ?? 'GEOMETRYCOLLECTION';
  const { kind } = parts[0];
  let curved = like !== undefined && kindOf(like) === kind && isCurvedType(like);
  for (const part of parts) {
    if (part.kind !== kind) return 'GEOMETRYCOLLECTION';
    for (const path of part.paths) if (path.arcs?.length) curved = true;
  }
  if (parts.length > 1 || (like !== undefined && isMultiType(like))) return multiType(kind, curved);
  if (kind === 'point') return 'POINT';
  if (kind === 'polygon') return curved ? 'CURVEPOLYGON' : 'POLYGON';
  if (!curved) return 'LINESTRING';
  return like !== 'COMPOUNDCURVE' && isAllArcs(parts[0].paths[0]) ? 'CIRCULARSTRING' : 'COMPOUNDCURVE';
}

/** The narrowest type that holds `parts`. With `likeType` it stays multi or curved if that type is. */
export function fromParts(parts: readonly Part[], layout: Layout, likeType?: GeometryType): Geometry {
  return { type: typeFor(parts, likeType), layout, parts };
}

/** `geometry` with other parts, its type widened only if they need it. */
export function withParts(geometry: Geometry, parts: readonly Part[]): Geometry {
  const result = fromParts(parts, geometry.layout, geometry.type);
  return geometry.members && parts.length === geometry.parts.length ? { ...result, members: geometry.members } : result;
}

/** The multi type of the same kind, also for one part. */
export function toMulti(geometry: Geometry): Geometry {
  const kind = kindOf(geometry.type);
  return kind ? { ...geometry, type: multiType(kind, isCurvedType(geometry.type)) } : geometry;
}

/**
 * Replaces each path. Returning `null` drops it, and a part goes with its line or shell. Whatever comes back
 * unchanged is shared, up to the geometry itself.
 */
export function mapPaths(geometry: Geometry, change: (path: Path, part: Part) => Path | null): Geometry {
  const parts: Part[] = [];
  let changed = false;
  for (const part of geometry.parts) {
    const paths = part.paths.map((path) => change(path, part));
    if (paths.every((path, i) => path === part.paths[i])) {
      parts.push(part);
      continue;
    }
    changed = true;
    if (paths[0]) parts.push({ ...part, paths: paths.filter((path) => path !== null) });
  }
  return changed ? withParts(geometry, parts) : geometry;
}
