import { fromTree, type Layout, layoutOf, type Position, type Tree, WKB_TYPES } from '@metes/geometry';
import type { FieldType } from '@metes/model';
import { ByteBuffer } from 'flatbuffers';
import { ColumnType } from 'flatgeobuf/lib/mjs/flat-geobuf/column-type.js';
import { Feature } from 'flatgeobuf/lib/mjs/flat-geobuf/feature.js';
import type { Geometry as Shape } from 'flatgeobuf/lib/mjs/flat-geobuf/geometry.js';
import { Header } from 'flatgeobuf/lib/mjs/flat-geobuf/header.js';
import { calcTreeSize } from 'flatgeobuf/lib/mjs/packedrtree.js';
import { MAX_NESTING } from '../../../base/exact-json.ts';
import { MAX_FIELDS } from '../../../base/limits.ts';
import { assertVertexCount } from '../../../base/vertex-limit.ts';
import { shapeOrFault } from '../../infer/bad-shapes.ts';
import {
  type Cell,
  type Dataset,
  positionOf,
  type SourceCrs,
  type SourceFeature,
  shortestFloat,
  tooManyFields,
} from '../../infer/dataset.ts';
import { ByteReader } from '../../io/bytes.ts';
import { accepted, assertFeatureSize, damaged, type Input } from '../../io/input.ts';

const wide = (value: bigint): Cell => ({ kind: 'number', text: String(value) });

/** The size is null where the value starts with its length. Dates and times share a type, so their values decide. */
const COLUMN_TYPES: Record<
  ColumnType,
  [type: FieldType | undefined, size: number | null, read: (bytes: Buffer) => Cell]
> = {
  [ColumnType.Byte]: ['integer', 1, (bytes) => bytes.readInt8()],
  [ColumnType.UByte]: ['integer', 1, (bytes) => bytes[0]],
  [ColumnType.Bool]: ['boolean', 1, (bytes) => bytes[0] !== 0],
  [ColumnType.Short]: ['integer', 2, (bytes) => bytes.readInt16LE()],
  [ColumnType.UShort]: ['integer', 2, (bytes) => bytes.readUInt16LE()],
  [ColumnType.Int]: ['integer', 4, (bytes) => bytes.readInt32LE()],
  [ColumnType.UInt]: ['integer', 4, (bytes) => bytes.readUInt32LE()],
  [ColumnType.Long]: ['integer', 8, (bytes) => wide(bytes.readBigInt64LE())],
  [ColumnType.ULong]: [undefined, 8, (bytes) => wide(bytes.readBigUInt64LE())],
  [ColumnType.Float]: ['real', 4, (bytes) => shortestFloat(bytes.readFloatLE())],
  [ColumnType.Double]: ['real', 8, (bytes) => bytes.readDoubleLE()],
  [ColumnType.String]: ['text', null, (bytes) => bytes.toString()],
  [ColumnType.Json]: ['json', null, (bytes) => ({ kind: 'json', text: bytes.toString() })],
  // GDAL writes a date as midnight without a zone.
  [ColumnType.DateTime]: [undefined, null, (bytes) => bytes.toString().replace(/T00:00:00$/, '') || null],
  [ColumnType.Binary]: ['text', null, (bytes) => bytes.toString('hex')],
};

function readCells(feature: Feature, types: readonly ColumnType[]): Cell[] {
  const bytes = Buffer.from(feature.propertiesArray() ?? []);
  const cells: Cell[] = [];
  for (let at = 0; at + 2 < bytes.length; ) {
    const column = bytes.readUInt16LE(at);
    if (column >= types.length) throw new RangeError('a value has no column');
    const [, size, read] = COLUMN_TYPES[types[column]];
    const start = at + (size === null ? 6 : 2);
    at = start + (size ?? bytes.readUInt32LE(at + 2));
    if (at > bytes.length) throw new RangeError('a value is cut short');
    cells[column] = read(bytes.subarray(start, at));
  }
  return cells;
}

