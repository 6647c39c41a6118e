import { type Box, bounds, hasM, hasZ, type Layout, type Tree, toTree, unionOfBoxes, WKB_TYPES } from '@metes/geometry';
import type { Field, FieldType } from '@metes/model';
import { Builder } from 'flatbuffers';
import { Column } from 'flatgeobuf/lib/mjs/flat-geobuf/column.js';
import { ColumnType } from 'flatgeobuf/lib/mjs/flat-geobuf/column-type.js';
import { Crs } from 'flatgeobuf/lib/mjs/flat-geobuf/crs.js';
import { Feature } from 'flatgeobuf/lib/mjs/flat-geobuf/feature.js';
import { Geometry as Shape } from 'flatgeobuf/lib/mjs/flat-geobuf/geometry.js';
import { Header } from 'flatgeobuf/lib/mjs/flat-geobuf/header.js';
import { chunksOf } from '../../io/bytes.ts';
import { asDouble, type ExportedFeature, type Output, type Sink, startFile } from '../../io/sink.ts';
import type { Warnings } from '../../io/warnings.ts';

const MAGIC = Buffer.from('fgb\x03fgb\x00', 'latin1');

const COLUMN_TYPES: Record<FieldType, ColumnType> = {
  text: ColumnType.String,
  integer: ColumnType.Long,
  real: ColumnType.Double,
  boolean: ColumnType.Bool,
  date: ColumnType.DateTime,
  datetime: ColumnType.DateTime,
  json: ColumnType.Json,
};

function writeValue(value: string | number | boolean, column: number, field: Field, warnings: Warnings): Buffer {
  const { type } = field;
  const bytes = Buffer.alloc(
    type === 'boolean' ? 3 : type === 'integer' || type === 'real' ? 10 : 6 + Buffer.byteLength(String(value)),
  );
  bytes.writeUInt16LE(column);
  if (type === 'boolean') bytes[2] = Number(value);
  else if (type === 'integer') bytes.writeBigInt64LE(BigInt(value), 2);
  else if (type === 'real') bytes.writeDoubleLE(asDouble(value, field, warnings), 2);
  else bytes.writeUInt32LE(bytes.write(String(value), 6), 2);
  return bytes;
}

/** An offset of 0 leaves a member out. */
function writeTree(builder: Builder, { type, points, children = [] }: Tree, layout: Layout): number {
  const code = WKB_TYPES.indexOf(type);
  if (!points && !['POLYGON', 'MULTILINESTRING', 'MULTIPOINT'].includes(type)) {
    const parts = Shape.createPartsVector(
      builder,
      children.map((child) => writeTree(builder, child, layout)),
    );
    return Shape.createGeometry(builder, 0, 0, 0, 0, 0, 0, code, parts);
  }
  const all = points ?? children.flatMap((child) => child.points ?? []);
  let end = 0;
  // The format lets a single part go without, but GDAL 3.6 then reads no multi-line.
  const hasEnds = type === 'MULTILINESTRING' || (type === 'POLYGON' && children.length > 1);
  const ends = hasEnds
    ? Shape.createEndsVector(
        builder,
        children.map((child) => (end += child.points?.length ?? 0)),
      )
    : 0;
  const xy = Shape.createXyVector(
    builder,
    all.flatMap((position) => position.slice(0, 2)),
  );
  const z = hasZ(layout)
    ? Shape.createZVector(
        builder,
        all.map((position) => position[2]),
      )
    : 0;
  const m = hasM(layout)
    ? Shape.createMVector(
        builder,
        all.map((position) => position[layout.length - 1]),
      )
    : 0;
  return Shape.createGeometry(builder, ends, xy, z, m, 0, 0, code, 0);
}

function writeHeader({ id, typeName, crs, fields }: Output, count: number, extent: Box | undefined): Uint8Array {
  const builder = new Builder();
  const columns = fields.map(({ name, type }) => {
    const text = builder.createString(name);
    Column.startColumn(builder);
    Column.addName(builder, text);
    Column.addType(builder, COLUMN_TYPES[type]);
    return Column.endColumn(builder);
  });
  const [authority, code] = crs?.code.split(':') ?? [];
  const reference = crs
    ? Crs.createCrs(
        builder,
        builder.createString(authority),
        Number(code),
        builder.createString(crs.name),
        0,
        builder.createString(crs.wkt),
        0,
      )
    : 0;
  const name = builder.createString(id);
  const list = Header.createColumnsVector(builder, columns);
  const envelope = extent ? Header.createEnvelopeVector(builder, [...extent]) : 0;
  Header.startHeader(builder);
  Header.addName(builder, name);
  Header.addEnvelope(builder, envelope);
  Header.addGeometryType(builder, typeName && typeName.type !== 'GEOMETRY' ? WKB_TYPES.indexOf(typeName.type) : 0);
  Header.addHasZ(builder, hasZ(typeName?.layout ?? 'XY'));
  Header.addHasM(builder, hasM(typeName?.layout ?? 'XY'));
  Header.addColumns(builder, list);
  Header.addFeaturesCount(builder, BigInt(count));
  Header.addIndexNodeSize(builder, 0);
  Header.addCrs(builder, reference);
  builder.finishSizePrefixed(Header.endHeader(builder));
  return builder.asUint8Array();
}

/** Without an index, which would reorder the features and has no room for those without a geometry. */
export function flatGeobufSink(output: Output): Sink {
  const { path, fields, warnings } = output;
  const appendBody = startFile(`${path}.body`);
  let count = 0;
  let extent: Box | undefined;
  const feature = ({ geometry, values }: ExportedFeature): Uint8Array => {
    const builder = new Builder();
    const box = geometry && bounds(geometry);
    if (box) extent = extent ? unionOfBoxes(extent, box) : box;
    count++;
    const shape = box ? writeTree(builder, toTree(geometry), geometry.layout) : 0;
    const bytes = Buffer.concat(
      values.flatMap((value, at) => (value === null ? [] : [writeValue(value, at, fields[at], warnings)])),
    );
    builder.finishSizePrefixed(
      Feature.createFeature(builder, shape, Feature.createPropertiesVector(builder, bytes), 0),
    );
    return builder.asUint8Array();
  };
  return {
    write: (features) => appendBody(Buffer.concat(features.map(feature))),
    finish(): void {
      const append = startFile(path, Buffer.concat([MAGIC, writeHeader(output, count, extent)]));
      for (const chunk of chunksOf(`${path}.body`)) append(chunk);
    },
  };
}
