import type { Position } from '../geometry.ts';
import { crossProperly, lineCrossing } from '../line-crossing.ts';
import { comparePlaces, samePlace, side } from '../position.ts';
import { join, outermost, type Split, split, type TreapNode } from './treap.ts';

export interface SweptRing {
  /** Closed, without repeated vertices. */
  readonly points: readonly Position[];
  /** Set by the sweep: the innermost ring around this one. */
  parent?: SweptRing | null;
  /** Set by the sweep. */
  counterClockwise?: boolean;
}

export interface Fault {
  readonly fault: 'crossing' | 'overlap' | 'self-touch';
  readonly position: Position;
}

interface Edge<R> extends TreapNode<Edge<R>> {
  readonly from: Position;
  readonly to: Position;
  /** Whether the ring runs from `from` to `to`, which is always the way of the sweep. */
  readonly forward: boolean;
  readonly ring: R;
}

function sortedEdges<R extends SweptRing>(rings: readonly R[]): { edges: Edge<R>[]; stops: Position[] } {
  const edges: Edge<R>[] = [];
  const stops: Position[] = [];
  for (const ring of rings) {
    const { points } = ring;
    for (let i = 1; i < points.length; i++) {
      const forward = comparePlaces(points[i - 1], points[i]) < 0;
      const [from, to] = forward ? [points[i - 1], points[i]] : [points[i], points[i - 1]];
      edges.push({ from, to, forward, ring, left: null, right: null, priority: Math.random() });
      // Every other vertex starts an edge, and is visited for that.
      if (forward && comparePlaces(to, points[i + 1] ?? points[1]) > 0) stops.push(to);
    }
  }
  return { edges: edges.sort((a, b) => comparePlaces(a.from, b.from)), stops: stops.sort(comparePlaces) };
}

function crossing<R>(a: Edge<R> | null, b: Edge<R> | null): Fault | null {
  if (!a || !b || !crossProperly(a.from, a.to, b.from, b.to)) return null;
  return { fault: 'crossing', position: lineCrossing(a.from, a.to, b.from, b.to) ?? a.from };
}

/** `around` has the ring of each edge at one point, in order of angle. Rings that only touch nest like brackets. */
function junctionFault<R>(around: readonly R[]): Fault['fault'] | null {
  if (new Set(around).size * 2 !== around.length) return 'self-touch';
  const open: R[] = [];
  for (const ring of around) {
    if (open.at(-1) === ring) open.pop();
    else open.push(ring);
  }
  return open.length ? 'crossing' : null;
}

/** The first edge that the sweep meets of a ring is its lowest, so the inside is above it. */
function placeRing<R extends SweptRing>(edge: Edge<R>, below: Edge<R> | null): void {
  edge.ring.counterClockwise = edge.forward;
  if (!below) edge.ring.parent = null;
  else edge.ring.parent = below.forward === below.ring.counterClockwise ? below.ring : below.ring.parent;
}

/**
 * A Shamos-Hoey sweep with exact predicates, in n log n whatever the shape. It stops at the first place where rings
 * cross or share an edge, or a ring meets itself. Otherwise it has set every ring's parent, and has called `onTouch`
 * for each point at which rings touch.
 */
export function sweepRings<R extends SweptRing>(
  rings: readonly R[],
  onTouch: (touching: ReadonlySet<R>, position: Position) => void,
): Fault | null {
  const { edges, stops } = sortedEdges(rings);
  let active: Edge<R> | null = null;
  let nextEdge = 0;
  let nextStop = 0;
  while (nextStop < stops.length) {
    const start = edges[nextEdge]?.from;
    const position = start && comparePlaces(start, stops[nextStop]) < 0 ? start : stops[nextStop];
    while (nextStop < stops.length && samePlace(stops[nextStop], position)) nextStop++;

    const parts: Split<Edge<R>> = split(active, (edge) =>
      edge.to === position ? 0 : side(edge.to, edge.from, position),
    );
    const arriving = parts.equal;
    const leaving = arriving.filter((edge) => !samePlace(edge.to, position));
    while (nextEdge < edges.length && samePlace(edges[nextEdge].from, position)) leaving.push(edges[nextEdge++]);
    if (leaving.length > 1) leaving.sort((a, b) => side(position, b.to, a.to));

    const lowest = outermost(parts.low, 'right');
    let below = lowest;
    for (const edge of leaving) {
      if (below && below !== lowest && side(position, below.to, edge.to) === 0) return { fault: 'overlap', position };
      if (edge.ring.parent === undefined) placeRing(edge, below);
      parts.low = join(parts.low, edge);
      below = edge;
    }
    if (arriving.length + leaving.length > 2) {
      const around = [...leaving, ...arriving.reverse()].map((edge) => edge.ring);
      const fault = junctionFault(around);
      if (fault) return { fault, position };
      onTouch(new Set(around), position);
    }
    const fault = crossing(lowest, leaving[0] ?? null) ?? crossing(below, outermost(parts.high, 'left'));
    if (fault) return fault;
    active = join(parts.low, parts.high);
  }
  return null;
}
