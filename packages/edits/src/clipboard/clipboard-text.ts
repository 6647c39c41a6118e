import { formatWkt, fromGeoJson, type Geometry, parseWkt, point } from '@metes/geometry';
import type { Field } from '@metes/model';
import {
  type Feature,
  formatValue,
  type Layer,
  parseExactJson,
  plainDecimal,
  propertyOf,
  typedText,
  type Value,
  WGS84,
} from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import type { Clipped, Clipping } from './clipping.ts';
import type { CoordinateColumns } from './coordinate-columns.ts';
import { findCoordinateColumns } from './coordinate-columns.ts';
import type { Delimiter } from './delimited-text.ts';
import { formatRows, parseRows } from './delimited-text.ts';
import { guardFormula, unguardFormula } from './formula-guard.ts';

/** The column that QGIS also reads and writes. */
const GEOMETRY_COLUMN = 'wkt_geom';
const GEOMETRY_COLUMNS = /^(wkt_geom|wkt|geom|geometry|the_geom)$/i;
const WKT_START =
  /(?:SRID=\d+;\s*)?(?:MULTI)?(?:POINT|LINESTRING|POLYGON|CURVE|SURFACE|CIRCULAR|COMPOUND|GEOMETRY)[A-Z ]*\s*(?:\(|EMPTY)/i;
const MOST_CHARACTERS = 100_000_000;

function cellText(field: Field, value: Value): string | null {
  if (value === null) return null;
  const text = field.type === 'json' ? typedText(field, value) : formatValue(value);
  return ['text', 'json'].includes(field.type) && typeof value !== 'number' ? guardFormula(text) : text;
}

/** As CSV or, with tabs, as QGIS and spreadsheets paste it. */
export function formatClipboard(layer: Layer, features: readonly Feature[], delimiter: Delimiter = ','): string {
  const header = [GEOMETRY_COLUMN, ...layer.fields.map(({ name }) => guardFormula(name))];
  const rows = features.map(({ geometry, properties }) => [
    geometry && formatWkt(geometry),
    ...layer.fields.map((field) => cellText(field, propertyOf(properties, field.name))),
  ]);
  return formatRows(
    [header, ...rows].map((row) => (layer.crs ? row : row.slice(1))),
    delimiter,
  );
}

function collect(
  items: readonly (Clipped | Refusal)[],
  where: string,
  source: Omit<Clipping, 'features'>,
): Clipping | Refusal {
  const at = items.findIndex(isRefusal);
  if (at >= 0)
    return refuse('malformed.clipboard_item', { where, place: at + 1, reason: (items[at] as Refusal).reason });
  return items.length > 0 ? { ...source, features: items as Clipped[] } : refuse('empty');
}

function clipped(geometry: Geometry | null | Refusal, properties: Clipped['properties']): Clipped | Refusal {
  return isRefusal(geometry) ? geometry : { geometry: geometry?.parts.length ? geometry : null, properties };
}

const readWkt = (text: string): Geometry | Refusal => parseWkt(text.trim().replace(/^SRID=\d+;/i, ''));

function crsInWkt(text: string): string | null {
  const srid = /SRID=(\d+);/i.exec(text)?.[1];
  return srid ? `EPSG:${srid}` : null;
}

function itemsOf(root: unknown): unknown[] {
  const { features } = Object(root);
  return Array.isArray(features) ? features : [root].flat();
}

/** It is read twice, as coordinates are doubles however many digits they have, and values keep all of theirs. */
function parseGeoJson(text: string): Clipping | Refusal {
  let root: unknown;
  try {
    root = JSON.parse(text);
  } catch {
    return refuse('malformed.clipboard_json');
  }
  const { crs } = Object(root);
  const items = itemsOf(root);
  const exact = itemsOf(parseExactJson(text));
  const read = (item: unknown, at: number): Clipped | Refusal => {
    const { type, geometry } = Object(item);
    return type === 'Feature'
      ? clipped(geometry ? fromGeoJson(geometry, { lenient: true }) : null, Object(Object(exact[at]).properties))
      : clipped(fromGeoJson(item, { lenient: true }), {});
  };
  const code = /EPSG\W+(\d+)$/i.exec(String(crs?.properties?.name))?.[1];
  return collect(items.map(read), 'Feature', { crs: `EPSG:${code ?? 4326}`, crsImplied: code === undefined });
}

/** A lone comma in a coordinate is its decimal mark. A row that lacks a height has an unknown one. */
function readPoint(
  row: readonly (string | null)[],
  names: readonly string[],
  { x, y, z }: CoordinateColumns,
): Geometry | null | Refusal {
  const columns = z === undefined ? [x, y] : [x, y, z];
  const texts = columns.map((column) => row[column]?.trim() ?? '');
  if (texts[0] === '' && texts[1] === '') return null;
  const ordinates = texts.map((text) => Number(plainDecimal(text.replace(',', '.')) ?? Number.NaN));
  const at = ordinates.findIndex((value, axis) => !Number.isFinite(value) && (axis < 2 || texts[axis] !== ''));
  if (at < 0) return point(ordinates as [number, number]);
  return refuse('malformed.clipboard_coordinate', {
    text: JSON.stringify(texts[at].slice(0, 60)),
    column: names[columns[at]],
  });
}

function parseTable(text: string, layer: Layer): Clipping | Refusal {
  const [firstLine] = text.replace(/"[^"]*"/g, '').split('\n', 1);
  const delimiter = (['\t', ';', ','] as const).find((each) => firstLine.includes(each)) ?? ',';
  const [header = [], ...rows] = parseRows(text, delimiter).filter((row) => row.some((cell) => cell?.trim()));
  const names = header.map((name) => unguardFormula(name?.trim() ?? ''));
  const column = names.findIndex((name) => GEOMETRY_COLUMNS.test(name));
  const takesPoints = /^(MULTI)?POINT|^GEOMETRY/.test(layer.geometryType ?? '');
  const axes = column < 0 && takesPoints ? findCoordinateColumns(names) : undefined;
  const isField = (name: string): boolean =>
    layer.fields.some((field) => field.name.toLowerCase() === name.toLowerCase());
  if (column < 0 && !axes && !names.some(isField)) {
    return refuse('malformed.clipboard', { layer: layer.name });
  }
  const isValue = (name: string, at: number): boolean =>
    at !== column && (isField(name) || ![axes?.x, axes?.y, axes?.z].includes(at));
  const read = (row: (string | null)[]): Clipped | Refusal => {
    const values = names.flatMap((name, at) =>
      isValue(name, at) ? [[name, row[at] ? unguardFormula(row[at]) : (row[at] ?? null)]] : [],
    );
    const wkt = row[column]?.trim();
    return clipped(axes ? readPoint(row, names, axes) : wkt ? readWkt(wkt) : null, Object.fromEntries(values));
  };
  const crs = axes?.isLonLat ? WGS84.code : crsInWkt(rows[0]?.[column] ?? '');
  return collect(rows.map(read), 'Row', { crs });
}

/** Reads GeoJSON, one or more geometries in WKT, or a table parted by commas, semicolons or tabs. */
export function parseClipboard(raw: string, layer: Layer): Clipping | Refusal {
  if (raw.length > MOST_CHARACTERS) return refuse('too_large.clipboard');
  const text = raw.trim();
  if (/^[{[]/.test(text)) return parseGeoJson(text);
  if (text.search(WKT_START) !== 0) return parseTable(raw.replace(/^\uFEFF?[\r\n]*/, ''), layer);
  // A geometry may be spread over lines, so a new one starts only where the brackets are closed.
  const texts = [''];
  let depth = 0;
  for (const line of text.split('\n')) {
    if (depth === 0 && /(\)|EMPTY)$/i.test(texts[texts.length - 1].slice(-8).trim()) && line.trim()) texts.push('');
    texts[texts.length - 1] += ` ${line.trim()}`.trimEnd();
    depth += line.split('(').length - line.split(')').length;
  }
  return collect(
    texts.map((wkt) => clipped(readWkt(wkt), {})),
    'Geometry',
    { crs: crsInWkt(text) },
  );
}
