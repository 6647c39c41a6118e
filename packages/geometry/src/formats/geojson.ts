import { type Refusal, refuse } from '@metes/refusals';
import type { Geometry, GeometryType, Position } from '../core/geometry.ts';
import { segmentize } from '../core/segmentize.ts';
import { hasZ } from '../core/type-name.ts';
import { withLayout } from '../core/vertices.ts';
import { assemble, checkDepth, Malformed, notFinite, refusingMalformed } from './assemble.ts';
import { CHILD_TYPES, type Tree, toTree } from './tree.ts';

export type GeoJsonGeometry =
  | { type: 'Point'; coordinates: number[] }
  | { type: 'MultiPoint' | 'LineString'; coordinates: number[][] }
  | { type: 'MultiLineString' | 'Polygon'; coordinates: number[][][] }
  | { type: 'MultiPolygon'; coordinates: number[][][][] }
  | { type: 'GeometryCollection'; geometries: GeoJsonGeometry[] };

const NAMES: Partial<Record<GeometryType, GeoJsonGeometry['type']>> = {
  POINT: 'Point',
  LINESTRING: 'LineString',
  POLYGON: 'Polygon',
  MULTIPOINT: 'MultiPoint',
  MULTILINESTRING: 'MultiLineString',
  MULTIPOLYGON: 'MultiPolygon',
  GEOMETRYCOLLECTION: 'GeometryCollection',
};

function list(value: unknown, what: string): unknown[] {
  if (Array.isArray(value)) return value;
  throw new Malformed(refuse('malformed_geometry.geojson_arrays', { what }));
}

class GeoJsonReader {
  /** Ordinates per position, once one was read. */
  size: number | undefined;

  geometry(value: unknown, depth: number): Tree {
    checkDepth(depth);
    const { type: name, coordinates, geometries } = (value ?? {}) as Record<string, unknown>;
    const type = (typeof name === 'string' ? name.toUpperCase() : '') as GeometryType;
    if (!NAMES[type]) {
      throw new Malformed(refuse('malformed_geometry.geojson_type', { types: Object.values(NAMES).join(', ') }));
    }
    if (type !== 'GEOMETRYCOLLECTION') return this.coordinates(type, coordinates);
    return { type, children: list(geometries, 'geometries').map((member) => this.geometry(member, depth + 1)) };
  }

  private coordinates(type: GeometryType, value: unknown): Tree {
    const items = list(value, 'coordinates');
    const childType = CHILD_TYPES[type]?.[0];
    if (childType) return { type, children: items.map((item) => this.coordinates(childType, item)) };
    if (type === 'POINT') return { type, points: items.length ? [this.position(items)] : [] };
    return { type, points: items.map((item) => this.position(list(item, 'coordinates'))) };
  }

  private position(values: unknown[]): Position {
    for (const value of values) {
      if (Array.isArray(value)) throw new Malformed(refuse('malformed_geometry.geojson_depth'));
      if (!Number.isFinite(value)) throw notFinite();
    }
    this.size ??= values.length;
    if (values.length !== this.size || this.size < 2 || this.size > 4) {
      throw new Malformed(refuse('malformed_geometry.geojson_ordinates'));
    }
    return values.slice() as unknown as Position;
  }
}

/** A third ordinate is Z, and a fourth M. */
export function fromGeoJson(value: unknown): Geometry | Refusal {
  return refusingMalformed(() => {
    const reader = new GeoJsonReader();
    const tree = reader.geometry(value, 1);
    return assemble(tree, (['XY', 'XYZ', 'XYZM'] as const)[(reader.size ?? 2) - 2], false);
  });
}

function coordinatesOf({ type, points, children = [] }: Tree): unknown {
  if (type === 'POINT') return points?.[0] ?? [];
  return points ?? children.map(coordinatesOf);
}

function treeToGeoJson(tree: Tree): GeoJsonGeometry {
  if (tree.type === 'GEOMETRYCOLLECTION') {
    return { type: 'GeometryCollection', geometries: tree.children?.map(treeToGeoJson) ?? [] };
  }
  return { type: NAMES[tree.type], coordinates: coordinatesOf(tree) } as GeoJsonGeometry;
}

/** GeoJSON has neither arcs nor M. The result shares its positions with `geometry`, so do not change them. */
export function toGeoJson(geometry: Geometry): GeoJsonGeometry {
  return treeToGeoJson(toTree(withLayout(segmentize(geometry), hasZ(geometry.layout) ? 'XYZ' : 'XY')));
}