/** `spend` is told of every part and vertex, as parts can refer to each other without end. */
function readTree(shape: Shape, code: number, layout: Layout, spend: (count: number) => void, depth = 1): Tree {
  const type = WKB_TYPES[code || shape.type()];
  if (!type || depth > MAX_NESTING) throw new RangeError('a geometry has no known type');
  const count = shape.xyLength() / 2;
  const partCount = shape.partsLength();
  const endCount = shape.endsLength();
  if (Math.min(count, partCount, endCount) < 0) throw new RangeError('a geometry has a negative length');
  spend(count + partCount + endCount);
  if (partCount > 0) {
    const partCode = type === 'MULTIPOLYGON' ? WKB_TYPES.indexOf('POLYGON') : 0;
    const part = (_: unknown, at: number): Tree =>
      readTree(shape.parts(at) as Shape, partCode, layout, spend, depth + 1);
    return { type, children: Array.from({ length: partCount }, part) };
  }
  const points: Position[] = [];
  const isEmptyPoint = type === 'POINT' && Number.isNaN(shape.xy(0));
  for (let at = 0; at < count && !isEmptyPoint; at++) {
    points.push(
      positionOf(layout, shape.xy(2 * at) ?? 0, shape.xy(2 * at + 1) ?? 0, shape.z(at) ?? 0, shape.m(at) ?? 0),
    );
  }
  if (type === 'POINT' || type === 'LINESTRING' || type === 'CIRCULARSTRING') return { type, points };
  if (type === 'MULTIPOINT') return { type, children: points.map((point) => ({ type: 'POINT', points: [point] })) };
  const ends = endCount > 0 ? Array.from({ length: endCount }, (_, at) => shape.ends(at) ?? 0) : [count];
  if (ends.some((end, at) => end < ends[at - 1])) throw new RangeError('the rings of a geometry are out of order');
  const lines = ends.map((end, at): Tree => ({ type: 'LINESTRING', points: points.slice(ends[at - 1] ?? 0, end) }));
  return {
    type,
    children: type === 'MULTIPOLYGON' ? lines.map((ring) => ({ type: 'POLYGON', children: [ring] })) : lines,
  };
}

function crsOf(header: Header): SourceCrs | undefined {
  const crs = header.crs();
  if (!crs) return undefined;
  if (crs.codeString() === 'CRS84') return { code: 'EPSG:4326' };
  return { code: crs.code() > 0 ? `${crs.org() ?? 'EPSG'}:${crs.code()}` : undefined, wkt: crs.wkt() ?? undefined };
}

export function openFlatGeobuf(input: Input): Dataset {
  const file = new ByteReader(input.path, 'FlatGeobuf file');
  const takeTable = (): ByteBuffer => {
    const length = file.take(4).readUInt32LE();
    file.expect(length);
    assertFeatureSize(length, input.limits);
    return new ByteBuffer(file.take(length));
  };
  file.take(8);
  const header = Header.getRootAsHeader(takeTable());
  const count = Number(header.featuresCount());
  const code = header.geometryType();
  const indexBytes = count > 0 && header.indexNodeSize() > 0 ? calcTreeSize(count, header.indexNodeSize()) : 0;
  file.expect(indexBytes);
  const start = file.position + indexBytes;
  if (header.columnsLength() > MAX_FIELDS) throw tooManyFields();
  const stored = Array.from({ length: header.columnsLength() }, (_, at) => header.columns(at));
  const types = stored.map((column) => column?.type() as ColumnType);
  if (types.some((type) => !COLUMN_TYPES[type])) throw damaged('The FlatGeobuf file has a damaged header.');
  const layout = layoutOf(header.hasZ(), header.hasM());
  const type = WKB_TYPES[code];
  return {
    name: input.name,
    format: 'FlatGeobuf',
    unit: 'Feature',
    columns: stored.map((column, at) => ({ name: column?.name() ?? '', type: COLUMN_TYPES[types[at]][0] })),
    crs: crsOf(header),
    declaredType: type ? { type, layout } : undefined,
    *read(warnings): Generator<SourceFeature> {
      let place = 0;
      for (file.position = start; file.position < file.size; ) {
        const table = takeTable();
        const feature = Feature.getRootAsFeature(table);
        let spent = 0;
        const spend = (more: number): void => {
          spent += more;
          if (spent > table.capacity() / 4) throw new RangeError('a geometry is longer than its feature');
          assertVertexCount(spent / 2, input.limits);
        };
        const shape = feature.geometry();
        const where = `Feature ${++place}`;
        const read = shapeOrFault(
          where,
          warnings,
          () => shape && accepted(fromTree(readTree(shape, code, layout, spend), layout), where),
        );
        yield { place, ...read, cells: readCells(feature, types) };
      }
      if (place < count) throw damaged(`The FlatGeobuf file is cut short: it has ${place} of its ${count} features.`);
    },
  };
}
