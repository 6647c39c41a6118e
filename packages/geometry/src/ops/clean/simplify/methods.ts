import FlatQueue from 'flatqueue';
import { boxOf } from '../../../core/box.ts';
import type { Position } from '../../../core/geometry.ts';
import { flatPlaces, isClosed } from '../../../core/position.ts';
import { farthestFinder } from './farthest.ts';

export type SimplifyMethod = 'distance' | 'visvalingam' | 'snapToGrid';

/** Sets `kept` to 1 for the vertices that stay. Those that must stay, the two ends among them, are set already. */
type Thinning = (points: readonly Position[], kept: Uint8Array, tolerance: number, isRing: boolean) => void;

export function keptIndices(kept: Uint8Array): Int32Array {
  const indices = new Int32Array(kept.length);
  let count = 0;
  for (let i = 0; i < kept.length; i++) if (kept[i]) indices[count++] = i;
  return indices.subarray(0, count);
}

function douglasPeucker(points: readonly Position[], kept: Uint8Array, tolerance: number): void {
  const farthest = farthestFinder(points);
  const ahead = [...keptIndices(kept).reverse()];
  const depths = new Int32Array(points.length);
  for (let first = ahead.pop() ?? 0; ahead.length > 0; ) {
    const last = ahead[ahead.length - 1];
    const depth = Math.max(depths[first], depths[last]);
    const found = last - first > 1 ? farthest(first, last, depth) : null;
    if (found && found.distance > tolerance) {
      kept[found.index] = 1;
      depths[found.index] = depth + 1;
      ahead.push(found.index);
    } else first = ahead.pop() ?? last;
  }
}

function visvalingam(points: readonly Position[], kept: Uint8Array, tolerance: number): void {
  const xy = flatPlaces(points);
  const before = new Int32Array(points.length).map((_, i) => i - 1);
  const after = before.map((i) => i + 2);
  const areaAt = (i: number): number => {
    const a = 2 * before[i];
    const b = 2 * after[i];
    const x = xy[2 * i];
    const y = xy[2 * i + 1];
    return Math.abs((xy[a] - x) * (xy[b + 1] - y) - (xy[b] - x) * (xy[a + 1] - y)) / 2;
  };
  // Each vertex is queued once, and each removal queues at most two again.
  const queue = new FlatQueue<number>(3 * points.length, Float64Array, Int32Array);
  // The area under which each vertex waits. One whose area has grown is only queued anew when its turn comes.
  const waiting = new Float64Array(points.length).map((_, i) => (kept[i] ? -1 : Infinity));
  const offer = (i: number): void => {
    const area = waiting[i] < 0 ? Infinity : areaAt(i);
    if (area > tolerance * tolerance || area >= waiting[i]) return;
    waiting[i] = area;
    queue.push(i, area);
  };
  kept.fill(1);
  for (let i = 0; i < points.length; i++) offer(i);
  for (let spare = points.length - (isClosed(points) ? 4 : 2); spare > 0 && queue.length > 0; ) {
    const area = queue.peekValue();
    const i = queue.pop() ?? 0;
    if (waiting[i] !== area) continue;
    waiting[i] = Infinity;
    if (areaAt(i) !== area) offer(i);
    else {
      kept[i] = 0;
      spare--;
      after[before[i]] = after[i];
      before[after[i]] = before[i];
      offer(before[i]);
      offer(after[i]);
    }
  }
}

function oncePerCell(points: readonly Position[], kept: Uint8Array, tolerance: number, isRing: boolean): void {
  const corner = boxOf(points);
  const cell = (i: number, axis: number): number => Math.round((points[i][axis] - corner[axis]) / (0.8 * tolerance));
  for (let i = 1; i < points.length - 1; i++) {
    const isNextToEnd = !isRing && (i === 1 || i === points.length - 2);
    if (isNextToEnd || tolerance === 0 || cell(i, 0) !== cell(i - 1, 0) || cell(i, 1) !== cell(i - 1, 1)) kept[i] = 1;
  }
}

export const METHODS: Record<SimplifyMethod, Thinning> = {
  distance: douglasPeucker,
  visvalingam,
  snapToGrid: oncePerCell,
};
