import { fromGeoJson, type Geometry } from '@metes/geometry';
import { isRefusal, type Refusal } from '@metes/refusals';
import {
  type Cell,
  ColumnList,
  type Dataset,
  IMPLIED_WGS84,
  type SourceCrs,
  type SourceFeature,
} from '../../infer/dataset.ts';
import { accepted, damaged, type Input } from '../../io/input.ts';
import { JsonCursor } from '../../io/json-cursor.ts';
import { encodingOf, textChunks } from '../../io/text.ts';
import { quoted } from '../../io/warnings.ts';

const NUMBER = /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/i;

function readCell(json: JsonCursor): Cell {
  const text = json.raw();
  if (NUMBER.test(text)) return { kind: 'number', text };
  // Python and GDAL write these, though JSON has no such numbers.
  if (/^(NaN|-?Infinity)$/.test(text)) return Number(text);
  const value = json.parse(text);
  return typeof value === 'object' && value !== null ? { kind: 'json', text } : (value as Cell);
}

/** Python writes an unknown height so. */
function withNullForNaN(shape: string): string {
  return shape.includes('NaN') ? shape.replace(/(,\s*)NaN\b/g, '$1null') : shape;
}

/** Scripts that build GeoJSON from a table often leave its coordinates in quotes. */
function readGeometry(shape: unknown): Geometry | Refusal {
  const geometry = fromGeoJson(shape, { lenient: true });
  if (!isRefusal(geometry)) return geometry;
  const unquoted = (_: string, value: unknown): unknown =>
    typeof value === 'string' && NUMBER.test(value) ? Number(value) : value;
  return fromGeoJson(JSON.parse(JSON.stringify(shape), unquoted), { lenient: true });
}

/** The `crs` member of the 2008 edition, which GDAL and QGIS still write. */
function crsOf(member: unknown): SourceCrs | undefined {
  if (member === null) return IMPLIED_WGS84;
  const { name = '', href = '', code } = Object(Object(member).properties);
  const text = code ? `EPSG:${code}` : `${name}${href}`;
  if (/CRS:?84h?$/i.test(text)) return IMPLIED_WGS84;
  const [, authority, number] = /(EPSG|ESRI)[:/](?:[\d.]*[:/])?(\d{1,9})\b/i.exec(text) ?? [];
  return authority ? { code: `${authority}:${number}` } : undefined;
}

/** A collection, one feature, a bare geometry, a list of those, or a sequence of them. */
export function openGeoJson(input: Input): Dataset {
  const encoding = encodingOf(input);
  const list = new ColumnList();
  const dataset: Dataset = {
    name: input.name,
    format: 'GeoJSON',
    unit: 'Feature',
    columns: list.columns,
    crs: IMPLIED_WGS84,
    encoding,
    *read(warnings): Generator<SourceFeature> {
      const json = new JsonCursor(textChunks(input.path, encoding, warnings), input.limits);
      let place = 0;

      function* readValue(): Generator<SourceFeature> {
        if (json.peek() === '[') {
          for (const _ of json.items()) yield* readValue();
          return;
        }
        const cells: Cell[] = [];
        const others = new Map<string, unknown>();
        let isCollection = false;
        for (const name of json.members()) {
          if (name === 'features') {
            isCollection = true;
            for (const _ of json.items()) yield* readValue();
          } else if (
            name === 'properties' &&
            json.peek() === '{' &&
            !isCollection &&
            others.get('type') !== 'FeatureCollection'
          ) {
            for (const field of json.members()) cells[list.placeOf({ name: field })] = readCell(json);
          } else if (name === 'id') others.set(name, readCell(json));
          else if (name === 'crs') dataset.crs = crsOf(json.parse(json.raw()));
          else if (/^(type|geometry|coordinates|geometries)$/.test(name))
            others.set(name, json.parse(withNullForNaN(json.raw())));
          else json.raw();
        }
        if (isCollection) return;
        const type = others.get('type');
        const id = others.get('id') as Cell;
        const isBare = others.has('coordinates') || others.has('geometries');
        if (!isBare && !others.has('geometry') && String(type).toLowerCase() !== 'feature') {
          const found = typeof type === 'string' ? `a ${quoted(type)}` : 'an object without a type';
          throw damaged(`The JSON is not GeoJSON: it holds ${found} where a feature should be.`);
        }
        if (id !== undefined) cells[list.placeOf({ name: 'id', isKey: true }, '\0id')] = id;
        const shape = isBare ? Object.fromEntries(others) : others.get('geometry');
        place++;
        yield { place, geometry: shape ? accepted(readGeometry(shape), `Feature ${place}`) : null, cells };
      }

      while (json.peek() !== '') {
        yield* readValue();
        json.skip(',');
      }
    },
  };
  return dataset;
}
