import type { Path, Position } from '../core/geometry.ts';
import { slicePath } from '../core/path.ts';
import { samePlace } from '../core/position.ts';
import { endIndex, forEachSegment, hasLength, type Segment } from '../core/segment.ts';

export interface Piece {
  readonly segment: Segment;
  readonly source: number;
  /** Its place among all pieces in this round. */
  order: number;
  /** Not yet compared with the others. */
  fresh: boolean;
  cuts: Position[] | null;
}

/** A stretch of a simple path that has met nothing so far. Most of a large ring stays one, at no cost per vertex. */
export interface Run {
  readonly path: Path;
  readonly source: number;
}

export function pieceOf(segment: Segment, source: number, fresh: boolean): Piece {
  return { segment, source, order: 0, fresh, cuts: null };
}

/** Whether the segment is more than a point, as a full circle within `tolerance` is not. */
export function exceeds({ start, end, arc }: Segment, tolerance: number): boolean {
  return !samePlace(start, end) || (arc !== null && arc.radius > tolerance);
}

/** The run with a piece for each segment that `isNeeded`, and shorter runs between them. */
export function opened(run: Run, isNeeded: (segment: Segment) => boolean): (Piece | Run)[] {
  const { path, source } = run;
  const result: (Piece | Run)[] = [];
  let from = 0;
  const keepUpTo = (vertex: number): void => {
    if (vertex > from) result.push({ path: slicePath(path, from, vertex), source });
  };
  forEachSegment(path, (segment) => {
    if (!isNeeded(segment)) return;
    keepUpTo(segment.index);
    if (hasLength(segment)) result.push(pieceOf(segment, source, false));
    from = endIndex(segment);
  });
  if (from === 0) return [run];
  keepUpTo(path.points.length - 1);
  return result;
}

/** An edge of the graph needs a segment at each of its ends. */
export function openedAtEnds(run: Run): (Piece | Run)[] {
  const { points } = run.path;
  const leaves = points.findIndex((p) => !samePlace(p, points[0]));
  const returns = points.findLastIndex((p) => !samePlace(p, points[points.length - 1]));
  return opened(run, (segment) => segment.index < leaves || endIndex(segment) > returns);
}
