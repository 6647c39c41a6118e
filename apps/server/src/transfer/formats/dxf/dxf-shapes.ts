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
  segmentize,
} from '@metes/geometry';
import { positionOf } from '../../infer/dataset.ts';
import { groupRings } from '../../infer/rings.ts';
import type { Warnings } from '../../io/warnings.ts';
import { arcPath, bulgedPath, cross, ellipsePath, pointAt, splinePath } from './dxf-curves.ts';
import { DxfRecord } from './dxf-records.ts';

const LEAST_POINTS: Record<Kind, number> = { point: 1, line: 2, polygon: 4 };

function shape(kind: Kind, path: Path): Geometry {
  return fromParts(path.points.length >= LEAST_POINTS[kind] ? [{ kind, paths: [path] }] : [], 'XYZ');
}

function unit(vector: readonly number[]): number[] {
  return vector.map((value) => value / Math.hypot(...vector));
}

function normalOf(record: DxfRecord): number[] {
  const normal = unit([record.number(210), record.number(220), record.number(230, 1)]);
  return Number.isNaN(normal[2]) ? [0, 0, 1] : normal;
}

/** Flat entities are given in a plane of their own, which mirroring turns over. */
export function toWorld(record: DxfRecord, geometry: Geometry): Geometry {
  const normal = normalOf(record);
  if (normal[2] === 1) return geometry;
  const xAxis = unit(
    cross(Math.abs(normal[0]) < 1 / 64 && Math.abs(normal[1]) < 1 / 64 ? [0, 1, 0] : [0, 0, 1], normal),
  );
  const yAxis = unit(cross(normal, xAxis));
  // Seen from above, a tilted arc is part of an ellipse.
  const isLevel = Math.abs(normal[2]) > 1 - 1e-12;
  return mapPositions(isLevel ? geometry : segmentize(geometry), (position) => {
    const [x, y, z] = normal.map(
      (part, axis) => position[0] * xAxis[axis] + position[1] * yAxis[axis] + position[2] * part + 0,
    );
    return positionOf('XYZ', x, y, z);
  });
}

function hatchEdge(edge: DxfRecord, z: number, warnings: Warnings): Path {
  const from = edge.number(50) * RADIANS_PER_DEGREE;
  const to = edge.number(51) * RADIANS_PER_DEGREE;
  const sense = edge.number(73, 1) ? 1 : -1;
  if (edge.type === '1') return { points: [pointAt(edge, 10, z), pointAt(edge, 11, z)] };
  if (edge.type === '2') return arcPath(pointAt(edge, 10, z), edge.number(40), from, to, sense);
  if (edge.type !== '3') return splinePath(edge, edge.number(94), edge.numbers(42), warnings, z);
  // A hatch gives the true angles of its ellipse's ends, where an ELLIPSE gives parameters.
  const parameterOf = (angle: number): number => Math.atan2(Math.sin(angle), Math.cos(angle) * edge.number(40));
  return ellipsePath(edge, parameterOf(from), parameterOf(to), [0, 0, sense], z);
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

/** A hatch or an MPOLYGON, whose style and pattern follow its loops. */
function hatch(record: DxfRecord, warnings: Warnings): Geometry {
  const start = record.pairs.findIndex(([code]) => code === 92);
  const end = record.pairs.findIndex(([code], at) => at > start && (code === 75 || code === 76));
  const z = record.number(30);
  const rings = new DxfRecord('', record.line, record.pairs.slice(0, end < 0 ? undefined : end))
    .split(92)
    .map((loop) =>
      Number(loop.type) & 2
        ? bulgedPath(loop.split(10), true, z)
        : joinEdges(loop.split(72).map((edge) => hatchEdge(edge, z, warnings))),
    )
    .filter(({ points }) => points.length > 2);
  const whole = fromParts(
    groupRings(rings.map(closePath), () => true),
    'XYZ',
  );
  if (record.type === 'HATCH' || end < 0) return whole;
  const offset = pointAt(new DxfRecord('', record.line, record.pairs.slice(end)), 11);
  return mapPositions(whole, ([x, y, height]) => positionOf('XYZ', x + offset[0], y + offset[1], height));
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
  // The last corner of an upright face may lie over the first, so the ring is closed in space and not in plan.
  const ring = [...corners, ...corners.slice(0, 1)];
  return shape('polygon', { points: ring.filter((corner, at) => at === 0 || corner.join() !== ring[at - 1].join()) });
}

/** The place of its text, or else of its block or its landing. Later sections use the same codes for other things. */
function leaderNote(record: DxfRecord, warnings: Warnings): Geometry {
  const end = record.pairs.findIndex(([code]) => code === 302 || code === 301);
  const content = new DxfRecord('', record.line, record.pairs.slice(0, end < 0 ? undefined : end));
  const code = [12, 15, 10].find((each) => content.text(each) !== undefined);
  warnings.add(
    'leader_skipped',
    `The ${record.type} at line ${record.line} is a point with its text, without its arrows.`,
  );
  return shape('point', { points: code ? [pointAt(content, code)] : [] });
}

/** Undefined for an entity of a kind that is not read. */
export function shapeOf(record: DxfRecord, warnings: Warnings): Geometry | undefined {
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
      return shape('line', ellipsePath(record, record.number(41), record.number(42), normalOf(record)));
    case 'SPLINE':
      return shape('line', splinePath(record, record.number(71), record.numbers(41), warnings));
    case 'MULTILEADER':
    case 'MLEADER':
      return leaderNote(record, warnings);
    case 'HATCH':
    case 'MPOLYGON':
      return toWorld(record, hatch(record, warnings));
    case 'SOLID':
    case 'TRACE':
      return toWorld(record, face(record, [10, 11, 13, 12]));
    case '3DFACE':
      return face(record, [10, 11, 12, 13]);
    default:
      return undefined;
  }
}
