import { boxAround } from '../../core/box.ts';
import type { Box, Path, Position } from '../../core/geometry.ts';
import { pathFromSegments, subSegment } from '../../core/path.ts';
import { distance, leastBy } from '../../core/position.ts';
import {
  distanceToSegment,
  nearestFraction,
  pathSegments,
  pointOnSegment,
  type Segment,
  segmentLength,
} from '../../core/segment.ts';
import { type BoxSearch, indexSegments } from '../../core/segment-index.ts';

/** A path on which a number names a place: 2.5 is halfway along its third segment. A lone point has one segment. */
export class Course {
  readonly path: Path;
  /** The `index` of each is its place in this list. */
  readonly segments: readonly Segment[];
  #search: BoxSearch<Segment> | undefined;
  #lengths: number[] | undefined;

  constructor(path: Path) {
    const [first] = path.points;
    this.path = path;
    this.segments = pathSegments(path.points.length > 1 ? path : { points: [first, first] }).map((segment, index) => ({
      ...segment,
      index,
    }));
  }

  get end(): number {
    return this.segments.length;
  }

  segmentsIn(box: Box): Segment[] {
    this.#search ??= indexSegments(this.segments);
    return this.#search(box).sort((a, b) => a.index - b.index);
  }

  /** With Z and M. */
  positionAt(at: number): Position {
    const segment = this.#segmentAt(at);
    return pointOnSegment(segment, at - segment.index);
  }

  /** The place on `segment` that is nearest to `position`, or a vertex if that is within `reach` of it. */
  placeOn(segment: Segment, position: Position, reach: number): number {
    const t = nearestFraction(segment, position);
    const foot = pointOnSegment(segment, t);
    const nearerEnd = t < 0.5 ? 0 : 1;
    return segment.index + (distance(foot, pointOnSegment(segment, nearerEnd)) <= reach ? nearerEnd : t);
  }

  nearest(position: Position, reach: number): number {
    let near: Segment[] = [];
    let radius = Math.max(reach, Number.MIN_VALUE);
    for (; near.length === 0 && Number.isFinite(radius); radius *= 8) {
      near = this.segmentsIn(boxAround(position, radius));
    }
    // A segment whose box is further off may itself be nearer.
    const within = near.reduce((least, segment) => Math.min(least, distanceToSegment(segment, position)), Infinity);
    const candidates = this.segmentsIn(boxAround(position, within + reach));
    const segment = leastBy(candidates, (each) => distanceToSegment(each, position)) ?? this.segments[0];
    return this.placeOn(segment, position, reach);
  }

  lengthTo(at: number): number {
    const segment = this.#segmentAt(at);
    return this.#lengthsBefore()[segment.index] + (at - segment.index) * segmentLength(segment);
  }

  placeAfter(length: number): number {
    const lengths = this.#lengthsBefore();
    let low = 0;
    let high = this.end - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (lengths[middle] <= length) low = middle;
      else high = middle - 1;
    }
    return low + Math.min(1, (length - lengths[low]) / segmentLength(this.segments[low]) || 0);
  }

  /** From one place to a later one. */
  stretch(from: number, to: number): Path {
    const pieces = this.segments.slice(Math.floor(from), Math.ceil(to)).map((segment) => {
      const { index } = segment;
      return subSegment(segment, pointOnSegment(segment, from - index), pointOnSegment(segment, to - index));
    });
    return to > from ? pathFromSegments(pieces) : { points: [this.positionAt(from), this.positionAt(from)] };
  }

  #segmentAt(at: number): Segment {
    return this.segments[Math.min(this.end - 1, Math.floor(at))];
  }

  #lengthsBefore(): number[] {
    if (this.#lengths) return this.#lengths;
    const lengths = [0];
    for (const segment of this.segments) lengths.push(lengths[segment.index] + segmentLength(segment));
    this.#lengths = lengths;
    return lengths;
  }
}
