import { boxAround } from '../core/box.ts';
import type { Geometry, Position } from '../core/geometry.ts';
import { vertexOn } from '../core/path.ts';
import { distance } from '../core/position.ts';
import { distanceToSegment, nearestOnSegment, pointOnSegment, type Segment, undirected } from '../core/segment.ts';
import { crossings, roundingTolerance } from '../intersect/contact.ts';
import { containsPoint } from '../measure/locate.ts';
import type { IndexedShape } from './indexed-shape.ts';

export type SnapKind = 'vertex' | 'lineEnd' | 'intersection' | 'midpoint' | 'centroid' | 'segment' | 'area';

export interface SnapMatch<Key> {
  readonly kind: SnapKind;
  /** For a vertex or line end, the stored position itself. On a segment it has Z and M; otherwise x and y alone. */
  readonly position: Position;
  /** From the cursor. */
  readonly distance: number;
  readonly key: Key;
  readonly geometry: Geometry;
  /** The flat vertex index, for a vertex or line end. */
  readonly vertex?: number;
  /** For a segment, midpoint or intersection. */
  readonly segment?: Segment;
  /** The second segment of an intersection. */
  readonly other?: { readonly key: Key; readonly segment: Segment };
}

export interface SnapOptions<Key> {
  /** A radius, in the units of the coordinates. */
  readonly tolerance: number;
  readonly kinds: readonly SnapKind[];
  readonly filter?: (key: Key) => boolean;
  /** Turns single matches down, such as the vertex that is being dragged. */
  readonly accept?: (match: SnapMatch<Key>) => boolean;
}

const RANKS: Record<SnapKind, number> = {
  vertex: 0,
  lineEnd: 0,
  intersection: 0,
  midpoint: 1,
  centroid: 1,
  segment: 2,
  area: 3,
};

/** Zoomed far out, thousands of segments are in reach. Only this many, the nearest, are crossed with each other. */
const MOST_CROSSED_SEGMENTS = 256;

/** Negative if `a` wins: vertices and intersections, then midpoints and centroids, segments, areas; then the nearer. */
export function compareSnaps(
  a: Pick<SnapMatch<unknown>, 'kind' | 'distance'>,
  b: Pick<SnapMatch<unknown>, 'kind' | 'distance'>,
): number {
  return RANKS[a.kind] - RANKS[b.kind] || a.distance - b.distance;
}

type Detail<Key> = Pick<SnapMatch<Key>, 'vertex' | 'segment' | 'other'>;

export function bestSnap<Key>(
  shapes: readonly IndexedShape<Key>[],
  cursor: Position,
  { tolerance, kinds, accept }: SnapOptions<Key>,
): SnapMatch<Key> | null {
  let best = null as SnapMatch<Key> | null;
  const wants = (kind: SnapKind): boolean => kinds.includes(kind) && (!best || RANKS[kind] <= RANKS[best.kind]);
  const reach = (kind: SnapKind): number => (best && RANKS[best.kind] === RANKS[kind] ? best.distance : tolerance);
  const offer = (
    kind: SnapKind,
    { key, geometry }: IndexedShape<Key>,
    position: Position,
    detail?: Detail<Key>,
  ): void => {
    const away = distance(position, cursor);
    if (away > tolerance || (best && compareSnaps({ kind, distance: away }, best) >= 0)) return;
    const match = Object.assign({ kind, position, distance: away, key, geometry }, detail);
    if (accept?.(match) ?? true) best = match;
  };

  for (const shape of wants('vertex') || wants('lineEnd') ? shapes : []) {
    for (const { position, index } of shape.verticesIn(boxAround(cursor, reach('vertex')))) {
      if (wants('vertex')) offer('vertex', shape, position, { vertex: index });
      else if (shape.isLineEnd(index)) offer('lineEnd', shape, position, { vertex: index });
    }
  }

  const needsSegments = wants('intersection') || wants('midpoint') || wants('segment');
  const near: { shape: IndexedShape<Key>; segment: Segment; away: number }[] = [];
  for (const shape of needsSegments ? shapes : []) {
    for (const segment of shape.segmentsNear(cursor, reach('vertex'))) {
      const away = distanceToSegment(segment, cursor);
      if (away <= tolerance) near.push({ shape, segment, away });
    }
  }
  if (near.length > 1) near.sort((a, b) => a.away - b.away);
  if (wants('intersection')) {
    const touching = roundingTolerance(boxAround(cursor, reach('vertex')));
    for (const [i, { shape, segment, away }] of near.slice(0, MOST_CROSSED_SEGMENTS).entries()) {
      if (away > reach('intersection')) break;
      for (const earlier of near.slice(0, i)) {
        for (const place of crossings(earlier.segment, segment, touching)) {
          const other = { key: shape.key, segment };
          offer('intersection', earlier.shape, vertexOn(earlier.segment, place), { segment: earlier.segment, other });
        }
      }
    }
  }
  for (const { shape, segment } of near) {
    if (wants('midpoint')) offer('midpoint', shape, pointOnSegment(undirected(segment), 0.5), { segment });
    if (wants('segment')) offer('segment', shape, nearestOnSegment(segment, cursor), { segment });
  }
  for (const shape of shapes) {
    if (wants('centroid') && shape.centroid) offer('centroid', shape, shape.centroid);
    if (wants('area') && containsPoint(shape.geometry, cursor)) offer('area', shape, [cursor[0], cursor[1]]);
  }
  return best;
}
