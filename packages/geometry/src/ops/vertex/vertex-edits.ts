import { type Refusal, refuse } from '@metes/refusals';
import { arcThrough, pointOnArc } from '../../core/arc.ts';
import { withParts } from '../../core/construct.ts';
import type { Geometry, Part, Path, Position } from '../../core/geometry.ts';
import { pathOf, vertexOn } from '../../core/path.ts';
import { interpolate } from '../../core/position.ts';
import { pathSegments } from '../../core/segment.ts';
import { isMultiType, kindOf } from '../../core/type-name.ts';
import { forEachPath, mapPositions, type VertexAddress, vertexAddress, vertexCount } from '../../core/vertices.ts';

export interface VertexMove {
  readonly vertex: number;
  /** With x and y alone the vertex keeps its Z and M. Further ordinates replace them, in the geometry's layout. */
  readonly to: Position;
}

export function missingVertex(geometry: Geometry, indices: readonly number[]): Refusal | null {
  const count = vertexCount(geometry);
  const missing = indices.find((index) => !Number.isInteger(index) || index < 0 || index >= count);
  return missing === undefined ? null : noSuchVertex(geometry, missing);
}

export function noSuchVertex(geometry: Geometry, index: number): Refusal {
  return refuse('no_such_vertex', { index, count: vertexCount(geometry) });
}

function overwritten(position: Position, given: Position): Position {
  return position.map((value, i) => given[i] ?? value) as unknown as Position;
}

/** Rings stay closed. The result may be invalid. */
export function moveVertices(geometry: Geometry, moves: readonly VertexMove[]): Geometry | Refusal {
  const targets = new Map(moves.map(({ vertex, to }) => [vertex, to]));
  const refusal = missingVertex(geometry, [...targets.keys()]);
  if (refusal) return refusal;
  forEachPath(geometry, ({ points }, first, { kind }) => {
    const last = first + points.length - 1;
    const to = kind === 'polygon' && (targets.get(first) ?? targets.get(last));
    if (to) targets.set(first, to).set(last, to);
  });
  return mapPositions(geometry, (position, index) => {
    const to = targets.get(index);
    return to ? overwritten(position, to) : position;
  });
}

export function moveVertex(geometry: Geometry, vertex: number, to: Position): Geometry | Refusal {
  return moveVertices(geometry, [{ vertex, to }]);
}

export function withPath(geometry: Geometry, at: VertexAddress, path: Path): Geometry {
  const part = geometry.parts[at.part];
  return withParts(geometry, geometry.parts.with(at.part, { ...part, paths: part.paths.with(at.path, path) }));
}

/** Halfway from `from` to `via` on the arc that goes on to `beyond`. */
function halfway(from: Position, via: Position, beyond: Position): Position {
  const arc = arcThrough(from, via, beyond);
  return arc ? pointOnArc(arc, arc.middleAt / 2) : interpolate(from, via, 0.5);
}

function insertInPath({ points, arcs = [], joints }: Path, offset: number, given: Position): Path {
  const middle = arcs.find((i) => i === offset || i === offset - 1);
  const around = middle ? points.slice(middle - 1, middle + 2) : points.slice(Math.max(0, offset - 1), offset + 1);
  const segment = pathSegments(pathOf(around, middle ? [1] : [])).at(middle === offset ? 0 : -1);
  const position = overwritten(segment ? vertexOn(segment, given) : around[0], given);
  // An arc becomes two, and the one without the old middle needs its own.
  let added = [position];
  if (middle === offset) added = [halfway(around[0], position, around[1]), position];
  else if (middle) added = [position, halfway(around[2], position, around[1])];
  const shifted = (i: number): number => (i >= offset ? i + added.length : i);
  const newArcs = arcs.map(shifted).concat(middle ? [middle === offset ? middle : middle + 2] : []);
  const path = pathOf(
    points.toSpliced(offset, 0, ...added),
    newArcs.sort((a, b) => a - b),
  );
  return joints ? { ...path, joints: joints.map(shifted) } : path;
}

/**
 * Inserts `point` before vertex `before`; the vertex count of a single line appends. A Z or M that `point` lacks is
 * interpolated. An arc becomes two arcs.
 */
export function insertVertex(geometry: Geometry, before: number, point: Position): Geometry | Refusal {
  const isSingle = !isMultiType(geometry.type);
  if (isSingle && kindOf(geometry.type) === 'line' && before > 0 && before === vertexCount(geometry)) {
    return extendLine(geometry, before - 1, point);
  }
  const at = vertexAddress(geometry, before);
  if (!at) return noSuchVertex(geometry, before);
  const { kind, paths } = geometry.parts[at.part];
  const path = insertInPath(paths[at.path], at.offset, point);
  if (kind === 'point') {
    if (isSingle) return refuse('wrong_geometry_kind.point_vertex');
    const part: Part = { kind, paths: [{ points: [path.points[0]] }] };
    return withParts(geometry, geometry.parts.toSpliced(at.part, 0, part));
  }
  const startsRing = kind === 'polygon' && at.offset === 0;
  return withPath(geometry, at, startsRing ? { ...path, points: path.points.with(-1, path.points[0]) } : path);
}

/** Continues a line, in any part, from its first or last vertex `end` to `point`. */
export function extendLine(geometry: Geometry, end: number, point: Position): Geometry | Refusal {
  const at = vertexAddress(geometry, end);
  if (!at) return noSuchVertex(geometry, end);
  const { kind, paths } = geometry.parts[at.part];
  const count = paths[0].points.length;
  if (kind !== 'line' || (at.offset > 0 && at.offset < count - 1)) {
    return refuse('not_a_line_end');
  }
  return withPath(geometry, at, insertInPath(paths[0], at.offset === 0 ? 0 : count, point));
}
