import type { Position } from '../geometry.ts';
import { hullChain } from '../hull.ts';
import { comparePlaces, distance } from '../position.ts';
import { distanceToEdge } from '../segment.ts';

const LEAF_SIZE = 32;
/** Scanning stops being the quicker way once it has passed over each vertex this often. */
const SCANS_BEFORE_TREE = 24;

export interface Farthest {
  index: number;
  distance: number;
}

/** The vertices from `from` up to `to`, with their convex hull. */
interface Block {
  readonly from: number;
  readonly to: number;
  readonly lower: readonly Position[];
  readonly upper: readonly Position[];
  readonly halves?: readonly [Block, Block];
}

function blockOf(points: readonly Position[], from: number, to: number): Block {
  const middle = (from + to) >> 1;
  const halves =
    to - from > LEAF_SIZE ? ([blockOf(points, from, middle), blockOf(points, middle, to)] as const) : undefined;
  const chain = (name: 'lower' | 'upper', turn: 1 | -1): Position[] =>
    hullChain((halves ? halves[0][name].concat(halves[1][name]) : points.slice(from, to)).sort(comparePlaces), turn);
  return { from, to, lower: chain('lower', 1), upper: chain('upper', -1), halves };
}

/** How far the block reaches from `origin` along the unit vector x, y. */
function reach({ lower, upper }: Block, origin: Position, x: number, y: number): number {
  const chain = y > 0 ? upper : lower;
  const along = (p: Position): number => (p[0] - origin[0]) * x + (p[1] - origin[1]) * y;
  let [low, high] = [0, chain.length - 1];
  const atEnds = Math.max(along(chain[low]), along(chain[high]));
  while (low < high) {
    const i = (low + high) >> 1;
    if ((chain[i + 1][0] - chain[i][0]) * x + (chain[i + 1][1] - chain[i][1]) * y > 0) low = i + 1;
    else high = i;
  }
  return Math.max(atEnds, along(chain[low]));
}

/** No vertex of the block is farther than this from the edge. */
function bound(block: Block, a: Position, b: Position): number {
  const length = distance(a, b);
  const [x, y] = length ? [(b[0] - a[0]) / length, (b[1] - a[1]) / length] : [1, 0];
  const across = Math.max(reach(block, a, -y, x), reach(block, a, y, -x));
  const beyond = Math.max(0, reach(block, b, x, y), reach(block, a, -x, -y));
  return Math.sqrt(across * across + beyond * beyond);
}

/**
 * Finds the vertex between two others that is farthest from their chord. Scanning for it makes Douglas-Peucker
 * quadratic on a zigzag, so after too much scanning a tree of convex hulls rules out whole blocks.
 */
export function farthestFinder(points: readonly Position[]): (first: number, last: number) => Farthest {
  let scanned = 0;
  let root: Block | undefined;
  return (first, last) => {
    const [a, b] = [points[first], points[last]];
    const best: Farthest = { index: first + 1, distance: -1 };
    const scan = (from: number, to: number): void => {
      for (let i = from; i < to; i++) {
        const away = distanceToEdge(a, b, points[i]);
        if (away > best.distance) [best.index, best.distance] = [i, away];
      }
    };
    const search = ({ from, to, halves }: Block): void => {
      if (to <= first + 1 || from >= last) return;
      if (!halves) scan(Math.max(from, first + 1), Math.min(to, last));
      else {
        const limits = halves.map((half) => (half.from > first && half.to <= last ? bound(half, a, b) : Infinity));
        for (const i of limits[0] >= limits[1] ? [0, 1] : [1, 0]) {
          // The margin ends the search among vertices that differ by rounding alone.
          if (limits[i] > best.distance * (1 + 1e-12)) search(halves[i]);
        }
      }
    };
    scanned += last - first;
    if (last - first < 8 * LEAF_SIZE || scanned < SCANS_BEFORE_TREE * points.length) scan(first + 1, last);
    else {
      root ??= blockOf(points, 0, points.length);
      search(root);
    }
    return best;
  };
}
