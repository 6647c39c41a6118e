import { arcThrough, pointOnArc } from './arc.ts';
import type { Path, Position } from './geometry.ts';
import { distance, isStep, samePlace, withXY } from './position.ts';
import { nearestFraction, nearestOnSegment, type Segment, undirected } from './segment.ts';

/** An arc whose middle vertex is nearer to an end than this share of its sweep no longer pins down its circle. */
const MIDDLE_MARGIN = 0.02;

export function pathOf(points: readonly Position[], arcs: readonly number[]): Path {
  return arcs.length ? { points, arcs } : { points };
}

/** `segments` must follow on from each other. */
export function pathFromSegments(segments: readonly Segment[]): Path {
  const points = [segments[0].start];
  const arcs: number[] = [];
  for (const { arc, end } of segments) {
    if (arc) arcs.push(points.push(arc.middle) - 1);
    points.push(end);
  }
  return pathOf(points, arcs);
}

export function reversePath({ points, arcs, joints }: Path): Path {
  const mirror = (indices: readonly number[]): number[] => indices.map((i) => points.length - 1 - i).reverse();
  return {
    points: points.toReversed(),
    ...(arcs && { arcs: mirror(arcs) }),
    ...(joints && { joints: mirror(joints) }),
  };
}

/** Each path must start where the one before ends. The joint is taken from the earlier one. */
export function joinPaths(paths: readonly Path[]): Path {
  const points = new Array<Position>(paths.reduce((count, path) => count + path.points.length - 1, 1));
  const arcs: number[] = [];
  let last = 0;
  points[0] = paths[0].points[0];
  for (const path of paths) {
    for (const middle of path.arcs ?? []) arcs.push(last + middle);
    for (let i = 1; i < path.points.length; i++) points[++last] = path.points[i];
  }
  return pathOf(points, arcs);
}

/** From one vertex to another, neither of them inside an arc. */
export function slicePath({ points, arcs = [] }: Path, first: number, last: number): Path {
  const after = (vertex: number): number => {
    let low = 0;
    let high = arcs.length;
    while (low < high) {
      const i = (low + high) >> 1;
      if (arcs[i] > vertex) high = i;
      else low = i + 1;
    }
    return low;
  };
  const inner = arcs.slice(after(first), after(last - 1)).map((middle) => middle - first);
  return pathOf(points.slice(first, last + 1), inner);
}

export function withEnds(path: Path, first: Position, last: Position): Path {
  const { points } = path;
  if (points[0] === first && points.at(-1) === last) return path;
  return { ...path, points: points.slice().fill(first, 0, 1).fill(last, -1) };
}

/** The vertex that `segment` gets at `place`: exactly there, with the segment's own Z and M. */
export function vertexOn(segment: Segment, place: Position): Position {
  for (const own of [segment.start, segment.end, segment.arc?.middle]) if (own && samePlace(own, place)) return own;
  return withXY(segment.start.length > 2 ? nearestOnSegment(segment, place) : segment.start, place[0], place[1]);
}

/**
 * The stretch of `segment` between two positions on it, which come in its direction. An arc stays an arc, and its
 * middle vertex does not depend on the direction.
 */
export function subSegment(segment: Segment, start: Position, end: Position): Segment {
  if (start === segment.start && end === segment.end) return segment;
  const edge = undirected(segment);
  if (!edge.arc || distance(start, end) === 0) return { start, end, arc: null, index: segment.index };
  const [low, high] = edge === segment ? [start, end] : [end, start];
  const from = samePlace(low, edge.start) ? 0 : nearestFraction(edge, low);
  const to = samePlace(high, edge.end) ? 1 : nearestFraction(edge, high);
  const share = (edge.arc.middleAt - from) / (to - from);
  const keepsMiddle = share > MIDDLE_MARGIN && share < 1 - MIDDLE_MARGIN;
  const middle = keepsMiddle ? edge.arc.middle : pointOnArc(edge.arc, (from + to) / 2);
  return { start, end, arc: arcThrough(start, middle, end), index: segment.index };
}

/** `segment` in pieces, with a vertex at each of `places`. They may come in any order and repeat. */
export function cutSegment(segment: Segment, places: readonly Position[]): Segment[] {
  const stops = places
    .filter((place) => !samePlace(place, segment.end) && !samePlace(place, segment.start))
    .map((place) => ({ place, t: nearestFraction(segment, place) }))
    .sort((a, b) => a.t - b.t);
  const pieces: Segment[] = [];
  let start = segment.start;
  for (const { place } of stops) {
    if (samePlace(place, start)) continue;
    const end = vertexOn(segment, place);
    pieces.push(subSegment(segment, start, end));
    start = end;
  }
  pieces.push(subSegment(segment, start, segment.end));
  return pieces;
}

/** Replaces each run of straight edges and leaves the arcs between them alone. A run must keep its ends. */
export function mapStraightRuns(path: Path, change: (points: readonly Position[]) => readonly Position[]): Path {
  const { points, arcs = [] } = path;
  const pieces: Path[] = [];
  let from = 0;
  for (const middle of [...arcs, points.length]) {
    if (middle - from > 1) pieces.push({ points: change(points.slice(from, middle)) });
    if (middle < points.length) pieces.push({ points: points.slice(middle - 1, middle + 2), arcs: [1] });
    from = middle + 1;
  }
  return pieces.length ? joinPaths(pieces) : path;
}

/** `joinPaths`, but where two paths meet at different heights both vertices stay, as a vertical drop. */
export function joinWithSteps(paths: readonly Path[]): Path {
  if (paths[0].points[0].length === 2) return joinPaths(paths);
  return joinPaths(
    paths.flatMap((path, i) => {
      const joint = paths[i - 1]?.points.at(-1);
      return joint && isStep(joint, path.points[0]) ? [{ points: [joint, path.points[0]] }, path] : path;
    }),
  );
}
