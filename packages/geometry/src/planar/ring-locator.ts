import type { Path, Position } from '../core/geometry.ts';
import { samePlace } from '../core/position.ts';
import { forEachSegment, pathSegments, pointOnSegment, type Segment, segmentsWithLength } from '../core/segment.ts';
import { type BoxSearch, indexSegments } from '../core/segment-index.ts';
import { isInBulge, rayCrosses } from '../measure/locate.ts';

/** A ring that is asked more often than this gets an index, so that many holes in a long shell stay quick. */
const SCANS_BEFORE_INDEX = 8;

/** Tests whether positions are inside `ring`. Its vertices are not; elsewhere on the ring either answer may come. */
export function ringLocator(ring: Path): (position: Position) => boolean {
  let search: BoxSearch<Segment> | undefined;
  let scans = 0;
  return (p) => {
    if (++scans > SCANS_BEFORE_INDEX) search ??= indexSegments(pathSegments(ring));
    let inside = false;
    let isVertex = false;
    const pass = ({ start, end, arc }: Segment): void => {
      isVertex ||= samePlace(start, p);
      if (rayCrosses(start, end, p) !== (arc !== null && isInBulge(arc, p))) inside = !inside;
    };
    if (search) search([p[0], p[1], Infinity, p[1]]).forEach(pass);
    else forEachSegment(ring, pass);
    return inside && !isVertex;
  };
}

/** Tests whether other rings, which may touch `ring` but do not cross it, lie inside it. */
export function ringSurrounds(ring: Path): (other: Path) => boolean {
  let contains: ((position: Position) => boolean) | undefined;
  return (other) => {
    const first = segmentsWithLength(other).at(0);
    contains ??= ringLocator(ring);
    // Rings touch at vertices, or at a simple fraction of an edge, so this point is clear of the other ring.
    return contains(first ? pointOnSegment(first, Math.SQRT1_2) : other.points[0]);
  };
}
