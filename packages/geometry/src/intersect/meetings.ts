import { growBox } from '../core/box.ts';
import type { Path } from '../core/geometry.ts';
import {
  distanceToSegment,
  endIndex,
  forEachSegment,
  hasLength,
  pointOnSegment,
  type Segment,
  segmentBox,
  segmentsWithLength,
} from '../core/segment.ts';
import { type BoxSearch, indexBoxes } from '../core/segment-index.ts';
import { isSameStation, type Station, stationOn } from '../core/stations.ts';
import { contacts } from './contact.ts';

/** Beyond this many meetings two lines are a tangle, which is refused instead of worked through. */
const MOST_MEETINGS = 1_000_000;

export interface Meeting {
  readonly onPath: Station;
  readonly onStroke: Station;
  /** Whether the stroke runs along the path just before this place, and just after it. */
  followsBefore: boolean;
  followsAfter: boolean;
}

/** A stroke, indexed once to be laid over any number of paths. */
export class IndexedStroke {
  readonly path: Path;
  private readonly search: BoxSearch<Segment>;
  private readonly tolerance: number;

  constructor(path: Path, tolerance: number) {
    this.path = path;
    this.search = indexBoxes(segmentsWithLength(path), (segment) => growBox(segmentBox(segment), tolerance));
    this.tolerance = tolerance;
  }

  /** Where it meets a path, in its own order. `null` if that is too often. */
  meetings(path: Path): Meeting[] | null {
    const found: Meeting[] = [];
    forEachSegment(path, (segment) => {
      if (!hasLength(segment) || found.length > MOST_MEETINGS) return;
      for (const own of this.search(segmentBox(segment))) this.addMeetings(own, segment, found);
    });
    if (found.length > MOST_MEETINGS) return null;
    return this.combined(
      path,
      found.sort((a, b) => a.onStroke.at - b.onStroke.at || a.onPath.at - b.onPath.at),
    );
  }

  private addMeetings(own: Segment, segment: Segment, into: Meeting[]): void {
    const { tolerance } = this;
    const places = contacts(segment, own, tolerance);
    if (places.length === 0) return;
    const meetings = places
      .map((place) => stationOn(segment, place, tolerance))
      .map((onPath): Meeting => {
        return {
          onPath,
          onStroke: stationOn(own, onPath.position, tolerance),
          followsBefore: false,
          followsAfter: false,
        };
      })
      .sort((a, b) => a.onStroke.at - b.onStroke.at);
    for (const [i, meeting] of meetings.entries()) {
      into.push(meeting);
      const earlier = meetings[i - 1];
      if (!earlier || isSameStation(this.path, earlier.onStroke, meeting.onStroke, tolerance)) continue;
      const t = ((earlier.onStroke.at + meeting.onStroke.at) / 2 - own.index) / (endIndex(own) - own.index);
      earlier.followsAfter = meeting.followsBefore =
        distanceToSegment(segment, pointOnSegment(own, t)) <= 2 * tolerance;
    }
  }

  /** A meeting at a vertex is found from the segments on both sides of it, and at a ring's start from both ends. */
  private combined(path: Path, sorted: readonly Meeting[]): Meeting[] {
    const groups: Meeting[][] = [];
    for (const meeting of sorted) {
      const group = groups.at(-1);
      if (group && isSameStation(this.path, group[0].onStroke, meeting.onStroke, this.tolerance)) group.push(meeting);
      else groups.push([meeting]);
    }
    return groups.flatMap((group) => {
      const followsBefore = group.some((meeting) => meeting.followsBefore);
      const followsAfter = group.some((meeting) => meeting.followsAfter);
      return group
        .map(({ onPath }) => onPath)
        .sort((a, b) => a.at - b.at)
        .filter((onPath, i, all) => i === 0 || !isSameStation(path, all[i - 1], onPath, this.tolerance))
        .map((onPath) => ({ onPath, onStroke: group[0].onStroke, followsBefore, followsAfter }));
    });
  }
}
