import { hasM, isCurvedType, kindOf, parseTypeName } from '@metes/geometry';
import type { Field, FieldType, Layer } from '@metes/model';
import { fieldsWithKey } from '@metes/model';
import { isRefusal } from '@metes/refusals';
import type { TransferWarning } from './transfer.ts';

export const EXPORT_FORMAT_IDS = ['gpkg', 'geojson', 'shp', 'fgb', 'csv', 'kml'] as const;
export type ExportFormat = (typeof EXPORT_FORMAT_IDS)[number];

/** The header of an export that lists its warnings, as JSON. */
export const WARNINGS_HEADER = 'metes-warnings';

interface FormatTraits {
  readonly name: string;
  readonly extension: string;
  readonly mediaType: string;
  readonly lacksArcs?: boolean;
  readonly lacksM?: boolean;
  /** The field types that it writes as text. */
  readonly asText?: readonly FieldType[];
  /** The special values that it has no way to hold: NaN, infinity, or a date outside the years 1 to 9999. */
  readonly lacksSpecial?: readonly FieldType[];
}

export const EXPORT_FORMATS: Record<ExportFormat, FormatTraits> = {
  gpkg: {
    name: 'GeoPackage',
    extension: 'gpkg',
    mediaType: 'application/geopackage+sqlite3',
    lacksSpecial: ['real', 'date', 'datetime'],
  },
  geojson: { name: 'GeoJSON', extension: 'geojson', mediaType: 'application/geo+json', lacksArcs: true, lacksM: true },
  shp: {
    name: 'Shapefile',
    extension: 'zip',
    mediaType: 'application/zip',
    lacksArcs: true,
    asText: ['datetime', 'json'],
    lacksSpecial: ['real', 'date'],
  },
  fgb: {
    name: 'FlatGeobuf',
    extension: 'fgb',
    mediaType: 'application/vnd.flatgeobuf',
    lacksSpecial: ['date', 'datetime'],
  },
  csv: { name: 'CSV', extension: 'csv', mediaType: 'text/csv; charset=utf-8', asText: ['json'] },
  kml: {
    name: 'KML',
    extension: 'kml',
    mediaType: 'application/vnd.google-earth.kml+xml',
    lacksArcs: true,
    lacksM: true,
    asText: ['date', 'datetime', 'json'],
  },
};

const DBF_NAME_BYTES = 10;

function utf8Length(text: string): number {
  return encodeURIComponent(text).replace(/%../g, '_').length;
}

/** Names that differ in more than letter case, from each other and from `taken`, and are at most `bytes` long. */
export function distinctNames(names: readonly string[], taken: readonly string[] = [], bytes = Infinity): string[] {
  const used = new Set(taken.map((name) => name.toLowerCase()));
  return names.map((name) => {
    for (let number = 1; ; number++) {
      const characters = [...name];
      const suffix = number === 1 ? '' : `_${number}`;
      while (utf8Length(characters.join('') + suffix) > bytes) characters.pop();
      const candidate = characters.join('') + suffix;
      if (used.has(candidate.toLowerCase())) continue;
      used.add(candidate.toLowerCase());
      return candidate;
    }
  });
}

type Exported = Pick<Layer, 'geometryType' | 'fields' | 'attached' | 'keyName' | 'keyType'>;

/** The key of an attached table is a column like any other, unless the format has it under that very name anyway. */
export function exportedFields(layer: Exported, format: ExportFormat): readonly Field[] {
  const ownName = format === 'geojson' ? 'id' : format === 'gpkg' && layer.keyType === 'integer' ? 'fid' : undefined;
  return layer.attached && layer.keyName !== ownName ? fieldsWithKey(layer) : layer.fields;
}

/** The names that the fields have in the file. */
export function exportedNames(format: ExportFormat, fields: Layer['fields']): string[] {
  const names = fields.map(({ name }) => name);
  if (format === 'shp') return distinctNames(names, [], DBF_NAME_BYTES);
  return format === 'gpkg' ? distinctNames(names) : names;
}

function listed(items: readonly string[]): string {
  return items.slice(0, 8).join(', ') + (items.length > 8 ? ` and ${items.length - 8} more` : '');
}

/** What the format cannot hold, as far as the layer's definition tells. */
export function exportLosses(layer: Exported, format: ExportFormat): TransferWarning[] {
  const { name, lacksArcs, lacksM, asText = [] } = EXPORT_FORMATS[format];
  const losses: TransferWarning[] = [];
  const add = (code: string, detail: string): number => losses.push({ code, detail });
  const typeName = parseTypeName(layer.geometryType ?? '');
  if (!isRefusal(typeName)) {
    const { type, layout } = typeName;
    if (lacksArcs && kindOf(type) && isCurvedType(type))
      add('arcs_lost', `${name} has no arcs, so they become short straight segments.`);
    if (lacksM && hasM(layout)) add('m_lost', `${name} has no M values, so they are left out.`);
    if (format === 'shp' && !kindOf(type))
      add('split_by_kind', 'A Shapefile holds one kind of geometry, so the zip has one for each.');
    if (format === 'csv') add('crs_lost', 'CSV does not record the CRS, so whoever reads the file has to be told it.');
  }
  const fields = exportedFields(layer, format);
  if (format === 'shp' && fields.length > 255)
    add('many_fields', `Many programs read only 255 fields of a Shapefile, and this one has ${fields.length}.`);
  const names = exportedNames(format, fields);
  const renamed = fields.flatMap((field, at) =>
    field.name === names[at] ? [] : `"${field.name}" becomes "${names[at]}"`,
  );
  const rule = format === 'shp' ? 'have at most 10 bytes' : 'ignore letter case';
  if (renamed.length > 0) add('fields_renamed', `Field names in a ${name} ${rule}: ${listed(renamed)}.`);
  const retyped = layer.fields.filter(({ type }) => asText.includes(type)).map((field) => `"${field.name}"`);
  if (retyped.length > 0)
    add('types_lost', `${name} has no type for ${listed(retyped)}, so the values are written as text.`);
  return losses;
}

/** Without its extension: the layer's id, or its name where that is in a script which an id cannot hold. */
export function exportedFileName({ id, name }: Pick<Layer, 'id' | 'name'>): string {
  const isForeign = /(?!\p{Script=Latin})\p{L}/u.test(name);
  const letters = [...name.replace(/[^\p{L}\p{M}\p{N}_()-]+/gu, ' ').trim()];
  return isForeign ? letters.slice(0, 60).join('').trim() : id;
}
