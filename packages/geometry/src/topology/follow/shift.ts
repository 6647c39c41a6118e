import type { Geometry, Path, Position } from '../../core/geometry.ts';
import { joinPaths, reversePath, withEnds } from '../../core/path.ts';
import { samePlace, withXY } from '../../core/position.ts';
import type { Segment } from '../../core/segment.ts';
import { Course } from './course.ts';
import type { Node } from './nodes.ts';
import type { Section } from './sections.ts';

/** A feature, whether it leads or follows. */
export interface Body {
  /** Features are taken in this order, so that the result does not depend on that of an index. */
  readonly order: number;
  readonly before: Geometry;
  /** What a tool has made of it, if it leads. */
  readonly after?: Geometry;
  /** Where the sections of a lead meet. Each is rewritten by itself, so these stay vertices. */
  readonly joints: Position[];
}

/** An edge that leaves a shift. */
export interface Departure {
  readonly body: Body;
  readonly edge: Segment;
  /** The part of `edge` at the junction. */
  readonly piece: Segment;
  /** The junction is the start of `piece`, and not its end. */
  readonly isAtStart: boolean;
}

/** A place of the old course that is a vertex on the new one. */
export interface Station {
  readonly node: Node;
  /** On the old course. */
  readonly at: number;
  /** On the new course, once that is decided. */
  image?: number;
  readonly departures: Departure[];
}

/** A stretch of boundary that goes elsewhere, and takes along whatever lies on it. */
export class Shift {
  readonly body: Body;
  /** Where two shifts cover the same stretch, that of the lower rank has its way. */
  readonly rank: number;
  readonly old: Course;
  readonly isPaired: boolean;
  readonly isFree: boolean;
  next: Course;
  readonly #stations = new Map<number, Station>();
  #sorted: Station[] | undefined;

  constructor(body: Body, rank: number, { old, next, change }: Section) {
    this.body = body;
    this.rank = rank;
    this.old = new Course(old);
    this.next = new Course(next);
    // An arc that has become straight counts as two segments.
    this.isPaired = change === 'paired' && this.old.end === this.next.end;
    this.isFree = change === 'free';
  }

  get stations(): readonly Station[] {
    this.#sorted ??= [...this.#stations.values()].sort((a, b) => a.at - b.at);
    return this.#sorted;
  }

  stationAt(at: number): Station | undefined {
    return this.#stations.get(at);
  }

  addStation(at: number, node: Node): Station {
    const station = this.#stations.get(at) ?? { node, at, departures: [] };
    this.#stations.set(at, station);
    this.#sorted = undefined;
    return station;
  }

  /** The place of the new course that divides it between two stations as `at` divides the old. */
  imageBetween(from: Station, to: Station, at: number): number {
    const start = from.image ?? 0;
    const end = to.image ?? this.next.end;
    if (this.isPaired) return start + ((end - start) * (at - from.at)) / (to.at - from.at);
    const before = this.old.lengthTo(from.at);
    const share = (this.old.lengthTo(at) - before) / (this.old.lengthTo(to.at) - before) || 0;
    const length = this.next.lengthTo(start) + share * (this.next.lengthTo(end) - this.next.lengthTo(start));
    return Math.min(end, Math.max(start, this.next.placeAfter(length)));
  }

  imageOf(at: number): number {
    const after = this.#indexAfter(at);
    return this.stationAt(at)?.image ?? this.imageBetween(this.stations[after - 1], this.stations[after], at);
  }

  /** Where the place `at` of the old course goes, with the Z and M of the new. */
  vertexFor(at: number): Position {
    const own = this.next.positionAt(this.imageOf(at));
    const to = this.stationAt(at)?.node.to;
    return to && !samePlace(to, own) ? withXY(own, to[0], to[1]) : own;
  }

  /** What becomes of the old course between two places, with a vertex at each station. */
  link(from: number, to: number): Path {
    if (from > to) return reversePath(this.link(to, from));
    const passed = this.stations.slice(this.#indexAfter(from), this.#indexAfter(to)).map(({ at }) => at);
    const stops = [from, ...passed.filter((at) => at < to), to];
    const stretches = stops.slice(1).flatMap((end, nth) => {
      const start = stops[nth];
      const stretch = this.next.stretch(this.imageOf(start), this.imageOf(end));
      const placed = withEnds(stretch, this.vertexFor(start), this.vertexFor(end));
      const hasShrunk = this.imageOf(start) === this.imageOf(end) && samePlace(placed.points[0], placed.points[1]);
      return hasShrunk ? { points: [placed.points[0]] } : placed;
    });
    return joinPaths(stretches);
  }

  #indexAfter(at: number): number {
    const { stations } = this;
    let low = 0;
    let high = stations.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (stations[middle].at <= at) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
