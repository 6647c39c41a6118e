import { growBox } from '../../core/box.ts';
import type { Position } from '../../core/geometry.ts';
import { isClosed, samePlace } from '../../core/position.ts';
import { type Segment, segmentBox } from '../../core/segment.ts';
import { pathBox } from '../../measure/measure.ts';
import type { Body, Shift, Station } from './shift.ts';
import type { Web } from './web.ts';

/** Points, and the ends of lines. */
function looseEndsOf({ before }: Body): Position[] {
  return before.parts.flatMap(({ kind, paths: [{ points }] }) =>
    kind === 'polygon' || isClosed(points) ? [] : [points[0], points[points.length - 1]],
  );
}

/**
 * Gives a shift a station wherever another feature leaves it, ends on it or stands on it, and returns the features that
 * have any part in it.
 */
export function survey(web: Web, shift: Shift): Set<Body> {
  const { reach } = web;
  const met = new Set<Body>();
  const isOther = (body: Body): boolean => body !== shift.body || !body.after;
  const stationsAt = (position: Position): Station[] =>
    web.placesOn(shift, position).map((at) => shift.addStation(at, web.nodeFor(shift, at, position)));

  function surveyEdge(body: Body, edge: Segment): void {
    for (const piece of web.cut(edge)) {
      const cover = web.coverBy(shift, piece);
      if (cover) met.add(body);
      for (const isAtStart of [true, false]) {
        const position = isAtStart ? piece.start : piece.end;
        if (!cover) {
          for (const station of stationsAt(position)) {
            station.departures.push({ body, edge, piece, isAtStart });
            met.add(body);
          }
        } else if (keepsVertex(edge, position, isAtStart ? cover.from : cover.to)) stationsAt(position);
      }
    }
  }

  /** A vertex that only the follower has stays a vertex, unless its stretch is drawn anew. */
  function keepsVertex(edge: Segment, position: Position, at: number): boolean {
    if (Number.isInteger(at) || !(samePlace(position, edge.start) || samePlace(position, edge.end))) return false;
    const isChord = shift.old.segments[Math.floor(at)].arc !== null && !edge.arc;
    return !isChord && (shift.isPaired || web.liesOn(shift.next, position));
  }

  const box = growBox(pathBox(shift.old.path), reach);
  const others = web.bodies.keysIn(box, isOther);
  const edges = new Map<Segment, Body>();
  for (const host of others.length > 0 ? shift.old.segments : []) {
    for (const { key, segment } of web.bodies.segmentsIn(growBox(segmentBox(host), reach), isOther)) {
      edges.set(segment, key);
    }
  }
  for (const [edge, body] of [...edges].sort(([a, p], [b, q]) => p.order - q.order || a.index - b.index)) {
    surveyEdge(body, edge);
  }
  for (const body of others) {
    if ([...looseEndsOf(body), ...body.joints].flatMap(stationsAt).length > 0) met.add(body);
  }
  // Where an earlier shift ends, this one takes over.
  for (const { rank, old } of web.shiftsIn(box)) {
    if (rank < shift.rank) for (const at of [0, old.end]) stationsAt(old.positionAt(at));
  }
  return met;
}
