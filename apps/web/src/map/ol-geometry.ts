import type { Geometry, Part } from '@metes/geometry';
import type OlGeometry from 'ol/geom/Geometry.js';
import GeometryCollection from 'ol/geom/GeometryCollection.js';
import MultiLineString from 'ol/geom/MultiLineString.js';
import MultiPoint from 'ol/geom/MultiPoint.js';
import MultiPolygon from 'ol/geom/MultiPolygon.js';
import Polygon from 'ol/geom/Polygon.js';

function ofOneKind(parts: readonly Part[]): OlGeometry {
  const flat: number[] = [];
  const ends = parts.map(({ paths }) =>
    paths.map(({ points }) => {
      for (const position of points) flat.push(position[0], position[1]);
      return flat.length;
    }),
  );
  if (parts[0].kind === 'point') return new MultiPoint(flat, 'XY');
  if (parts[0].kind === 'line') return new MultiLineString(flat, 'XY', ends.flat());
  return parts.length === 1 ? new Polygon(flat, 'XY', ends[0]) : new MultiPolygon(flat, 'XY', ends);
}

/** For drawing only: Z and M are dropped, and arcs must have been segmentized. */
export function toOlGeometry({ parts }: Geometry): OlGeometry {
  const oneKind = parts.length > 0 && parts.every(({ kind }) => kind === parts[0].kind);
  return oneKind ? ofOneKind(parts) : new GeometryCollection(parts.map((part) => ofOneKind([part])));
}
