import { arcThrough } from '../arc.ts';
import { growBox } from '../box.ts';
import { crossings, touchingEnds } from '../contact.ts';
import type { Path, Position } from '../geometry.ts';
import { cutSegment } from '../path.ts';
import { comparePlaces, distance, leastBy, samePlace, withXY } from '../position.ts';
import { pathSegments, type Segment, segmentBox } from '../segment.ts';
import { indexBoxes } from '../segment-index.ts';
import { PlaceMap } from './place-map.ts';

/** Bounds on the work, so that a tangle is refused instead of running for minutes. */
const MOST_ROUNDS = 12;
const MOST_PAIRS = 50_000_000;
const MOST_CROSSINGS = 300_000;

export interface NoderInput {
  readonly path: Path;
  /** Known not to meet itself, which saves looking. */
  readonly simple?: boolean;
}

export interface Noded {
  /** For each input, its segments, cut so that any two meet only at their ends or coincide. */
  readonly paths: readonly (readonly Segment[])[];
  /** Holds every place where segments meet that do not simply follow each other. */
  readonly junctions: PlaceMap<true>;
}

interface Piece {
  readonly segment: Segment;
  readonly source: number;
  /** Its place among all pieces in this round. */
  order: number;
  /** Not yet compared with the others. */
  fresh: boolean;
  cuts: Position[] | null;
}

interface Cluster {
  readonly place: Position;
  readonly rank: number;
  into?: Cluster;
}

class Noder {
  readonly junctions = new PlaceMap<true>();
  private readonly computed = new PlaceMap<true>();
  private clusters = new PlaceMap<Cluster>();
  private pairCount = 0;
  private crossingCount = 0;
  private readonly tolerance: number;

  constructor(tolerance: number) {
    this.tolerance = tolerance;
  }

  /** Compares fresh pieces with all others and applies what that finds. `null` when over the bounds. */
  round(pieces: readonly Piece[], skipsPairsWithin: (source: number) => boolean): Piece[] | null {
    for (const [order, piece] of pieces.entries()) piece.order = order;
    this.clusters = new PlaceMap();
    const fresh = pieces.filter((piece) => piece.fresh);
    const search = indexBoxes(fresh, (piece) => growBox(segmentBox(piece.segment), this.tolerance));
    for (const a of pieces) {
      const skipsOwn = skipsPairsWithin(a.source);
      for (const b of search(segmentBox(a.segment))) {
        this.pairCount++;
        if ((a.fresh && b.order <= a.order) || (skipsOwn && a.source === b.source)) continue;
        this.compare(a, b);
      }
      if (this.pairCount > MOST_PAIRS || this.crossingCount > MOST_CROSSINGS) return null;
    }
    const next: Piece[] = [];
    for (const piece of pieces) this.apply(piece, next);
    return next;
  }

  private compare(a: Piece, b: Piece): void {
    const ends = touchingEnds(a.segment, b.segment, this.tolerance);
    const follow = a.source === b.source && Math.abs(a.order - b.order) === 1;
    if (!(follow && ends.length === 2 && samePlace(ends[0], ends[1]))) {
      for (const end of ends) {
        const isOfA = end === a.segment.start || end === a.segment.end;
        this.touch(end, isOfA ? a : b, isOfA ? b : a);
      }
    }
    for (const place of crossings(a.segment, b.segment, this.tolerance, ends)) {
      this.crossingCount++;
      this.computed.set(place, true);
      this.cut(a, place);
      this.cut(b, place);
    }
  }

  private cut(piece: Piece, place: Position): void {
    this.junctions.set(place, true);
    piece.cuts ??= [];
    piece.cuts.push(place);
  }

  /** The end of `owner` lies on `other`, which bends to it, unless its own end is so near that the two become one. */
  private touch(end: Position, owner: Piece, other: Piece): void {
    const { start, end: finish } = other.segment;
    const near = distance(start, end) <= distance(finish, end) ? start : finish;
    this.junctions.set(end, true);
    if (samePlace(near, end)) return;
    if (distance(near, end) > this.tolerance) {
      this.cut(other, end);
      return;
    }
    const [a, b] = [this.clusterAt(end, owner.source), this.clusterAt(near, other.source)];
    if (a === b) return;
    const [winner, loser] = (a.rank - b.rank || comparePlaces(a.place, b.place)) < 0 ? [a, b] : [b, a];
    loser.into = winner;
    this.junctions.set(winner.place, true);
  }

  private clusterAt(place: Position, source: number): Cluster {
    const rank = this.computed.get(place) ? Number.MAX_SAFE_INTEGER : source;
    return rootOf(this.clusters.get(place) ?? this.clusters.set(place, { place, rank }));
  }

  private settled(position: Position): Position {
    const cluster = this.clusters.get(position);
    if (!cluster?.into) return position;
    const { place } = rootOf(cluster);
    return withXY(position, place[0], place[1]);
  }

  private apply(piece: Piece, into: Piece[]): void {
    const { segment, source, cuts } = piece;
    const [start, end] = [this.settled(segment.start), this.settled(segment.end)];
    const isMoved = start !== segment.start || end !== segment.end;
    piece.fresh = false;
    if (!isMoved && !cuts) {
      into.push(piece);
      return;
    }
    const arc = isMoved && segment.arc ? arcThrough(start, segment.arc.middle, end) : segment.arc;
    const places = (cuts ?? []).map((place) => this.settled(place));
    for (const part of cutSegment({ ...segment, start, end, arc }, places)) {
      if (hasLength(part, this.tolerance)) into.push({ segment: part, source, order: 0, fresh: true, cuts: null });
    }
  }
}

function rootOf(cluster: Cluster): Cluster {
  let root = cluster;
  while (root.into) root = root.into;
  return root;
}

function hasLength({ start, end, arc }: Segment, tolerance: number): boolean {
  return !samePlace(start, end) || (arc !== null && arc.radius > tolerance);
}

/**
 * Cuts paths wherever they meet. A segment bends to a vertex within `tolerance` of it, and vertices that near each
 * other become the one of the earliest input. Bending can make new crossings, so changed pieces are compared again
 * until none changes. `null` if that takes too much work.
 */
export function nodePaths(inputs: readonly NoderInput[], tolerance: number): Noded | null {
  // Comparing the others with the largest simple path covers all its pairs, so it needs no index.
  const largest = leastBy(inputs, ({ path, simple }) => (simple ? -path.points.length : Infinity));
  let pieces: Piece[] | null = [];
  for (const [source, input] of inputs.entries()) {
    for (const segment of pathSegments(input.path)) {
      if (hasLength(segment, tolerance))
        pieces.push({ segment, source, order: 0, fresh: input !== largest, cuts: null });
    }
  }
  const noder = new Noder(tolerance);
  for (let round = 0; pieces?.some((piece) => piece.fresh); round++) {
    if (round === MOST_ROUNDS) return null;
    pieces = noder.round(pieces, (source) => round === 0 && inputs[source].simple === true);
  }
  if (!pieces) return null;
  const paths = inputs.map((): Segment[] => []);
  for (const { segment, source } of pieces) paths[source].push(segment);
  return { paths, junctions: noder.junctions };
}
