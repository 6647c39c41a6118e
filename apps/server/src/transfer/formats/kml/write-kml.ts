import { type Geometry, isMultiType, type Part, type Path } from '@metes/geometry';
import type { FieldType } from '@metes/model';
import { chunksOf } from '../../io/bytes.ts';
import { type ExportedFeature, linear, type Output, type Sink, startFile } from '../../io/sink.ts';

const TYPES: Partial<Record<FieldType, string>> = { integer: 'int', real: 'double', boolean: 'bool' };
const NOT_IN_XML = /[^\t\n\r -\ufffd\u{10000}-\u{10ffff}]/gu;

function coordinates({ points }: Path): string {
  return `<coordinates>${points.map((position) => position.filter(Number.isFinite).join()).join(' ')}</coordinates>`;
}

function part({ kind, paths }: Part): string {
  if (kind !== 'polygon')
    return kind === 'point'
      ? `<Point>${coordinates(paths[0])}</Point>`
      : `<LineString>${coordinates(paths[0])}</LineString>`;
  const rings = paths.map((path, at) => {
    const side = at === 0 ? 'outerBoundaryIs' : 'innerBoundaryIs';
    return `<${side}><LinearRing>${coordinates(path)}</LinearRing></${side}>`;
  });
  return `<Polygon>${rings.join('')}</Polygon>`;
}

function shape({ type, parts }: Geometry): string {
  const written = parts.map(part).join('');
  return isMultiType(type) ? `<MultiGeometry>${written}</MultiGeometry>` : written;
}

/** The placemarks are written first, as the schema above them depends on their values. */
export function kmlSink(output: Output): Sink {
  const { path, id, name, fields, warnings } = output;
  const escaped = (value: unknown, field?: string): string => {
    const text = String(value).replace(NOT_IN_XML, '');
    if (text !== String(value))
      warnings.add(
        'characters_lost',
        `XML cannot hold control characters, so they are left out${field ? ` of "${field}"` : ''}.`,
        { field },
      );
    return text.replace(/[<>&"\r]/g, (sign) => `&#${sign.charCodeAt(0)};`);
  };
  const names = fields.map((field) => escaped(field.name));
  const types = fields.map(({ type }) => TYPES[type] ?? 'string');
  const label = fields.findIndex((field) => field.name.toLowerCase() === 'name');
  const appendBody = startFile(`${path}.body`);
  const placemark = ({ geometry, values }: ExportedFeature): string => {
    const data = values.map((value, at) => {
      if (types[at] === 'int' && Math.abs(Number(value)) >= 2 ** 31) {
        types[at] = 'string';
        warnings.add(
          'types_lost',
          `KML has no type for integers as large as those of "${fields[at].name}", so they are written as text.`,
          { field: fields[at].name },
        );
      }
      return value === null
        ? ''
        : `<SimpleData name="${names[at]}">${escaped(typeof value === 'boolean' ? Number(value) : value, fields[at].name)}</SimpleData>`;
    });
    const title = values[label] == null ? '' : `<name>${escaped(values[label], fields[label].name)}</name>`;
    const extended = `<ExtendedData><SchemaData schemaUrl="#fields">${data.join('')}</SchemaData></ExtendedData>`;
    return `<Placemark>${title}${extended}${geometry ? shape(linear(geometry, output)) : ''}</Placemark>\n`;
  };
  return {
    write: (features) => appendBody(features.map(placemark).join('')),
    finish(): void {
      const schema = names.map((field, at) => `<SimpleField name="${field}" type="${types[at]}"/>`).join('');
      const append = startFile(
        path,
        '<?xml version="1.0" encoding="UTF-8"?>\n<kml xmlns="http://www.opengis.net/kml/2.2"><Document>\n',
      );
      append(`<Schema name="${id}" id="fields">${schema}</Schema>\n<Folder><name>${escaped(name)}</name>\n`);
      for (const chunk of chunksOf(`${path}.body`)) append(chunk);
      append('</Folder></Document></kml>\n');
    },
  };
}
