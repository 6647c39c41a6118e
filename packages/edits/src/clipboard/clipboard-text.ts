import { formatWkt, fromGeoJson, type Geometry, parseWkt } from '@metes/geometry';
import { type Feature, formatValue, type Layer, propertyOf, type Value } from '@metes/model';
import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import { csvFormatRows, dsvFormat } from 'd3-dsv';
import type { Clipped, Clipping } from './clipping.ts';
import { guardFormula, unguardFormula } from './formula-guard.ts';

/** The column that QGIS also reads and writes. */
const GEOMETRY_COLUMN = 'wkt_geom';
const GEOMETRY_COLUMNS = /^(wkt_geom|wkt|geom|geometry|the_geom)$/i;
const WKT_START =
  /(?:SRID=\d+;\s*)?(?:MULTI)?(?:POINT|LINESTRING|POLYGON|CURVE|SURFACE|CIRCULAR|COMPOUND|GEOMETRY)[A-Z ]*\s*(?:\(|EMPTY)/i;
const MOST_CHARACTERS = 100_000_000;

export function formatClipboard(layer: Layer, features: readonly Feature[]): string {
  const row = (geometry: string, cells: string[]): string[] => (layer.crs ? [geometry, ...cells] : cells);
  const rows = features.map(({ geometry, properties }) =>
    row(
      geometry ? formatWkt(geometry) : '',
      layer.fields.map(({ name, type }) => {
        const text = formatValue(propertyOf(properties, name));
        return type === 'integer' || type === 'real' ? text : guardFormula(text);
      }),
    ),
  );
  return csvFormatRows([
    row(
      GEOMETRY_COLUMN,
      layer.fields.map(({ name }) => guardFormula(name)),
    ),
    ...rows,
  ]);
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

function parseGeoJson(text: string): Clipping | Refusal {
  let root: Value;
  try {
    root = JSON.parse(text);
  } catch {
    return refuse('malformed.clipboard_json');
  }
  const { features, crs } = Object(root);
  const items: unknown[] = Array.isArray(features) ? features : [root].flat();
  const read = (item: unknown): Clipped | Refusal => {
    const { type, geometry, properties } = Object(item);
    return type === 'Feature'
      ? clipped(geometry ? fromGeoJson(geometry) : null, Object(properties))
      : clipped(fromGeoJson(item), {});
  };
  const code = /EPSG\W+(\d+)$/i.exec(String(crs?.properties?.name))?.[1];
  return collect(items.map(read), 'Feature', { crs: `EPSG:${code ?? 4326}`, crsImplied: code === undefined });
}

function parseTable(text: string, layer: Layer): Clipping | Refusal {
  const [firstLine] = text.replace(/"[^"]*"/g, '').split('\n', 1);
  const delimiter = ['\t', ';', ','].find((each) => firstLine.includes(each)) ?? ',';
  const [header = [], ...rows] = dsvFormat(delimiter)
    .parseRows(text)
    .filter((row) => row.some((cell) => cell.trim() !== ''));
  const names = header.map((name) => unguardFormula(name.trim()));
  const column = names.findIndex((name) => GEOMETRY_COLUMNS.test(name));
  const isField = (name: string): boolean =>
    layer.fields.some((field) => field.name.toLowerCase() === name.toLowerCase());
  if (column < 0 && !names.some(isField)) {
    return refuse('malformed.clipboard', { layer: layer.name });
  }
  const read = (row: string[]): Clipped | Refusal => {
    const values = names.flatMap((name, at) =>
      at === column ? [] : [[name, row[at] ? unguardFormula(row[at]) : null]],
    );
    const wkt = row[column]?.trim();
    return clipped(wkt && wkt !== 'NULL' ? readWkt(wkt) : null, Object.fromEntries(values));
  };
  return collect(rows.map(read), 'Row', { crs: crsInWkt(rows[0]?.[column] ?? '') });
}

/** Reads GeoJSON, one or more geometries in WKT, or a table parted by commas, semicolons or tabs. */
export function parseClipboard(raw: string, layer: Layer): Clipping | Refusal {
  if (raw.length > MOST_CHARACTERS) return refuse('too_large.clipboard');
  const text = raw.trim();
  if (/^[{[]/.test(text)) return parseGeoJson(text);
  if (text.search(WKT_START) !== 0) return parseTable(text, layer);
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
