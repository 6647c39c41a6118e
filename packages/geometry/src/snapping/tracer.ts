import { isRefusal, type Refusal, refuse } from '@metes/refusals';
import FlatQueue from 'flatqueue';
import { boxAround, growBox } from '../core/box.ts';
import { fromParts } from '../core/construct.ts';
import type { Geometry, Path, Position } from '../core/geometry.ts';
import { completedBy, fillMeasures, PENDING_MEASURES } from '../core/measures.ts';
import { joinPaths, pathFromSegments, reversePath, subSegment, vertexOn, withEnds } from '../core/path.ts';
import { distance, placeKey, samePlace } from '../core/position.ts';
import { distanceToSegment, nearestFraction, type Segment, segmentBox, segmentLength } from '../core/segment.ts';
import { positionWithLayout, widestLayout } from '../core/vertices.ts';
import { contacts, roundingTolerance } from '../intersect/contact.ts';
import { offsetCurve } from '../ops/offset/offset-curve.ts';
import type { SegmentHit, SnapIndex } from './snap-index.ts';

interface TraceOptions {
  /** Shifts the path to the left of the direction of travel, with mitre joins. */
  readonly offset?: number;
  /** How far `from` and `to` may be from an edge. */
  readonly tolerance?: number;
  /** Gives up after visiting this many vertices and crossings. */
  readonly maxVisits?: number;
}

interface Stop {
  readonly place: Position;
  readonly t: number;
}

interface Step<Key> {
  readonly place: Position;
  readonly cost: number;
  readonly arrived: boolean;
  readonly via?: { readonly previous: Step<Key>; readonly hit: SegmentHit<Key>; readonly forward: boolean };
}

/**
 * Shortest paths along the lines and rings of an index, which connect wherever they touch or cross. There is no graph
 * to build: an A* search finds the crossings of the segments that it reaches, and remembers them until the index
 * changes. Make a new tracer when the answers of `filter` change.
 */
export class Tracer<Key = string> {
  private readonly index: SnapIndex<Key>;
  private readonly filter: ((key: Key) => boolean) | undefined;
  private readonly stops = new Map<Segment, Stop[]>();
  private version = -1;

  constructor(index: SnapIndex<Key>, filter?: (key: Key) => boolean) {
    this.index = index;
    this.filter = filter;
  }

  /** A line from `from` to `to` that keeps the arcs, Z and M of what it follows. */
  trace(from: Position, to: Position, options: TraceOptions = {}): Geometry | Refusal {
    const { offset = 0, tolerance = 1e-6, maxVisits = Infinity } = options;
    if (this.version !== this.index.version) this.stops.clear();
    this.version = this.index.version;
    if ([from, to].some((end) => this.hitsAt(end, tolerance).length === 0)) {
      return refuse('off_edge');
    }
    if (samePlace(from, to)) return refuse('no_path.same_ends');
    const search = this.search(from, to, tolerance);
    // If `to` is on a small island, the search from there runs dry long before the one from `from`.
    const backwards = this.search(to, from, tolerance);
    for (let visits = 0; visits < maxVisits; visits++) {
      const { done, value: last } = search.next();
      if (done && last) return shifted(lineOf(last), offset);
      if (done || (visits % 4 === 3 && backwards.next().value === null)) {
        return refuse('no_path.unconnected');
      }
    }
    return refuse('too_far');
  }

  private hitsAt(place: Position, tolerance: number): SegmentHit<Key>[] {
    return this.index
      .segmentsIn(boxAround(place, tolerance), this.filter)
      .filter(({ segment }) => distanceToSegment(segment, place) <= Math.max(tolerance, rounding(segment)));
  }

