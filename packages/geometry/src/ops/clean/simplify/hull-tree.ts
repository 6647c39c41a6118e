import type { Position } from '../../../core/geometry.ts';
import { hullChain } from '../../../core/hull.ts';
import { comparePlaces, distance } from '../../../core/position.ts';

export const LEAF_SIZE = 32;

interface Hull {
  readonly lower: readonly Position[];
  readonly upper: readonly Position[];
}

/** The vertices from `from` up to `to`. */
export interface Block {
  readonly from: number;
  readonly to: number;
  readonly halves?: readonly [Block, Block];
  hull?: Hull;
}

export function blockOf(from: number, to: number): Block {
  const middle = (from + to) >> 1;
  return {
    from,
    to,
    halves: to - from > LEAF_SIZE ? [blockOf(from, middle), blockOf(middle, to)] : undefined,
    hull: undefined,
  };
}

/** Worked out when first asked for. */
export function hullOf(points: readonly Position[], block: Block): Hull {
  if (block.hull) return block.hull;
  const [a, b] = block.halves?.map((half) => hullOf(points, half)) ?? [];
  const own = a ? null : points.slice(block.from, block.to).sort(comparePlaces);
  block.hull = {
    lower: hullChain(own ?? a.lower.concat(b.lower).sort(comparePlaces), 1),
    upper: hullChain(own ?? a.upper.concat(b.upper).sort(comparePlaces), -1),
  };
  return block.hull;
}

function along(p: Position, origin: Position, x: number, y: number): number {
  return (p[0] - origin[0]) * x + (p[1] - origin[1]) * y;
}

/** How far the hull reaches from `origin` along the unit vector x, y. */
function reach({ lower, upper }: Hull, origin: Position, x: number, y: number): number {
  const chain = y > 0 ? upper : lower;
  let low = 0;
  let high = chain.length - 1;
  while (low < high) {
    const i = (low + high) >> 1;
    if ((chain[i + 1][0] - chain[i][0]) * x + (chain[i + 1][1] - chain[i][1]) * y > 0) low = i + 1;
    else high = i;
  }
  return Math.max(
    along(chain[0], origin, x, y),
    along(chain[low], origin, x, y),
    along(chain[chain.length - 1], origin, x, y),
  );
}

/** No vertex of the hull is farther than this from the edge. */
export function bound(hull: Hull, a: Position, b: Position): number {
  const length = distance(a, b);
  const [x, y] = length ? [(b[0] - a[0]) / length, (b[1] - a[1]) / length] : [1, 0];
  const across = Math.max(reach(hull, a, -y, x), reach(hull, a, y, -x));
  const beyond = Math.max(0, reach(hull, b, x, y), reach(hull, a, -x, -y));
  return Math.sqrt(across * across + beyond * beyond);
}
