import { growBox, unionOfBoxes } from './box.ts';
import { contacts, roundingTolerance } from './contact.ts';
import type { Path, Position } from './geometry.ts';
import { pathBox } from './measure.ts';
import { pathFromSegments, subSegment, vertexOn } from './path.ts';
import { distance, samePlace } from './position.ts';
import {
  distanceToSegment,
  nearestFraction,
  pathSegments,
  pointOnSegment,
  type Segment,
  segmentBox,
} from './segment.ts';
import { indexBoxes } from './segment-index.ts';

/** Beyond this many meetings two lines are a tangle, which is refused instead of worked through. */
const MOST_MEETINGS = 1_000_000;

/** A place on a run of segments. */
export interface Station {
  /** The segment's index in the run, plus the fraction along it. */
  readonly at: number;
  /** With the Z and M of the run. */
  readonly position: Position;
}

export interface Meeting {
  readonly onPath: Station;
  readonly onStroke: Station;
  /** Whether the stroke runs along the path just before this place, and just after it. */
  readonly followsBefore: boolean;
  readonly followsAfter: boolean;
}

export function toleranceFor(paths: readonly Path[]): number {
  return roundingTolerance(paths.map(pathBox).reduce(unionOfBoxes));
}

export function segmentsWithLength(path: Path): Segment[] {
  return pathSegments(path).filter(({ start, end, arc }) => arc || !samePlace(start, end));
}

export function startOf(segments: readonly Segment[]): Station {
  return { at: 0, position: segments[0].start };
}

export function endOf(segments: readonly Segment[]): Station {
  return { at: segments.length, position: segments[segments.length - 1].end };
}

/** A place within `tolerance` of an end of the segment is that vertex. */
export function stationOn(segments: readonly Segment[], index: number, place: Position, tolerance: number): Station {
  const segment = segments[index];
  if (distance(segment.start, place) <= tolerance) return { at: index, position: segment.start };
  if (distance(segment.end, place) <= tolerance) return { at: index + 1, position: segment.end };
  return { at: index + nearestFraction(segment, place), position: vertexOn(segment, place) };
}

/** The segments from one station to a later one; none if they are the same. */
export function stretch(segments: readonly Segment[], from: Station, to: Station): Segment[] {
  if (to.at <= from.at) return [];
  return segments
    .slice(Math.floor(from.at), Math.ceil(to.at))
    .map((segment, i, { length }) =>
      subSegment(segment, i === 0 ? from.position : segment.start, i === length - 1 ? to.position : segment.end),
    );
}

/** The run in pieces that end at `stations`, which may come in any order and repeat. */
export function cutAt(segments: readonly Segment[], stations: readonly Station[], tolerance: number): Path[] {
  const pieces: Path[] = [];
  let from = startOf(segments);
  for (const to of [...stations.toSorted((a, b) => a.at - b.at), endOf(segments)]) {
    if (isSameStation(from, to, tolerance)) continue;
    pieces.push(pathFromSegments(stretch(segments, from, to)));
    from = to;
  }
  return pieces;
}

function isSameStation(a: Station, b: Station, tolerance: number): boolean {
  return a.at === b.at || (Math.abs(a.at - b.at) < 0.5 && distance(a.position, b.position) <= tolerance);
}

/** A stroke, indexed once to be laid over any number of paths. */
export class IndexedStroke {
  readonly segments: readonly Segment[];
  private readonly search: (segment: Segment) => number[];
  private readonly tolerance: number;

  constructor(path: Path, tolerance: number) {
    const segments = segmentsWithLength(path);
    const search = indexBoxes([...segments.keys()], (i) => growBox(segmentBox(segments[i]), tolerance));
    this.segments = segments;
    this.search = (segment) => search(segmentBox(segment));
    this.tolerance = tolerance;
  }

  /** Where it meets a path, in its own order. `null` if that is too often. */
  meetings(path: readonly Segment[]): Meeting[] | null {
    const { segments, tolerance } = this;
    const found: Meeting[] = [];
    for (let i = 0; i < path.length; i++) {
      for (const k of this.search(path[i])) {
        const pairs = contacts(path[i], segments[k], tolerance)
          .map((place) => {
            const onPath = stationOn(path, i, place, tolerance);
            return { onPath, onStroke: stationOn(segments, k, onPath.position, tolerance) };
          })
          .sort((a, b) => a.onStroke.at - b.onStroke.at);
        const follows = (from?: Station, to?: Station): boolean =>
          from !== undefined &&
          to !== undefined &&
          !isSameStation(from, to, tolerance) &&
          distanceToSegment(path[i], pointOnSegment(segments[k], (from.at + to.at) / 2 - k)) <= 2 * tolerance;
        for (const [n, pair] of pairs.entries()) {
          const followsBefore = follows(pairs[n - 1]?.onStroke, pair.onStroke);
          found.push({ ...pair, followsBefore, followsAfter: follows(pair.onStroke, pairs[n + 1]?.onStroke) });
        }
      }
      if (found.length > MOST_MEETINGS) return null;
    }
    return this.combined(found.sort((a, b) => a.onStroke.at - b.onStroke.at));
  }

  /** A meeting at a vertex is found from the segments on both sides of it. */
  private combined(sorted: readonly Meeting[]): Meeting[] {
    const result: Meeting[] = [];
    for (const meeting of sorted) {
      const last = result.at(-1);
      const isRepeat =
        last &&
        isSameStation(last.onStroke, meeting.onStroke, this.tolerance) &&
        isSameStation(last.onPath, meeting.onPath, this.tolerance);
      if (!isRepeat) result.push(meeting);
      else {
        const followsBefore = last.followsBefore || meeting.followsBefore;
        result[result.length - 1] = { ...last, followsBefore, followsAfter: last.followsAfter || meeting.followsAfter };
      }
    }
    return result;
  }
}
