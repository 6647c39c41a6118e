import type { Arc } from '../core/arc.ts';
import { arcThrough } from '../core/arc.ts';
import { growBox } from '../core/box.ts';
import type { Path, Position } from '../core/geometry.ts';
import { cutSegment } from '../core/path.ts';
import { distance, leastBy, samePlace } from '../core/position.ts';
import { pathSegments, type Segment, segmentBox } from '../core/segment.ts';
import { indexBoxes } from '../core/segment-index.ts';
import { contacts, crossings, touchingEnds } from '../intersect/contact.ts';
import { Clusters } from './clusters.ts';
import { exceeds, opened, openedAtEnds, type Piece, pieceOf, type Run } from './pieces.ts';
import { PlaceMap } from './place-map.ts';

/** Bounds on the work, so that a tangle is refused instead of running for minutes. */
const MOST_ROUNDS = 12;
const MOST_PAIRS = 50_000_000;
const MOST_CROSSINGS = 300_000;

/** Cutting takes one round, and tidying what the cuts came near another. What still changes after those is a knot. */
const PLAIN_ROUNDS = 2;

/** A stretch of an arc that is shorter than this many tolerances counts as straight. */
const SPECK = 100;

export interface NoderInput {
  readonly path: Path;
  /** Known not to meet itself, which saves looking. */
  readonly simple?: boolean;
}

/** A tangle has too many crossings. In a knot, the bending does not come to rest at this tolerance. */
export type NodingFailure = 'tangle' | 'knot';

interface Noded {
  /**
   * For each input, its segments, cut so that any two meet only at their ends or coincide. A stretch that meets
   * nothing may stay a path, which always lies between two segments and has no junction at either end.
   */
  readonly paths: readonly (readonly (Segment | Path)[])[];
  /** Holds every place where segments meet that do not simply follow each other. */
  readonly junctions: PlaceMap<true>;
}

class Noder {
  readonly junctions = new PlaceMap<true>();
  private readonly computed = new PlaceMap<true>();
  private clusters = new Clusters();
  private pairCount = 0;
  private crossingCount = 0;
  private roundCount = 0;
  private readonly tolerance: number;

  constructor(tolerance: number) {
    this.tolerance = tolerance;
  }

  /** Compares fresh pieces with all others and applies what that finds. `null` when over the bounds. */
  round(given: readonly (Piece | Run)[], skipsPairsWithin: (source: number) => boolean): (Piece | Run)[] | null {
    this.clusters = new Clusters();
    this.roundCount++;
    const fresh = given.filter((piece): piece is Piece => 'fresh' in piece && piece.fresh);
    const search = indexBoxes(fresh, (piece) => growBox(segmentBox(piece.segment), this.tolerance));
    const meetsFresh = (segment: Segment): boolean =>
      this.pairCount <= MOST_PAIRS &&
      search(segmentBox(segment)).some(
        (other) => ++this.pairCount && contacts(segment, other.segment, this.tolerance).length,
      );
    const pieces = given.flatMap((piece) => ('path' in piece ? opened(piece, meetsFresh) : piece));
    for (const [order, piece] of pieces.entries()) if ('order' in piece) piece.order = order;
    for (const a of pieces) {
      if ('path' in a) continue;
      const skipsOwn = skipsPairsWithin(a.source);
      for (const b of search(segmentBox(a.segment))) {
        this.pairCount++;
        if ((a.fresh && b.order <= a.order) || (skipsOwn && a.source === b.source)) continue;
        this.compare(a, b);
      }
      if (this.pairCount > MOST_PAIRS || this.crossingCount > MOST_CROSSINGS) return null;
    }
    const next: (Piece | Run)[] = [];
    for (const piece of pieces) {
      if ('path' in piece) next.push(piece);
      else this.apply(piece, next);
    }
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

  /**
   * How near two vertices must be to become one. Three that are each just over the tolerance from the others lie
   * within it of each other's edges, which would bend to them for ever. So in a knot the reach doubles with each round.
   */
  private get reach(): number {
    return this.tolerance * 2 ** Math.max(0, this.roundCount - PLAIN_ROUNDS);
  }

  /** The end of `owner` lies on `other`, which bends to it, unless its own end is so near that the two become one. */
  private touch(end: Position, owner: Piece, other: Piece): void {
    const { start, end: finish } = other.segment;
    const near = distance(start, end) <= distance(finish, end) ? start : finish;
    this.junctions.set(end, true);
    if (samePlace(near, end)) return;
    if (distance(near, end) > this.reach) {
      this.cut(other, end);
      return;
    }
    const rank = (place: Position, { source }: Piece): number =>
      this.computed.get(place) ? Number.MAX_SAFE_INTEGER : source;
    this.junctions.set(this.clusters.unite(end, rank(end, owner), near, rank(near, other)), true);
  }

  /** Whether a part of `whole` is so short that its ends, which may be a little off it, would bend it any way. */
  private isSpeck({ start, end, arc }: Segment, whole: Arc): boolean {
    const limit = Math.min(SPECK * this.reach, whole.radius / SPECK);
    return arc !== null && distance(start, end) <= limit && distance(start, arc.middle) <= limit;
  }

  private apply(piece: Piece, into: (Piece | Run)[]): void {
    const { segment, source, cuts } = piece;
    const start = this.clusters.settled(segment.start);
    const end = this.clusters.settled(segment.end);
    const isMoved = start !== segment.start || end !== segment.end;
    piece.fresh = false;
    if (!isMoved && !cuts) {
      into.push(piece);
      return;
    }
    const arc = isMoved && segment.arc ? arcThrough(start, segment.arc.middle, end) : segment.arc;
    const places = (cuts ?? []).map((place) => this.clusters.settled(place));
    for (const part of cutSegment({ ...segment, start, end, arc }, places)) {
      const isSpeck = arc !== null && this.isSpeck(part, arc);
      const kept = isSpeck ? { ...part, arc: null } : part;
      if (exceeds(kept, this.tolerance)) into.push(pieceOf(kept, source, true));
    }
  }
}

/**
 * Cuts paths wherever they meet. A segment bends to a vertex within `tolerance` of it, and vertices that near each
 * other become the one of the earliest input. Bending can make new crossings, so changed pieces are compared again
 * until none changes.
 */
export function nodePaths(inputs: readonly NoderInput[], tolerance: number): Noded | NodingFailure {
  // Comparing the others with the largest simple path covers all its pairs, so it needs no index.
  const largest = leastBy(inputs, ({ path, simple }) => (simple ? -path.points.length : Infinity));
  let pieces: (Piece | Run)[] | null = inputs.flatMap((input, source) => {
    if (input === largest) return openedAtEnds({ path: input.path, source });
    return pathSegments(input.path)
      .filter((segment) => exceeds(segment, tolerance))
      .map((segment) => pieceOf(segment, source, true));
  });
  const noder = new Noder(tolerance);
  for (let round = 0; pieces?.some((piece) => 'fresh' in piece && piece.fresh); round++) {
    if (round === MOST_ROUNDS) return 'knot';
    pieces = noder.round(pieces, (source) => round === 0 && inputs[source].simple === true);
  }
  if (!pieces) return 'tangle';
  const paths = inputs.map((): (Segment | Path)[] => []);
  for (const piece of pieces) paths[piece.source].push('path' in piece ? piece.path : piece.segment);
  return { paths, junctions: noder.junctions };
}
