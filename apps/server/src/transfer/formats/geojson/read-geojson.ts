import { forEachVertex, fromGeoJson, type Geometry, withLayout } from '@metes/geometry';
import { isRefusal, type Refusal } from '@metes/refusals';
import { problem } from '../../../base/problem.ts';
import { shapeOrFault } from '../../infer/bad-shapes.ts';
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
/** Members of a feature that say nothing of their own. */
const DERIVED_MEMBERS = /^(bbox|links|geometry_name|conformsTo|coordRefSys|featureType)$/;

function readCell(json: JsonCursor): Cell {
  const text = json.raw();
  if (NUMBER.test(text)) return { kind: 'number', text };
  // Python and GDAL write these, though JSON has no such numbers.
  if (/^(NaN|-?Infinity)$/.test(text)) return Number(text);
  const value = json.parse(text);
  return typeof value === 'object' && value !== null ? { kind: 'json', text } : (value as Cell);
}

/** Python writes an unknown ordinate so. */
function withNullForNaN(shape: string): string {
  return /NaN|Infinity/.test(shape) ? shape.replace(/([,[]\s*)(?:NaN|-?Infinity)\b/g, '$1null') : shape;
}

/** ArcGIS writes a fourth ordinate of null for a line that has no measures. */
function withoutEmptyMeasures(geometry: Geometry): Geometry {
  if (geometry.layout !== 'XYZM') return geometry;
  let hasMeasures = false;
  forEachVertex(geometry, (position) => (hasMeasures ||= !Number.isNaN(position[3])));
  return hasMeasures ? geometry : withLayout(geometry, 'XYZ');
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
        const skipped: string[] = [];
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
          else if (!/^(null|\[\s*\])$/.test(json.raw()) && !DERIVED_MEMBERS.test(name)) skipped.push(name);
        }
        if (isCollection) return;
        const type = others.get('type');
        const id = others.get('id') as Cell;
        if (type === undefined && skipped.includes('attributes')) throw problem('unknown_format.esri_json');
        const isBare = others.has('coordinates') || others.has('geometries');
        if (!isBare && !others.has('geometry') && String(type).toLowerCase() !== 'feature') {
          const found = typeof type === 'string' ? `a ${quoted(type)}` : 'an object without a type';
          throw damaged(`The JSON is not GeoJSON: it holds ${found} where a feature should be.`);
        }
        if (id !== undefined) cells[list.placeOf({ name: 'id', isKey: true }, '\0id')] = id;
        const shape = isBare ? Object.fromEntries(others) : others.get('geometry');
        const where = `Feature ${++place}`;
        if (skipped.includes('place')) {
          const rest = shape ? 'its "geometry" is read' : 'it has no geometry';
          warnings.add('place_skipped', `${where} has a "place" as in JSON-FG, which Metes does not read, so ${rest}.`);
        }
        const foreign = skipped.find((name) => name !== 'place');
        if (foreign !== undefined)
          warnings.add('value_skipped', `${where}: ${quoted(foreign)} is left out, as it is not among the properties.`);
        const read = (): Geometry | null => (shape ? withoutEmptyMeasures(accepted(readGeometry(shape), where)) : null);
        yield { place, ...shapeOrFault(where, warnings, read), cells };
      }

      while (json.peek() !== '') {
        yield* readValue();
        json.skip(',');
      }
    },
  };
  return dataset;
}
