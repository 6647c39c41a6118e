import type { Position } from '../../../core/geometry.ts';
import { flatPlaces } from '../../../core/position.ts';
import { type Block, blockOf, bound, hullOf, LEAF_SIZE } from './hull-tree.ts';

interface Farthest {
  index: number;
  distance: number;
}

/** Updates `best` from the vertices `from` up to `to`. */
function scan(xy: Float64Array, first: number, last: number, from: number, to: number, best: Farthest): void {
  const dx = xy[2 * last] - xy[2 * first];
  const dy = xy[2 * last + 1] - xy[2 * first + 1];
  const squaredLength = dx * dx + dy * dy;
  let most = -1;
  let index = from;
  for (let i = from; i < to; i++) {
    const x = xy[2 * i] - xy[2 * first];
    const y = xy[2 * i + 1] - xy[2 * first + 1];
    const along = x * dx + y * dy;
    let squared = x * x + y * y;
    if (along >= squaredLength) squared = (x - dx) * (x - dx) + (y - dy) * (y - dy);
    else if (along > 0) squared = ((x * dy - y * dx) * (x * dy - y * dx)) / squaredLength;
    if (squared > most) {
      most = squared;
      index = i;
    }
  }
  if (!(Math.sqrt(most) > best.distance)) return;
  best.index = index;
  best.distance = Math.sqrt(most);
}

/**
 * Finds the vertex between two others that is farthest from their chord. Scanning for it makes Douglas-Peucker
 * quadratic on a zigzag, so at a `depth` that even splitting never reaches, convex hulls rule out whole blocks.
 */
export function farthestFinder(points: readonly Position[]): (first: number, last: number, depth?: number) => Farthest {
  const xy = flatPlaces(points);
  const unevenDepth = 2 * Math.log2(points.length);
  let root: Block | undefined;
  const search = (block: Block, first: number, last: number, best: Farthest): void => {
    const { from, to, halves } = block;
    if (to <= first + 1 || from >= last) return;
    if (!halves) {
      scan(xy, first, last, Math.max(from, first + 1), Math.min(to, last), best);
      return;
    }
    const [left, right] = halves.map((half) =>
      half.from > first && half.to <= last ? bound(hullOf(points, half), points[first], points[last]) : Infinity,
    );
    // The margin ends the search among vertices that differ by rounding alone.
    if (Math.max(left, right) > best.distance * (1 + 1e-12)) search(halves[left >= right ? 0 : 1], first, last, best);
    if (Math.min(left, right) > best.distance * (1 + 1e-12)) search(halves[left >= right ? 1 : 0], first, last, best);
  };
  return (first, last, depth = 0) => {
    const best: Farthest = { index: first + 1, distance: -1 };
    if (depth < unevenDepth || last - first < 8 * LEAF_SIZE) scan(xy, first, last, first + 1, last, best);
    else {
      root ??= blockOf(0, points.length);
      search(root, first, last, best);
    }
    return best;
  };
}
