import { type Refusal, refuse } from '@metes/refusals';
import type { Geometry, GeometryType, Position } from '../core/geometry.ts';
import { segmentize } from '../core/segmentize.ts';
import { hasZ } from '../core/type-name.ts';
import { mapPositions, withLayout } from '../core/vertices.ts';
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
  isUneven = false;
  private readonly lenient: boolean;

  constructor(lenient: boolean) {
    this.lenient = lenient;
  }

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
    for (const [at, value] of values.entries()) {
      if (Array.isArray(value)) throw new Malformed(refuse('malformed_geometry.geojson_depth'));
      const isUnknown = at >= 2 && (value === null || Number.isNaN(value));
      if (!Number.isFinite(value) && !isUnknown) throw notFinite();
    }
    const isUneven = this.size !== undefined && values.length !== this.size;
    if ((isUneven && !this.lenient) || values.length < 2 || values.length > 4) {
      throw new Malformed(refuse('malformed_geometry.geojson_ordinates'));
    }
    this.isUneven ||= isUneven;
    this.size = Math.max(this.size ?? 0, values.length);
    return values.map((value) => value ?? Number.NaN) as unknown as Position;
  }
}

/** A third ordinate is Z, and a fourth M. Either is unknown if it is null or, with `lenient`, if only others have it. */
export function fromGeoJson(value: unknown, { lenient = false } = {}): Geometry | Refusal {
  return refusingMalformed(() => {
    const reader = new GeoJsonReader(lenient);
    const tree = reader.geometry(value, 1);
    const size = reader.size ?? 2;
    const geometry = assemble(tree, (['XY', 'XYZ', 'XYZM'] as const)[size - 2], false);
    if (!reader.isUneven) return geometry;
    return mapPositions(
      geometry,
      (position) => [...position, Number.NaN, Number.NaN].slice(0, size) as unknown as Position,
    );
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

/**
 * GeoJSON has neither arcs nor M. An unknown Z becomes null in JSON; with `standard` it is left out, as other programs
 * take only numbers. The result shares its positions with `geometry`, so do not change them.
 */
export function toGeoJson(geometry: Geometry, { standard = false } = {}): GeoJsonGeometry {
  const straight = withLayout(segmentize(geometry), hasZ(geometry.layout) ? 'XYZ' : 'XY');
  const known = (position: Position): Position => (Number.isNaN(position[2]) ? [position[0], position[1]] : position);
  return treeToGeoJson(toTree(standard && straight.layout === 'XYZ' ? mapPositions(straight, known) : straight));
}
