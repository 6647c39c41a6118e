import type { GeometryType } from '@metes/geometry';

/** By the code that WKB and FlatGeobuf share. The last three are surfaces made of polygons, and the triangle. */
export const GEOMETRY_TYPES: readonly (GeometryType | undefined)[] = [
  undefined,
  'POINT',
  'LINESTRING',
  'POLYGON',
  'MULTIPOINT',
  'MULTILINESTRING',
  'MULTIPOLYGON',
  'GEOMETRYCOLLECTION',
  'CIRCULARSTRING',
  'COMPOUNDCURVE',
  'CURVEPOLYGON',
  'MULTICURVE',
  'MULTISURFACE',
  undefined,
  undefined,
  'MULTIPOLYGON',
  'MULTIPOLYGON',
  'POLYGON',
];
