import { arcChords, arcThrough } from '../../core/arc.ts';
import type { Path, Position } from '../../core/geometry.ts';
import { pathOf } from '../../core/path.ts';
import { distance, RADIANS_PER_DEGREE, samePlace, withXY } from '../../core/position.ts';
import { pathSegments, type Segment } from '../../core/segment.ts';
import { withoutPockets } from './pockets.ts';

export interface OffsetStyle {
  readonly join: 'round' | 'mitre' | 'bevel';
  /** A mitre is cut square at this many times the distance from its corner. */
  readonly mitreLimit: number;
  /** Chords per quarter turn of a round join. */
  readonly quadrantSegments: number;
}

/** Radians of turn below which a vertex is no corner. */
const STRAIGHT = 1e-7;
/** Radians of turn that rounded vertices give a straight line or a smooth joint. A join there would be a speck. */
const KINK = 1e-3;
/** Bridging a dent changes the mitres and bevels beside it, so with those joins a short path keeps its dents. */
const FEW_VERTICES = 128;

/** The unit vector to the left of `segment` at its point `p`. */
function normalAt({ start, end, arc }: Segment, p: Position): Position {
  if (!arc) return [(start[1] - end[1]) / distance(start, end), (end[0] - start[0]) / distance(start, end)];
  const scale = -Math.sign(arc.sweep) / arc.radius;
  return [(p[0] - start[0] + arc.spoke[0]) * scale, (p[1] - start[1] + arc.spoke[1]) * scale];
}

export function moved(p: Position, normal: Position, left: number, ahead = 0): Position {
  return withXY(p, p[0] + normal[0] * left + normal[1] * ahead, p[1] + normal[1] * left - normal[0] * ahead);
}

/** From `corner` moved along `normal`, clockwise through `turn` radians; without the two ends. */
export function fan(corner: Position, normal: Position, width: number, turn: number, style: OffsetStyle): Position[] {
  const steps = Math.ceil((turn / (Math.PI / 2)) * style.quadrantSegments - 1e-9);
  return Array.from({ length: Math.max(0, steps - 1) }, (_, i) => {
    const angle = (turn * (i + 1)) / steps;
    return moved(corner, normal, width * Math.cos(angle), width * Math.sin(angle));
  });
}

function cornerPoints(before: Segment, after: Segment, width: number, style: OffsetStyle): Position[] {
  const corner = before.end;
  const a = normalAt(before, corner);
  const b = normalAt(after, corner);
  const signed = Math.atan2(a[1] * b[0] - a[0] * b[1], a[0] * b[0] + a[1] * b[1]);
  // Clockwise, so positive on the outside of a corner. A line that doubles back is rounded on both sides.
  const turn = signed < STRAIGHT - Math.PI ? Math.PI : signed;
  const from = moved(corner, a, width);
  const to = moved(corner, b, width);
  const reach = width * Math.tan(turn / 2);
  const isStraight = !before.arc && !after.arc;
  if (Math.abs(turn) < STRAIGHT) return [from];
  const room = Math.min(distance(before.start, corner), distance(corner, after.end)) / 2;
  if (Math.abs(turn) < KINK && -reach <= room) return [moved(corner, a, width, reach)];
  if (turn < 0) {
    // The detour through the corner makes loops that wind the right way to be removed later.
    return isStraight && -reach <= room ? [moved(corner, a, width, reach)] : [from, corner, to];
  }
  if (style.join === 'bevel') return [from, to];
  if (style.join === 'round') return [from, ...fan(corner, a, width, turn, style), to];
  const cut = (width * (style.mitreLimit - Math.cos(turn / 2))) / Math.sin(turn / 2);
  if (cut <= 0) return [from, to];
  const tip =
    cut >= reach ? [moved(corner, a, width, reach)] : [moved(corner, a, width, cut), moved(corner, b, width, -cut)];
  return [...(before.arc ? [from] : []), ...tip, ...(after.arc ? [to] : [])];
}

/** An arc has no parallel at or beyond its centre, so its chords stand in there. */
function offsettable(path: Path, width: number): Segment[] {
  return pathSegments(path)
    .flatMap((segment) => {
      const { start, end, arc } = segment;
      if (!arc || arc.sweep < 0 || arc.radius > width * (1 + STRAIGHT)) return [segment];
      return pathSegments({ points: arcChords(start, arc.middle, end, 10 * RADIANS_PER_DEGREE) });
    })
    .filter(({ start, end, arc }) => arc || !samePlace(start, end));
}

/** A full circle has no direction of its own, so it becomes two halves that have. */
export function withDirectedCircles(path: Path): Path {
  if (!path.arcs?.some((i) => samePlace(path.points[i - 1], path.points[i + 1]))) return path;
  const points = [path.points[0]];
  const arcs: number[] = [];
  for (const { start, end, arc } of pathSegments(path)) {
    if (arc && samePlace(start, end)) {
      const [, first, middle, second] = arcChords(start, arc.middle, end, Math.PI / 2);
      arcs.push(points.length, points.length + 2);
      points.push(first, middle, second);
    } else if (arc) arcs.push(points.push(arc.middle) - 1);
    points.push(end);
  }
  return pathOf(points, arcs);
}

interface RawOffset {
  readonly path: Path;
  /** To the left of the end of the original. */
  readonly endNormal: Position;
}

/** The parallel `width` to the left with its corners joined, and its inner loops still in. `null` without length. */
export function rawOffset(path: Path, width: number, closed: boolean, style: OffsetStyle): RawOffset | null {
  const bridges = style.join === 'round' || path.points.length > FEW_VERTICES;
  const segments = offsettable(bridges ? withoutPockets(path, width) : path, width);
  const last = segments.at(-1);
  if (!last) return null;
  const closing = closed ? cornerPoints(last, segments[0], width, style) : null;
  const endNormal = normalAt(last, last.end);
  const points = [closing?.at(-1) ?? moved(segments[0].start, normalAt(segments[0], segments[0].start), width)];
  const arcs: number[] = [];
  for (const [i, segment] of segments.entries()) {
    const ending =
      segment === last
        ? (closing ?? [moved(last.end, endNormal, width)])
        : cornerPoints(segment, segments[i + 1], width, style);
    const middle = segment.arc && moved(segment.arc.middle, normalAt(segment, segment.arc.middle), width);
    if (middle && arcThrough(points[points.length - 1], middle, ending[0])) arcs.push(points.push(middle) - 1);
    points.push(...ending);
  }
  return { path: pathOf(points, arcs), endNormal };
}
