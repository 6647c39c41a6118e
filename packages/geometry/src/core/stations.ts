import type { Path, Position } from './geometry.ts';
import { joinPaths, pathFromSegments, slicePath, subSegment, vertexOn } from './path.ts';
import { distance } from './position.ts';
import { endIndex, nearestFraction, type Segment } from './segment.ts';

/** A place on a path. */
export interface Station {
  /** A vertex index, with a fraction between vertices. */
  readonly at: number;
  /** With the Z and M of the path. */
  readonly position: Position;
  /** The segment that it lies within, unless it is at the end of one. */
  readonly within?: Segment;
}

export function startOf({ points }: Path): Station {
  return { at: 0, position: points[0] };
}

export function endOf({ points }: Path): Station {
  return { at: points.length - 1, position: points[points.length - 1] };
}

/** A place within `tolerance` of an end of the segment is that vertex. */
export function stationOn(segment: Segment, place: Position, tolerance: number): Station {
  const { start, end, index } = segment;
  if (distance(start, place) <= tolerance) return { at: index, position: start };
  if (distance(end, place) <= tolerance) return { at: endIndex(segment), position: end };
  const at = index + nearestFraction(segment, place) * (endIndex(segment) - index);
  return { at, position: vertexOn(segment, place), within: segment };
}

/** Whether the path stays within `tolerance` from one station to the other, as it does at a repeated vertex. */
export function isSameStation({ points }: Path, a: Station, b: Station, tolerance: number): boolean {
  if (distance(a.position, b.position) > tolerance) return false;
  for (let i = Math.floor(Math.min(a.at, b.at)) + 1; i < Math.max(a.at, b.at); i++) {
    if (distance(points[i], a.position) > tolerance) return false;
  }
  return true;
}

/** From one station to a later one. If they are the same, the path has one vertex. */
export function stretch(path: Path, from: Station, to: Station): Path {
  const part = (segment: Segment, start: Position, end: Position): Path =>
    pathFromSegments([subSegment(segment, start, end)]);
  const head = from.within;
  const tail = to.within;
  if (head && head.index === tail?.index) return part(head, from.position, to.position);
  const middle = slicePath(path, head ? endIndex(head) : from.at, tail ? tail.index : to.at);
  if (!head && !tail) return middle;
  return joinPaths([
    ...(head ? [part(head, from.position, head.end)] : []),
    middle,
    ...(tail ? [part(tail, tail.start, to.position)] : []),
  ]);
}

/** The path in pieces that end at `stations`, which may come in any order and repeat. */
export function cutAt(path: Path, stations: readonly Station[], tolerance: number): Path[] {
  const pieces: Path[] = [];
  const end = endOf(path);
  let from = startOf(path);
  for (const to of stations.toSorted((a, b) => a.at - b.at)) {
    if (isSameStation(path, from, to, tolerance) || isSameStation(path, to, end, tolerance)) continue;
    pieces.push(stretch(path, from, to));
    from = to;
  }
  return [...pieces, stretch(path, from, end)];
}
