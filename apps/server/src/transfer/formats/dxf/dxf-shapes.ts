import {
  closePath,
  fromParts,
  type Geometry,
  type Kind,
  mapPositions,
  type Path,
  type Position,
  RADIANS_PER_DEGREE,
  samePlace,
} from '@metes/geometry';
import { positionOf } from '../../infer/dataset.ts';
import { groupRings } from '../../infer/rings.ts';
import { arcPath, bulgedPath, ellipsePath, pointAt, splinePath } from './dxf-curves.ts';
import { DxfRecord } from './dxf-records.ts';

const LEAST_POINTS: Record<Kind, number> = { point: 1, line: 2, polygon: 4 };

function shape(kind: Kind, path: Path): Geometry {
  return fromParts(path.points.length >= LEAST_POINTS[kind] ? [{ kind, paths: [path] }] : [], 'XYZ');
}

function unit(vector: readonly number[]): number[] {
  return vector.map((value) => value / Math.hypot(...vector));
}

function cross([a, b, c]: readonly number[], [d, e, f]: readonly number[]): number[] {
  return unit([b * f - c * e, c * d - a * f, a * e - b * d]);
}

/** Flat entities are given in a plane of their own, which mirroring turns over. */
export function toWorld(record: DxfRecord, geometry: Geometry): Geometry {
  const normal = unit([record.number(210), record.number(220), record.number(230, 1)]);
  if (normal[2] === 1 || Number.isNaN(normal[2])) return geometry;
  const xAxis = cross(Math.abs(normal[0]) < 1 / 64 && Math.abs(normal[1]) < 1 / 64 ? [0, 1, 0] : [0, 0, 1], normal);
  const yAxis = cross(normal, xAxis);
  return mapPositions(geometry, (position) => {
    const [x, y, z] = normal.map(
      (part, axis) => position[0] * xAxis[axis] + position[1] * yAxis[axis] + position[2] * part + 0,
    );
    return positionOf('XYZ', x, y, z);
  });
}

function hatchEdge(edge: DxfRecord, z: number): Path {
  const from = edge.number(50) * RADIANS_PER_DEGREE;
  const to = edge.number(51) * RADIANS_PER_DEGREE;
  const sense = edge.number(73, 1) ? 1 : -1;
  if (edge.type === '1') return { points: [pointAt(edge, 10, z), pointAt(edge, 11, z)] };
  if (edge.type === '2') return arcPath(pointAt(edge, 10, z), edge.number(40), from, to, sense);
  return edge.type === '3'
    ? ellipsePath(edge, from, to, sense, z)
    : splinePath(edge, edge.number(94), edge.numbers(42), z);
}

/** Edges meet only as closely as their angles were rounded, so each starts at the end of the last. */
function joinEdges(edges: readonly Path[]): Path {
  const points: Position[] = [];
  const arcs: number[] = [];
  const meets = (a: Position, b: Position): boolean => samePlace(a, b) || Math.hypot(a[0] - b[0], a[1] - b[1]) < 1e-7;
  for (const edge of edges) {
    const skipped =
      points.length > 0 && edge.points.length > 0 && meets(points[points.length - 1], edge.points[0]) ? 1 : 0;
    for (const middle of edge.arcs ?? []) arcs.push(points.length + middle - skipped);
    for (const position of edge.points.slice(skipped)) points.push(position);
  }
  if (points.length > 1 && meets(points[0], points[points.length - 1])) points[points.length - 1] = points[0];
  return arcs.length > 0 ? { points, arcs } : { points };
}

function hatch(record: DxfRecord): Geometry {
  const end = record.pairs.findIndex(([code]) => code === 75);
  const z = record.number(30);
  const rings = new DxfRecord('', record.line, record.pairs.slice(0, end < 0 ? undefined : end))
    .split(92)
    .map((loop) =>
      Number(loop.type) & 2
        ? bulgedPath(loop.split(10), true, z)
        : joinEdges(loop.split(72).map((edge) => hatchEdge(edge, z))),
    )
    .filter(({ points }) => points.length > 2);
  return fromParts(
    groupRings(rings.map(closePath), () => true),
    'XYZ',
  );
}

function polyline(record: DxfRecord): Geometry | undefined {
  const flags = record.number(70);
  const isClosed = Boolean(flags & 1);
  const isSpatial = Boolean(flags & 8);
  const isMesh = Boolean(flags & (16 | 64));
  if (isMesh) return undefined;
  // The frame of a spline is stored among the vertices that were fitted to it.
  const vertices = record.followers.filter((vertex) => !(vertex.number(70) & 16));
  const line = shape(
    'line',
    bulgedPath(vertices, isClosed, isSpatial ? undefined : record.number(30) || vertices[0]?.number(30)),
  );
  return isSpatial ? line : toWorld(record, line);
}

function face(record: DxfRecord, codes: readonly number[]): Geometry {
  const corners = codes.filter((code) => record.text(code) !== undefined).map((code) => pointAt(record, code));
  const points = corners.filter((corner, at) => at === 0 || corner.join() !== corners[at - 1].join());
  return shape('polygon', points.length > 0 ? closePath({ points }) : { points });
}

/** Undefined for an entity that has no shape on a map. */
export function shapeOf(record: DxfRecord): Geometry | undefined {
  const placed = (kind: Kind, path: Path): Geometry => toWorld(record, shape(kind, path));
  switch (record.type) {
    case 'POINT':
    case 'MTEXT':
      return shape('point', { points: [pointAt(record)] });
    case 'TEXT':
    case 'INSERT':
      return placed('point', { points: [pointAt(record)] });
    case 'LINE':
      return shape('line', { points: [pointAt(record), pointAt(record, 11)] });
    case 'LEADER':
      return shape('line', { points: record.split(10).map((vertex) => pointAt(vertex)) });
    case 'LWPOLYLINE':
      return placed('line', bulgedPath(record.split(10), Boolean(record.number(70) & 1), record.number(38)));
    case 'POLYLINE':
      return polyline(record);
    case 'CIRCLE':
    case 'ARC':
      return placed(
        'line',
        arcPath(
          pointAt(record),
          record.number(40),
          record.number(50) * RADIANS_PER_DEGREE,
          record.number(51) * RADIANS_PER_DEGREE,
        ),
      );
    case 'ELLIPSE':
      return shape('line', ellipsePath(record, record.number(41), record.number(42), Math.sign(record.number(230, 1))));
    case 'SPLINE':
      return shape('line', splinePath(record, record.number(71), record.numbers(41)));
    case 'HATCH':
      return toWorld(record, hatch(record));
    case 'SOLID':
    case 'TRACE':
      return toWorld(record, face(record, [10, 11, 13, 12]));
    case '3DFACE':
      return face(record, [10, 11, 12, 13]);
    default:
      return undefined;
  }
}
