import {
  fromParts,
  fromTree,
  type Geometry,
  type GeometryType,
  type Layout,
  layoutOf,
  type Position,
  signedArea,
  type Tree,
} from '@metes/geometry';
import { ByteReader } from './bytes.ts';
import {
  accepted,
  assertFeatureSize,
  assertVertexCount,
  type Dataset,
  damaged,
  type Input,
  positionOf,
  type SourceCrs,
  type SourceFeature,
} from './dataset.ts';
import { openDbf } from './dbf.ts';
import { groupRings } from './rings.ts';
import { headOf } from './text.ts';

const HEADER_BYTES = 100;
const MULTIPATCH = 31;
/** By the last digit of a shape type. Its tens are 1 with Z and perhaps M, and 2 with M. */
const TYPES: Record<number, GeometryType | undefined> = { 1: 'POINT', 3: 'LINESTRING', 5: 'POLYGON', 8: 'MULTIPOINT' };
/** A measure below this means none. */
const NO_MEASURE = -1e38;

/** Heights and measures follow the coordinates, each list behind its range unless the shape is a point. */
function readPositions(
  record: Buffer,
  code: number,
  start: number,
  count: number,
): { layout: Layout; points: Position[] } {
  const range = code % 10 === 1 && code !== MULTIPATCH ? 0 : 16;
  const withZ = (code > 10 && code < 20) || code === MULTIPATCH;
  const heights = start + count * 16 + range;
  const measures = withZ ? heights + count * 8 + range : heights;
  const measure = (at: number): number => record.readDoubleLE(measures + at * 8);
  let withM = false;
  if (code > 10 && measures + count * 8 <= record.length)
    for (let at = 0; at < count && !withM; at++) withM = measure(at) > NO_MEASURE;
  const layout = layoutOf(withZ, withM);
  const points: Position[] = [];
  for (let at = 0; at < count; at++) {
    const [z, m] = [
      withZ ? record.readDoubleLE(heights + at * 8) : 0,
      withM && measure(at) > NO_MEASURE ? measure(at) : 0,
    ];
    points.push(
      positionOf(layout, record.readDoubleLE(start + at * 16), record.readDoubleLE(start + at * 16 + 8), z, m),
    );
  }
  return { layout, points };
}

const line = (points: readonly Position[]): Tree => ({ type: 'LINESTRING', points });

/** The part types are 0 for a strip and 1 for a fan of triangles, 2 and 4 for a shell, and 3 and 5 for its holes. */
function patches(runs: Position[][], typeOf: (part: number) => number): Tree[] {
  const polygons: Tree[][] = [];
  for (const [part, run] of runs.entries()) {
    const type = typeOf(part);
    if (type < 2)
      for (let at = 2; at < run.length; at++)
        polygons.push([line([run[type === 0 ? at - 2 : 0], run[at - 1], run[at]])]);
    else if (type % 2 === 1 && polygons.length > 0) polygons[polygons.length - 1].push(line(run));
    else polygons.push([line(run)]);
  }
  return polygons.map((children) => ({ type: 'POLYGON', children }));
}

function readShape(record: Buffer, where: string, { limits }: Input): Geometry | null {
  const code = record.readInt32LE(0);
  if (code === 0) return null;
  const type = code === MULTIPATCH ? 'MULTIPOLYGON' : code < 30 && TYPES[code % 10];
  if (!type) throw damaged(`${where} has the unknown shape type ${code}.`);
  const partCount = type === 'POINT' || type === 'MULTIPOINT' ? 0 : record.readUInt32LE(36);
  const count = type === 'POINT' ? 1 : record.readUInt32LE(type === 'MULTIPOINT' ? 36 : 40);
  const start = type === 'POINT' ? 4 : type === 'MULTIPOINT' ? 40 : 44 + partCount * (code === MULTIPATCH ? 8 : 4);
  if (start + count * 16 > record.length) throw damaged(`${where} of the .shp file is cut short or damaged.`);
  assertVertexCount(count, limits);
  const { layout, points } = readPositions(record, code, start, count);
  const build = (tree: Tree): Geometry => accepted(fromTree(tree, layout), where);
  if (type === 'POINT') return build({ type, points });
  if (type === 'MULTIPOINT')
    return build({ type, children: points.map((point) => ({ type: 'POINT', points: [point] })) });
  const starts = Array.from({ length: partCount }, (_, part) => record.readUInt32LE(44 + part * 4));
  if (starts.some((first, part) => first > (starts[part + 1] ?? count)))
    throw damaged(`${where} of the .shp file has its parts out of order.`);
  const runs = starts.map((first, part) => points.slice(first, starts[part + 1]));
  if (type === 'MULTIPOLYGON')
    return build({ type, children: patches(runs, (part) => record.readInt32LE(44 + (partCount + part) * 4)) });
  if (type === 'LINESTRING')
    return fromParts(build({ type: 'MULTILINESTRING', children: runs.map(line) }).parts, layout);
  const rings = build({ type, children: runs.filter((run) => run.length > 0).map(line) }).parts[0]?.paths ?? [];
  return fromParts(
    groupRings(rings, (ring) => signedArea(ring) > 0),
    layout,
  );
}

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

export function crsBeside(input: Input): SourceCrs | undefined {
  const path = input.sibling('prj');
  const wkt = path && headOf(path, 20_000).trim();
  return wkt ? { wkt } : undefined;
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
  const type = code < 30 ? TYPES[code % 10] : undefined;
  const mismatch = (): Error =>
    damaged('The .shp and .dbf files have different numbers of features, so they do not belong together.');
  return {
    name: input.name,
    format: 'Shapefile',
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
        place++;
        if (cells) yield { place, geometry: readShape(record, `Feature ${place}`, input), cells };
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
