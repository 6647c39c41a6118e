import { layoutOf } from '@metes/geometry';
import { shapeOrFault } from '../../infer/bad-shapes.ts';
import type { Dataset, SourceFeature } from '../../infer/dataset.ts';
import { crsBeside } from '../../infer/prj.ts';
import { ByteReader } from '../../io/bytes.ts';
import { assertFeatureSize, damaged, type Input } from '../../io/input.ts';
import { openDbf } from './read-dbf.ts';
import { readShape, SHAPE_TYPES } from './read-shp.ts';

const HEADER_BYTES = 100;

/** The index is followed if there is one, as editors leave dead records in the .shp file. */
function* records(input: Input): Generator<Buffer> {
  const shapes = new ByteReader(input.path, '.shp file');
  const indexPath = input.sibling('shx');
  const index = indexPath ? new ByteReader(indexPath, '.shx file') : undefined;
  const end = shapes.take(HEADER_BYTES).readUInt32BE(24) * 2;
  index?.take(HEADER_BYTES);
  let read = 0;
  while (index ? index.position + 8 <= index.size : shapes.position < end) {
    if (index) shapes.position = index.take(8).readUInt32BE(0) * 2;
    const length = shapes.take(8).readUInt32BE(4) * 2;
    shapes.expect(length);
    assertFeatureSize(length, input.limits);
    read += length;
    if (read > shapes.size) throw damaged('The .shx file does not belong to the .shp file.');
    yield shapes.take(length);
  }
}

export function openShapefile(input: Input): Dataset {
  const code = new ByteReader(input.path, '.shp file').take(HEADER_BYTES).readInt32LE(32);
  const tablePath = input.sibling('dbf');
  const table = tablePath ? openDbf(tablePath, input) : undefined;
  if (!table)
    input.warnings.add(
      'no_attributes',
      `"${input.name}" has no attributes, as its .dbf file is missing. Send all parts of a Shapefile together.`,
    );
  const type = code < 30 ? SHAPE_TYPES[code % 10] : undefined;
  const mismatch = (): Error =>
    damaged('The .shp and .dbf files have different numbers of features, so they do not belong together.');
  return {
    name: input.name,
    format: 'Shapefile',
    spellsJson: true,
    unit: 'Feature',
    columns: table?.columns ?? [],
    crs: crsBeside(input),
    encoding: table?.encoding,
    declaredType: type && { type, layout: layoutOf(code > 10 && code < 20, code > 20) },
    *read(warnings): Generator<SourceFeature> {
      const rows = table?.read(warnings);
      let place = 0;
      for (const record of records(input)) {
        const cells = rows ? rows.next().value : [];
        if (cells === undefined) throw mismatch();
        const where = `Feature ${++place}`;
        if (cells) yield { place, ...shapeOrFault(where, warnings, () => readShape(record, where, input)), cells };
      }
      if (table && place !== table.count) throw mismatch();
    },
  };
}

/** A .dbf file without shapes is a plain table. */
export function openDbfTable(input: Input): Dataset {
  const { columns, encoding, read } = openDbf(input.path, input);
  return {
    name: input.name,
    format: 'dBASE',
    unit: 'Row',
    columns,
    encoding,
    *read(warnings): Generator<SourceFeature> {
      let place = 0;
      for (const cells of read(warnings)) if (++place && cells) yield { place, geometry: null, cells };
    },
  };
}
