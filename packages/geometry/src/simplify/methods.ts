import FlatQueue from 'flatqueue';
import { boxOf } from '../box.ts';
import type { Position } from '../geometry.ts';
import { isClosed, side } from '../position.ts';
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
  for (let first = ahead.pop() ?? 0; ahead.length > 0; ) {
    const last = ahead[ahead.length - 1];
    const found = last - first > 1 ? farthest(first, last) : null;
    if (found && found.distance > tolerance) {
      kept[found.index] = 1;
      ahead.push(found.index);
    } else first = ahead.pop() ?? last;
  }
}

function visvalingam(points: readonly Position[], kept: Uint8Array, tolerance: number): void {
  const fixed = kept.slice();
  const before = new Int32Array(points.length).map((_, i) => i - 1);
  const after = before.map((i) => i + 2);
  const areas = new Float64Array(points.length);
  const queue = new FlatQueue<number>();
  const measure = (i: number): void => {
    if (fixed[i]) return;
    areas[i] = Math.abs(side(points[before[i]], points[i], points[after[i]])) / 2;
    if (areas[i] <= tolerance * tolerance) queue.push(i, areas[i]);
  };
  kept.fill(1);
  for (let i = 0; i < points.length; i++) measure(i);
  for (let spare = points.length - (isClosed(points) ? 4 : 2); spare > 0 && queue.length > 0; ) {
    const area = queue.peekValue();
    const i = queue.pop() ?? 0;
    if (!kept[i] || areas[i] !== area) continue;
    kept[i] = 0;
    spare--;
    after[before[i]] = after[i];
    before[after[i]] = before[i];
    measure(before[i]);
    measure(after[i]);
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
