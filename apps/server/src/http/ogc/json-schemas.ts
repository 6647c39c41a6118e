import type { Field, FieldType } from '@metes/model';
import { sql } from 'kysely';
import type { Db } from '../../db/database.ts';
import { freeName } from '../../db/names.ts';
import type { StoredLayer } from '../../store/stored-layer.ts';
import { columnOf, tableOf } from '../../store/table-sql.ts';

const DIALECT = 'https://json-schema.org/draft/2020-12/schema';

/** QGIS reads a type only if it is one string, so none of them admits null. */
const VALUE_TYPES: Record<FieldType, object> = {
  text: { type: 'string' },
  integer: { type: 'integer', format: 'int64' },
  real: { type: 'number' },
  boolean: { type: 'boolean' },
  date: { type: 'string', format: 'date' },
  datetime: { type: 'string', format: 'date-time' },
  json: { type: 'object' },
};

/** GeoJSON has no arcs, so a curved type shows as its straight twin. */
const GEOMETRY_FORMATS: Record<string, string | undefined> = {
  GEOMETRY: 'any',
  CIRCULARSTRING: 'linestring',
  COMPOUNDCURVE: 'linestring',
  CURVEPOLYGON: 'polygon',
  MULTICURVE: 'multilinestring',
  MULTISURFACE: 'multipolygon',
};

function describeField(field: Field, at: number): [string, object] {
  const { name, type, min: minimum, max: maximum, length: maxLength, values, readOnly } = field;
  const rules = { minimum, maximum, maxLength, enum: values, default: field.default, readOnly };
  return [name, { ...VALUE_TYPES[type], ...rules, 'x-ogc-propertySeq': at + 1 }];
}

/** The fields and the geometry side by side, as part 5 of the standard has them. */
export function logicalSchema({ name, fields, geometryType, mapping }: StoredLayer, url: string): object {
  const properties = fields.map(describeField);
  if (geometryType && mapping.geometry) {
    const [type] = geometryType.split(' ');
    const format = `geometry-${GEOMETRY_FORMATS[type] ?? type.toLowerCase()}`;
    const column = freeName(mapping.geometry.name, new Set(fields.map((field) => field.name)));
    properties.push([column, { 'x-ogc-role': 'primary-geometry', format }]);
  }
  const required = fields.filter((field) => field.required && !field.generatedDefault && field.default === undefined);
  return {
    $schema: DIALECT,
    $id: url,
    title: name,
    type: 'object',
    required: required.map((field) => field.name),
    properties: Object.fromEntries(properties),
  };
}

/** GDAL cuts an "integer" to 32 bits, so a field that holds more is described by a type that keeps its values. */
async function widenIntegers(db: Db, layer: StoredLayer): Promise<Field[]> {
  const integers = layer.fields.filter(({ type }) => type === 'integer');
  if (integers.length === 0) return [...layer.fields];
  const sizes = integers.map(({ name }) => sql`max(abs(${columnOf(layer, name)}::float8))`);
  const { rows } = await sql<{
    sizes: (number | null)[];
  }>`select array[${sql.join(sizes)}] as sizes from ${tableOf(layer)} t`.execute(db);
  return layer.fields.map((field) => {
    const size = rows[0].sizes[integers.indexOf(field)] ?? 0;
    return size < 2 ** 31 ? field : { ...field, type: Number.isSafeInteger(size) ? 'real' : 'text' };
  });
}

/** A whole GeoJSON feature, which is what GDAL expects. */
export async function featureSchema(db: Db, layer: StoredLayer, url: string): Promise<object> {
  const fields = await widenIntegers(db, layer);
  return {
    $schema: DIALECT,
    $id: url,
    title: layer.name,
    type: 'object',
    required: ['type', 'geometry', 'properties'],
    properties: {
      type: { type: 'string', enum: ['Feature'] },
      geometry: { type: ['object', 'null'] },
      properties: { type: 'object', properties: Object.fromEntries(fields.map(describeField)) },
    },
  };
}
