import { mapPaths } from './construct.ts';
import type { Geometry, Layout, Part, Path, Position } from './geometry.ts';
import { pathSegments, type Segment } from './segment.ts';
import { hasM, hasZ, layoutOf } from './type-name.ts';

/** Where a flat vertex index points: `geometry.parts[part].paths[path].points[offset]`. */
export interface VertexAddress {
  readonly part: number;
  readonly path: number;
  readonly offset: number;
}

/**
 * `firstIndex` is the flat index of the path's first vertex. Flat indices count through all parts and rings in WKT
 * order, closing vertices included.
 */
export function forEachPath(geometry: Geometry, visit: (path: Path, firstIndex: number, part: Part) => void): void {
  let firstIndex = 0;
  for (const part of geometry.parts) {
    for (const path of part.paths) {
      visit(path, firstIndex, part);
      firstIndex += path.points.length;
    }
  }
}

export function forEachVertex(geometry: Geometry, visit: (position: Position, index: number) => void): void {
  forEachPath(geometry, ({ points }, firstIndex) => {
    for (let i = 0; i < points.length; i++) visit(points[i], firstIndex + i);
  });
}

/** Every edge and arc, each with the flat index of its first vertex. */
export function segmentsOf(geometry: Geometry): Segment[] {
  const segments: Segment[] = [];
  forEachPath(geometry, (path, firstIndex) => {
    for (const segment of pathSegments(path, firstIndex)) segments.push(segment);
  });
  return segments;
}

export function vertexCount(geometry: Geometry): number {
  let count = 0;
  for (const part of geometry.parts) for (const path of part.paths) count += path.points.length;
  return count;
}

export function vertexAddress(geometry: Geometry, index: number): VertexAddress | null {
  if (!Number.isInteger(index) || index < 0) return null;
  let offset = index;
  for (const [part, { paths }] of geometry.parts.entries()) {
    for (const [path, { points }] of paths.entries()) {
      if (offset < points.length) return { part, path, offset };
      offset -= points.length;
    }
  }
  return null;
}

export function vertexAt(geometry: Geometry, index: number): Position | null {
  const at = vertexAddress(geometry, index);
  return at && geometry.parts[at.part].paths[at.path].points[at.offset];
}

/** `change` must keep the number of ordinates. Paths whose positions all come back as they were are shared. */
export function mapPositions(geometry: Geometry, change: (position: Position, index: number) => Position): Geometry {
  let index = 0;
  return mapPaths(geometry, (path) => {
    const points = path.points.map((position) => change(position, index++));
    return points.every((position, i) => position === path.points[i]) ? path : { ...path, points };
  });
}

interface MeasureDefaults {
  readonly z?: number;
  readonly m?: number;
}

export function positionWithLayout(p: Position, from: Layout, to: Layout, defaults: MeasureDefaults = {}): Position {
  if (from === to) return p;
  const result: [number, number, ...number[]] = [p[0], p[1]];
  if (hasZ(to)) result.push(hasZ(from) ? p[2] : (defaults.z ?? 0));
  if (hasM(to)) result.push(hasM(from) ? p[from.length - 1] : (defaults.m ?? 0));
  return result;
}

/** Drops or adds Z and M. New values are 0 unless `defaults` says otherwise. */
export function withLayout(geometry: Geometry, layout: Layout, defaults: MeasureDefaults = {}): Geometry {
  if (geometry.layout === layout) return geometry;
  return { ...mapPositions(geometry, (p) => positionWithLayout(p, geometry.layout, layout, defaults)), layout };
}

/** The layout that loses no ordinate of any of the geometries. */
export function widestLayout(geometries: readonly Geometry[]): Layout {
  return layoutOf(
    geometries.some(({ layout }) => hasZ(layout)),
    geometries.some(({ layout }) => hasM(layout)),
  );
}

function equalLists<T>(a: readonly T[], b: readonly T[], equal: (a: T, b: T) => boolean): boolean {
  return a === b || (a.length === b.length && a.every((item, i) => item === b[i] || equal(item, b[i])));
}

/** Bit for bit, so 0 and -0 differ. */
export function equalPositions(a: Position, b: Position): boolean {
  return a === b || (a.length === b.length && a.every((value, i) => Object.is(value, b[i])));
}

function equalPaths(a: Path, b: Path): boolean {
  return equalLists(a.points, b.points, equalPositions) && equalLists(a.arcs ?? [], b.arcs ?? [], Object.is);
}

/** Same type, layout, arcs and vertices, bit for bit. The fields that only spell the WKT are ignored. */
export function equalGeometries(a: Geometry | null, b: Geometry | null): boolean {
  if (!a || !b) return a === b;
  return (
    a.type === b.type &&
    a.layout === b.layout &&
    equalLists(a.parts, b.parts, (p, q) => p.kind === q.kind && equalLists(p.paths, q.paths, equalPaths))
  );
}
