/** x and y, then the ordinates that the geometry's layout names, in that order. A Z or M that is unknown is NaN. */
export type Position = readonly [x: number, y: number, ...rest: number[]];

export type Layout = 'XY' | 'XYZ' | 'XYM' | 'XYZM';

export type Box = readonly [minX: number, minY: number, maxX: number, maxY: number];

export type Kind = 'point' | 'line' | 'polygon';

export type GeometryType =
  | 'POINT'
  | 'LINESTRING'
  | 'POLYGON'
  | 'MULTIPOINT'
  | 'MULTILINESTRING'
  | 'MULTIPOLYGON'
  | 'CIRCULARSTRING'
  | 'COMPOUNDCURVE'
  | 'CURVEPOLYGON'
  | 'MULTICURVE'
  | 'MULTISURFACE'
  | 'GEOMETRYCOLLECTION';

/** A run of vertices: a lone point, a line, or a ring (whose last vertex repeats its first). */
export interface Path {
  readonly points: readonly Position[];
  /** Ascending indices of arc middles: `i` means one circular arc through vertices i - 1, i and i + 1. */
  readonly arcs?: readonly number[];
  /**
   * Spelling only. Present when the path is written as a COMPOUNDCURVE even if it need not be; lists the vertices
   * where two sections of the same sort meet.
   */
  readonly joints?: readonly number[];
}

/** A point or a line has one path. A polygon has its shell, then its holes. */
export interface Part {
  readonly kind: Kind;
  readonly paths: readonly Path[];
  /** Spelling only: a polygon without arcs that is written as a CURVEPOLYGON inside a MULTISURFACE. */
  readonly curved?: true;
}

/** Spelling only: how a collection groups its parts, in order. A nested collection has `members` of its own. */
export interface Member {
  readonly type: GeometryType;
  readonly partCount: number;
  readonly members?: readonly Member[];
}

/**
 * Every geometry type has this one shape, so an operation walks parts, paths and vertices once instead of once per
 * type. Geometries are immutable: an operation shares whatever it leaves alone, which keeps untouched vertices
 * bit-identical. An empty geometry has no parts.
 */
export interface Geometry {
  readonly type: GeometryType;
  readonly layout: Layout;
  readonly parts: readonly Part[];
  /** Ignored when the counts no longer add up to `parts`; each part is then a member of its own. */
  readonly members?: readonly Member[];
}