  private stopsOn(segment: Segment): Stop[] {
    let stops = this.stops.get(segment);
    if (!stops) {
      const tolerance = rounding(segment);
      const inner = this.index
        .segmentsIn(growBox(segmentBox(segment), tolerance), this.filter)
        .flatMap((other) => (other.segment === segment ? [] : contacts(segment, other.segment, tolerance)))
        .filter((place) => distance(place, segment.start) > tolerance && distance(place, segment.end) > tolerance)
        .map((place) => ({ place, t: nearestFraction(segment, place) }));
      stops = [{ place: segment.start, t: 0 }, ...inner.sort((a, b) => a.t - b.t), { place: segment.end, t: 1 }];
      this.stops.set(segment, stops);
    }
    return stops;
  }

  /** Yields once per visit, and returns the last step or `null`. */
  private *search(from: Position, to: Position, tolerance: number): Generator<undefined, Step<Key> | null> {
    const goals = new Set(this.hitsAt(to, tolerance).map((hit) => hit.segment));
    const visited = new Set<string>();
    const queue = new FlatQueue<Step<Key>>();
    queue.push({ place: from, cost: 0, arrived: false }, 0);
    for (let step = queue.pop(); step; step = queue.pop()) {
      if (step.arrived) return step;
      const { place: here, cost } = step;
      if (visited.size === visited.add(placeKey(here)).size) continue;
      for (const hit of this.hitsAt(here, step.via ? rounding(step.via.hit.segment) : tolerance)) {
        const { segment } = hit;
        const stops = this.stopsOn(segment);
        const isElsewhere = ({ place }: Stop): boolean => distance(place, here) > rounding(segment);
        for (const t of fractionsAt(segment, here)) {
          const after = stops.find((stop) => stop.t > t && isElsewhere(stop));
          const before = stops.findLast((stop) => stop.t < t && isElsewhere(stop));
          const ends = (goals.has(segment) ? fractionsAt(segment, to) : [])
            .filter((goal) => goal >= (before?.t ?? 0) && goal <= (after?.t ?? 1))
            .map((goal) => ({ place: to, t: goal }));
          for (const stop of [...ends, after, before]) {
            if (!stop) continue;
            const total = cost + Math.abs(stop.t - t) * segmentLength(segment);
            const via = { previous: step, hit, forward: stop.t > t };
            const arrived = stop.place === to || samePlace(stop.place, to);
            queue.push({ place: stop.place, cost: total, arrived, via }, total + distance(stop.place, to));
          }
        }
      }
      yield;
    }
    return null;
  }
}

function rounding(segment: Segment): number {
  return roundingTolerance(segmentBox(segment));
}

/** The start of a full circle is also its end. */
function fractionsAt(segment: Segment, place: Position): number[] {
  const isSeam = samePlace(segment.start, segment.end) && samePlace(segment.start, place);
  return isSeam ? [0, 1] : [nearestFraction(segment, place)];
}

function lineOf<Key>(last: Step<Key>): Geometry {
  const legs: { path: Path; geometry: Geometry }[] = [];
  for (let step = last; step.via; step = step.via.previous) {
    const { previous, hit, forward } = step.via;
    const start = vertexOn(hit.segment, previous.place);
    const end = vertexOn(hit.segment, step.place);
    const path = pathFromSegments([
      forward ? subSegment(hit.segment, start, end) : subSegment(hit.segment, end, start),
    ]);
    legs.push({ path: forward ? path : reversePath(path), geometry: hit.geometry });
  }
  const layout = widestLayout(legs.map((leg) => leg.geometry));
  const paths = legs.reverse().map(({ path, geometry }) => ({
    ...path,
    points: path.points.map((p) => positionWithLayout(p, geometry.layout, layout, PENDING_MEASURES)),
  }));
  const joined = paths.map((path, i) => {
    const end = path.points[path.points.length - 1];
    return withEnds(path, path.points[0], completedBy(end, paths[i + 1]?.points[0] ?? end));
  });
  return fromParts([{ kind: 'line', paths: [fillMeasures(joinPaths(joined))] }], layout);
}

function shifted(line: Geometry, offset: number): Geometry | Refusal {
  const result = offsetCurve(line, offset, { join: 'mitre' });
  if (isRefusal(result) || result.parts.length === 1) return result;
  return refuse('offset_breaks.trace');
}
