import { boxAround, boxesIntersect, boxOf, growBox, unionOfAllBoxes } from '../box.ts';
import { mapPaths } from '../construct.ts';
import { roundingTolerance } from '../contact.ts';
import type { Box, Geometry, Position } from '../geometry.ts';
import { bounds } from '../measure.ts';
import { cutSegment, pathFromSegments } from '../path.ts';
import { distance, leastBy, withXY } from '../position.ts';
import { isRefusal } from '../refusal.ts';
import {
  distanceToSegment,
  forEachSegment,
  nearestOnSegment,
  pathSegments,
  type Segment,
  segmentBox,
} from '../segment.ts';
import { type BoxSearch, indexSegments } from '../segment-index.ts';
import { mapPositions, segmentsOf } from '../vertices.ts';
import { keepingValid, pathsOf } from './guards.ts';

function edgesWithin(others: readonly Geometry[], box: Box): BoxSearch<Segment> {
  const edges: Segment[] = [];
  for (const path of others.flatMap(pathsOf)) {
    forEachSegment(path, (edge) => {
      if (boxesIntersect(box, segmentBox(edge))) edges.push(edge);
    });
  }
  return indexSegments(edges);
}

function unlessBroken(original: Geometry, result: Geometry): Geometry {
  return result === original || isRefusal(keepingValid(original, result, '')) ? original : result;
}

/** Puts each vertex that misses a corner or an edge of `others` by at most `reach` onto it. Z and M stay. */
export function ontoOutlines(geometry: Geometry, others: readonly Geometry[], reach: number): Geometry {
  const box = bounds(geometry);
  if (!box) return geometry;
  const search = edgesWithin(others, growBox(box, reach));
  const moved = mapPositions(geometry, (p) => {
    const edges = search(boxAround(p, reach));
    const nearest = (places: readonly Position[]): Position | undefined =>
      leastBy(places, (place) => (distance(place, p) <= reach ? distance(place, p) : Infinity));
    const to =
      nearest(edges.flatMap(({ start, end }) => [start, end])) ??
      nearest(edges.map((edge) => nearestOnSegment(edge, p)));
    // One that is on it to within rounding may be another feature's vertex, and keeps its bits.
    return to && distance(to, p) > roundingTolerance(boxOf([p])) / 2 ? withXY(p, to[0], to[1]) : p;
  });
  return unlessBroken(geometry, moved);
}

/** Bends each edge that `mayBend` through the corners of `others` that it passes within `reach`. No vertex moves. */
export function throughCorners(
  geometry: Geometry,
  others: readonly Geometry[],
  reach: number,
  mayBend: (edge: Segment) => boolean = () => true,
): Geometry {
  const box = others.length > 0 && unionOfAllBoxes(segmentsOf(geometry).filter(mayBend).map(segmentBox));
  if (!box) return geometry;
  const search = edgesWithin(others, growBox(box, reach));
  const grazedBy = (edge: Segment): Position[] =>
    search(growBox(segmentBox(edge), reach))
      .flatMap(({ start, end }) => [start, end])
      .filter((p) => distanceToSegment(edge, p) <= reach)
      .filter((p) => distance(p, edge.start) > reach && distance(p, edge.end) > reach);
  const bent = mapPaths(geometry, (path) => {
    const edges = pathSegments(path);
    const pieces = edges.flatMap((edge) => (mayBend(edge) ? cutSegment(edge, grazedBy(edge)) : edge));
    return pieces.length === edges.length ? path : pathFromSegments(pieces);
  });
  return unlessBroken(geometry, bent);
}
