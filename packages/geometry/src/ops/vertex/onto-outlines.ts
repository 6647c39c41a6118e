import { isRefusal } from '@metes/refusals';
import { boxAround, boxOf, growBox, unionOfAllBoxes } from '../../core/box.ts';
import type { Box, Geometry, Position } from '../../core/geometry.ts';
import { distance, leastBy, withXY } from '../../core/position.ts';
import { distanceToSegment, nearestOnSegment, type Segment, segmentBox } from '../../core/segment.ts';
import { type BoxSearch, indexSegments } from '../../core/segment-index.ts';
import { cutInBox, segmentsInBox } from '../../core/segments-in-box.ts';
import { mapPositions } from '../../core/vertices.ts';
import { roundingTolerance } from '../../intersect/contact.ts';
import { bounds } from '../../measure/measure.ts';
import { keepingValid } from '../common/guards.ts';

function edgesWithin(others: readonly Geometry[], box: Box): BoxSearch<Segment> {
  return indexSegments(others.flatMap((other) => segmentsInBox(other, box)));
}

function unlessBroken(original: Geometry, result: Geometry): Geometry {
  return result === original || isRefusal(keepingValid(original, result)) ? original : result;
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

/** The box of the edges that have any of `vertices`, which are positions of `geometry`. */
export function boxOfEdgesAt(geometry: Geometry, vertices: readonly Position[]): Box | null {
  const chosen = new Set(vertices);
  const edges = segmentsInBox(geometry, boxOf(vertices)).filter(
    ({ start, end, arc }) => chosen.has(start) || chosen.has(end) || (arc !== null && chosen.has(arc.middle)),
  );
  return unionOfAllBoxes(edges.map(segmentBox));
}

/**
 * Bends edges through the corners of `others` that they pass within `reach`: all edges, or only those that end at one
 * of `vertices`. No vertex moves.
 */
export function throughCorners(
  geometry: Geometry,
  others: readonly Geometry[],
  reach: number,
  vertices?: readonly Position[],
): Geometry {
  const box = others.length > 0 && (vertices ? boxOfEdgesAt(geometry, vertices) : bounds(geometry));
  if (!box) return geometry;
  const search = edgesWithin(others, growBox(box, reach));
  const chosen = vertices && new Set(vertices);
  const bent = cutInBox(geometry, box, (edge) => {
    if (chosen && !chosen.has(edge.start) && !chosen.has(edge.end)) return [];
    return search(growBox(segmentBox(edge), reach))
      .flatMap(({ start, end }) => [start, end])
      .filter((p) => distanceToSegment(edge, p) <= reach)
      .filter((p) => distance(p, edge.start) > reach && distance(p, edge.end) > reach);
  });
  return unlessBroken(geometry, bent);
}
