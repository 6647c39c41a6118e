import type { GeometryFormat, WireFeature, WireGeometry } from '@metes/api/features';
import { formatWkt, fromGeoJson, type Geometry, parseWkt, toGeoJson } from '@metes/geometry';
import type { Feature } from '@metes/model';
import type { Refusal } from '@metes/refusals';

export function readGeometry(geometry: WireGeometry): Geometry | null | Refusal {
  if (geometry === null) return null;
  return typeof geometry === 'string' ? parseWkt(geometry) : fromGeoJson(geometry);
}

export function writeGeometry(geometry: Geometry | null, format: GeometryFormat): WireGeometry {
  return geometry && (format === 'wkt' ? formatWkt(geometry) : toGeoJson(geometry));
}

export function writeFeature({ id, version, geometry, properties }: Feature, format: GeometryFormat): WireFeature {
  return { type: 'Feature', id, version: version ?? 0, geometry: writeGeometry(geometry, format), properties };
}
