import type { Position } from '../core/geometry.ts';
import { lineCrossing } from '../intersect/line-crossing.ts';
import { SweepOrder } from './sweep-order.ts';
import { NONE, Treap } from './treap.ts';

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

function crossing(order: SweepOrder, first: number, second: number): Fault | null {
  if (first === NONE || second === NONE) return null;
  const a = order.from[first];
  const b = order.to[first];
  const c = order.from[second];
  const d = order.to[second];
  if (Math.sign(order.side(a, b, c)) * Math.sign(order.side(a, b, d)) >= 0) return null;
  if (Math.sign(order.side(c, d, a)) * Math.sign(order.side(c, d, b)) >= 0) return null;
  const p = order.position(a);
  const q = order.position(b);
  const r = order.position(c);
  const s = order.position(d);
  return { fault: 'crossing', position: lineCrossing(p, q, r, s) ?? p };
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
function placeRing(rings: readonly SweptRing[], { ring, forward }: SweepOrder, edge: number, below: number): void {
  const own = rings[ring[edge]];
  const under = below === NONE ? null : rings[ring[below]];
  own.counterClockwise = forward[edge] === 1;
  own.parent = under && ((forward[below] === 1) === under.counterClockwise ? under : under.parent);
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
  const order = new SweepOrder(rings.map(({ points }) => points));
  const { count, from, to, ring } = order;
  const tree = new Treap(count);
  let active = NONE;
  let here = 0;
  let nextEdge = 0;
  const compare = (edge: number): number => order.side(to[edge], from[edge], here);
  const byAngle = (a: number, b: number): number => order.side(here, to[b], to[a]);
  for (let next = 0; next < count; here = next) {
    while (next < count && order.samePlace(next, here)) next++;
    const arriving: number[] = [];
    tree.split(active, compare, arriving);
    const leaving = arriving.filter((edge) => to[edge] >= next);
    while (nextEdge < count && from[nextEdge] < next) leaving.push(nextEdge++);
    if (leaving.length > 1) leaving.sort(byAngle);

    let { low } = tree;
    const lowest = tree.outermost(low, 'last');
    let below = lowest;
    for (const edge of leaving) {
      if (below !== lowest && byAngle(below, edge) === 0) return { fault: 'overlap', position: order.position(here) };
      if (rings[ring[edge]].parent === undefined) placeRing(rings, order, edge, below);
      low = tree.join(low, edge);
      below = edge;
    }
    if (arriving.length + leaving.length > 2) {
      const around = [...leaving, ...arriving.reverse()].map((edge) => rings[ring[edge]]);
      const fault = junctionFault(around);
      if (fault) return { fault, position: order.position(here) };
      onTouch(new Set(around), order.position(here));
    }
    const fault =
      crossing(order, lowest, leaving[0] ?? NONE) ?? crossing(order, below, tree.outermost(tree.high, 'first'));
    if (fault) return fault;
    active = tree.join(low, tree.high);
  }
  return null;
}
