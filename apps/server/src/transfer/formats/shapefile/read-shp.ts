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
import { assertVertexCount } from '../../../base/vertex-limit.ts';
import { positionOf } from '../../infer/dataset.ts';
import { groupRings } from '../../infer/rings.ts';
import { accepted, damaged, type Input } from '../../io/input.ts';

const MULTIPATCH = 31;
/** By the last digit of a shape type. Its tens are 1 with Z and perhaps M, and 2 with M. */
export const SHAPE_TYPES: Record<number, GeometryType | undefined> = {
  1: 'POINT',
  3: 'LINESTRING',
  5: 'POLYGON',
  8: 'MULTIPOINT',
};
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
    const z = withZ ? record.readDoubleLE(heights + at * 8) : 0;
    const m = withM && measure(at) > NO_MEASURE ? measure(at) : Number.NaN;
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

export function readShape(record: Buffer, where: string, { limits }: Input): Geometry | null {
  const code = record.readInt32LE(0);
  if (code === 0) return null;
  const type = code === MULTIPATCH ? 'MULTIPOLYGON' : code < 30 && SHAPE_TYPES[code % 10];
  if (!type) throw damaged(`${where} has the unknown shape type ${code}.`);
  const partCount = type === 'POINT' || type === 'MULTIPOINT' ? 0 : record.readUInt32LE(36);
  const count = type === 'POINT' ? 1 : record.readUInt32LE(type === 'MULTIPOINT' ? 36 : 40);
  const start = type === 'POINT' ? 4 : type === 'MULTIPOINT' ? 40 : 44 + partCount * (code === MULTIPATCH ? 8 : 4);
  if (start + count * 16 > record.length) throw damaged(`${where} of the .shp file is cut short or damaged.`);
  assertVertexCount(count, limits);
  // Writers mark an empty point with NaN, or as they mark a missing measure.
  if (type === 'POINT' && !(record.readDoubleLE(start) > NO_MEASURE)) return null;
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
