import { toGeoJson } from '@metes/geometry';
import type { Field } from '@metes/model';
import { type ExportedFeature, linear, numberText, type Output, type Sink, startFile } from '../../io/sink.ts';

function literal(value: ExportedFeature['values'][number], field: Field): string {
  if (value === null || field.type === 'json') return String(value);
  const isNumber = (field.type === 'integer' || field.type === 'real') && /\d/.test(String(value));
  return isNumber ? numberText(value, field) : JSON.stringify(value);
}

/** Another CRS than WGS 84 is named in a `crs` member, as GDAL and QGIS do it. */
export function geoJsonSink(output: Output): Sink {
  const { path, id, crs, fields, warnings } = output;
  const isStandard = !crs || crs.code === 'EPSG:4326';
  if (!isStandard)
    warnings.add('crs_not_standard', `The coordinates are in ${crs.code}. Web maps expect GeoJSON in EPSG:4326.`);
  const named = isStandard
    ? undefined
    : { type: 'name', properties: { name: `urn:ogc:def:crs:${crs.code.replace(':', '::')}` } };
  const append = startFile(
    path,
    JSON.stringify({ type: 'FeatureCollection', name: id, crs: named, features: [] }).slice(0, -2),
  );
  const names = fields.map(({ name }) => JSON.stringify(name));
  let count = 0;
  const feature = ({ id: key, geometry, values }: ExportedFeature): string => {
    const properties = values.map((value, at) => `${names[at]}:${literal(value, fields[at])}`);
    const shape = JSON.stringify(geometry && toGeoJson(linear(geometry, output), { standard: true }));
    return `${count++ > 0 ? ',' : ''}\n{"type":"Feature","id":${JSON.stringify(key)},"properties":{${properties}},"geometry":${shape}}`;
  };
  return { write: (features) => append(features.map(feature).join('')), finish: () => append('\n]}\n') };
}
