import { boxesIntersect, growBox } from '../core/box.ts';
import { fromParts } from '../core/construct.ts';
import type { Box, Geometry, Part, Position } from '../core/geometry.ts';
import { pathFromSegments } from '../core/path.ts';
import { interpolate, samePlace } from '../core/position.ts';
import { hasLength, type Segment, segmentBox } from '../core/segment.ts';
import { indexSegments } from '../core/segment-index.ts';
import { segmentizeWithin } from '../core/segmentize.ts';
import { segmentsOf, withLayout } from '../core/vertices.ts';
import { bounds } from '../measure/measure.ts';

/** Fractions of the way along an edge. It is empty unless `from` is less than `to`. */
type Span = readonly [from: number, to: number];

const NOWHERE: Span = [Infinity, -Infinity];

/** Where `value + t * rate` lies between `low` and `high`. */
function between(value: number, rate: number, low: number, high: number): Span {
  if (rate === 0) return value >= low && value <= high ? [-Infinity, Infinity] : NOWHERE;
  const first = (low - value) / rate;
  const second = (high - value) / rate;
  return [Math.min(first, second), Math.max(first, second)];
}

function spanNearPoint({ start, end }: Segment, p: Position, reach: number): Span {
  const dx = end[0] - start[0];
  const dy = end[1] - start[1];
  const length = Math.hypot(dx, dy);
  const along = ((p[0] - start[0]) * dx + (p[1] - start[1]) * dy) / length;
  const across = ((p[1] - start[1]) * dx - (p[0] - start[0]) * dy) / length;
  const half = Math.sqrt(reach * reach - across * across);
  return Number.isNaN(half) ? NOWHERE : [(along - half) / length, (along + half) / length];
}

function spanAlongside({ start, end }: Segment, other: Segment, reach: number): Span {
  const length = Math.hypot(other.end[0] - other.start[0], other.end[1] - other.start[1]);
  const ux = (other.end[0] - other.start[0]) / length;
  const uy = (other.end[1] - other.start[1]) / length;
  const x = start[0] - other.start[0];
  const y = start[1] - other.start[1];
  const dx = end[0] - start[0];
  const dy = end[1] - start[1];
  const along = between(x * ux + y * uy, dx * ux + dy * uy, 0, length);
  const across = between(y * ux - x * uy, dy * ux - dx * uy, -reach, reach);
  const span: Span = [Math.max(along[0], across[0]), Math.min(along[1], across[1])];
  return span[0] <= span[1] ? span : NOWHERE;
}

/** What lies within reach of a straight edge is convex, so another runs through it at most once. */
function spanNear(edge: Segment, other: Segment, reach: number): Span {
  const spans = [
    spanNearPoint(edge, other.start, reach),
    spanNearPoint(edge, other.end, reach),
    spanAlongside(edge, other, reach),
  ];
  return [Math.min(...spans.map(([from]) => from)), Math.max(...spans.map(([, to]) => to))];
}

function spansLeft(taken: Span[]): Span[] {
  const left: Span[] = [];
  let reached = 0;
  for (const [from, to] of taken.filter((span) => span[0] < 1 && span[0] <= span[1]).sort((a, b) => a[0] - b[0])) {
    if (from > reached) left.push([reached, from]);
    reached = Math.max(reached, to);
  }
  return reached < 1 ? [...left, [reached, 1]] : left;
}

function isSameEdge(a: Segment, b: Segment): boolean {
  const bendsAlike = a.arc && b.arc ? samePlace(a.arc.middle, b.arc.middle) : a.arc === b.arc;
  if (!bendsAlike) return false;
  const isAlike = samePlace(a.start, b.start) && samePlace(a.end, b.end);
  return isAlike || (samePlace(a.start, b.end) && samePlace(a.end, b.start));
}

/** Its lines and rings, as lines in two dimensions. */
export function outlineOf(geometry: Geometry): Geometry {
  const { parts } = withLayout(geometry, 'XY');
  const lines = parts.flatMap(({ kind, paths }) =>
    kind === 'point' ? [] : paths.map((path): Part => ({ kind: 'line', paths: [path] })),
  );
  return fromParts(lines, 'XY');
}

/**
 * The stretches of the lines and rings of `geometry` that are farther than `reach` from those of all `others`, as
 * straight lines in two dimensions. Null if there are none.
 */
export function stretchesBeyond(geometry: Geometry, others: readonly Geometry[], reach: number): Geometry | null {
  const box = bounds(geometry);
  if (!box) return null;
  const around: Box = growBox(box, reach);
  const near = others.flatMap(segmentsOf).filter((each) => hasLength(each) && boxesIntersect(segmentBox(each), around));
  const chords = (segment: Segment): Segment[] => {
    if (!segment.arc) return [segment];
    const arc = fromParts([{ kind: 'line', paths: [pathFromSegments([segment])] }], 'XY');
    return segmentsOf(segmentizeWithin(arc, reach / 10));
  };
  const searchWhole = indexSegments(near);
  const unshared = segmentsOf(geometry).filter(
    (edge) => hasLength(edge) && !searchWhole(segmentBox(edge)).some((other) => isSameEdge(edge, other)),
  );
  if (unshared.length === 0) return null;

  const search = indexSegments(near.flatMap(chords));
  const stretches: Position[][] = [];
  for (const edge of unshared.flatMap(chords)) {
    const at = (t: number): Position => {
      const [x, y] = t === 1 ? edge.end : interpolate(edge.start, edge.end, t);
      return [x, y];
    };
    const taken = search(growBox(segmentBox(edge), reach)).map((other) => spanNear(edge, other, reach));
    for (const [from, to] of spansLeft(taken)) {
      const last = stretches.at(-1);
      if (last && samePlace(last[last.length - 1], at(from))) last.push(at(to));
      else if (!samePlace(at(from), at(to))) stretches.push([at(from), at(to)]);
    }
  }
  const parts = stretches.map((points): Part => ({ kind: 'line', paths: [{ points }] }));
  return parts.length > 0 ? fromParts(parts, 'XY') : null;
}
